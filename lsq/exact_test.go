package lsq

import (
	"math/big"
)

// An exact is a fit by the normal equations, in so many bits that neither their
// condition nor underflow matters.
type exact struct {
	bits uint
	gram [][]*big.Float // of [X y]
}

func newExact(p int, bits uint) *exact {
	e := &exact{bits: bits, gram: make([][]*big.Float, p+1)}
	for i := range e.gram {
		for range p + 1 {
			e.gram[i] = append(e.gram[i], e.number(0))
		}
	}
	return e
}

func (e *exact) number(v float64) *big.Float { return big.NewFloat(v).SetPrec(e.bits) }

func (e *exact) product(a, b *big.Float) *big.Float { return e.number(0).Mul(a, b) }

func (e *exact) ofWide(v wide) *big.Float { return e.number(0).Add(e.number(v.hi), e.number(v.lo)) }

func rounded(v *big.Float) float64 {
	f, _ := v.Float64()
	return f
}

func (e *exact) add(o observation, weight float64) {
	row := append(o.x[:len(o.x):len(o.x)], o.y)
	for i, a := range row {
		weighted := e.product(e.number(weight), e.number(a))
		for j, b := range row {
			e.gram[i][j].Add(e.gram[i][j], e.product(weighted, e.number(b)))
		}
	}
}

func (e *exact) forget(lambda float64) {
	for _, row := range e.gram {
		for _, v := range row {
			v.Mul(v, big.NewFloat(lambda))
		}
	}
}

// sweep returns [A⁻¹ β; −βᵀ ρ²] for A = XᵀX plus the ridge. It passes over the
// columns that earlier ones explain, and zeroes their rows and columns.
func (e *exact) sweep(ridge float64, first int) (a [][]*big.Float, aliased []bool) {
	p := len(e.gram) - 1
	a, aliased = newExact(p, e.bits).gram, make([]bool, p)
	for i, row := range e.gram {
		for j, v := range row {
			a[i][j].Set(v)
		}
		if first <= i && i < p {
			a[i][i].Add(a[i][i], e.number(ridge))
		}
	}
	for k := range p {
		aliased[k] = a[k][k].Cmp(new(big.Float).SetMantExp(e.gram[k][k], 80-int(e.bits))) <= 0
		if aliased[k] {
			for i := range a {
				a[i][k], a[k][i] = e.number(0), e.number(0)
			}
			continue
		}
		inverse := e.number(0).Quo(e.number(1), a[k][k])
		a[k][k] = e.number(1)
		for _, v := range a[k] {
			v.Mul(v, inverse)
		}
		for i, row := range a {
			if i == k {
				continue
			}
			multiple := row[k]
			row[k] = e.number(0)
			for j, v := range row {
				v.Sub(v, e.product(multiple, a[k][j]))
			}
		}
	}
	return a, aliased
}

func squareRoot(v *big.Float) float64 {
	return rounded(new(big.Float).SetPrec(64).Sqrt(new(big.Float).Abs(v)))
}

// A truth is all that a fit should answer.
type truth struct {
	Summary
	covariance       []float64
	forecast, stdErr float64
	total            float64 // the sum of squares that R2 is about
}

// truth takes the number of rows, and a point to predict at. With an intercept, that
// and the rows have a column of ones.
func (e *exact) truth(o Options, n float64, at []float64) (want truth) {
	p, first := len(e.gram)-1, 0
	total := e.number(0).Set(e.gram[p][p])
	if o.Intercept {
		first = 1
	}
	if o.Intercept && e.gram[0][0].Sign() > 0 {
		total.Sub(total, e.number(0).Quo(e.product(e.gram[0][p], e.gram[0][p]), e.gram[0][0]))
	}
	swept, aliased := e.sweep(o.Ridge, first)
	rss, parameters, forecast, leverage := swept[p][p], e.number(0), e.number(0), e.number(0)
	for i, row := range swept[:p] {
		if i >= first {
			rss.Sub(rss, e.product(e.number(o.Ridge), e.product(row[p], row[p])))
		}
		forecast.Add(forecast, e.product(row[p], e.number(at[i])))
		for j, v := range row[:p] {
			parameters.Add(parameters, e.product(v, e.gram[i][j]))
			leverage.Add(leverage, e.product(v, e.product(e.number(at[i]), e.number(at[j]))))
		}
		want.Coefficients = append(want.Coefficients, rounded(row[p]))
	}
	want.Aliased, want.RSS, want.DF = aliased, rounded(rss), n-rounded(parameters)
	want.forecast, want.total = rounded(forecast), rounded(total)
	if want.DF < 1e-12 {
		return want
	}
	variance := e.number(0).Quo(rss, e.number(want.DF))
	for i, row := range swept[:p] {
		want.StdErrors = append(want.StdErrors, squareRoot(e.product(variance, row[i])))
		for _, v := range row[:p] {
			want.covariance = append(want.covariance, rounded(e.product(variance, v)))
		}
	}
	want.Sigma, want.stdErr = squareRoot(variance), squareRoot(e.product(variance, leverage))
	want.R2 = 1 - want.RSS/want.total
	want.AdjustedR2 = 1 - (1-want.R2)*(n-float64(first))/want.DF
	want.F = rounded(total.Sub(total, rss)) / (rounded(parameters) - float64(first)) / rounded(variance)
	return want
}

// answer is that of a fit without options, to n rows.
func (e *exact) answer(n float64) answer {
	want := e.truth(Options{}, n, make([]float64, len(e.gram)))
	return answer{want.Coefficients, want.StdErrors, want.RSS}
}
