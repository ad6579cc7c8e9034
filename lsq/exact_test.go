package lsq

import (
	"math"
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

// sweep returns [(XᵀX)⁻¹ β; −βᵀ RSS], with ridge added to the diagonal from first on.
func (e *exact) sweep(ridge float64, first int) [][]*big.Float {
	p := len(e.gram) - 1
	a := newExact(p, e.bits).gram
	for i, row := range e.gram {
		for j, v := range row {
			a[i][j].Set(v)
		}
		if first <= i && i < p {
			a[i][i].Add(a[i][i], e.number(ridge))
		}
	}
	for k := range p {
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
	return a
}

// answer is that of a fit without a ridge, to n rows.
func (e *exact) answer(n float64) answer {
	swept, p := e.sweep(0, 0), len(e.gram)-1
	a := answer{rss: rounded(swept[p][p])}
	for k, row := range swept[:p] {
		square := e.product(row[k], swept[p][p])
		a.beta = append(a.beta, rounded(row[p]))
		a.stdErrors = append(a.stdErrors, rounded(new(big.Float).SetPrec(64).Sqrt(square.Abs(square)))/math.Sqrt(n-float64(p)))
	}
	return a
}
