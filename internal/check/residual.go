package check

import "math"

// wideSum adds products with about twice the precision of float64.
type wideSum struct{ high, low float64 }

func (s *wideSum) addProduct(a, b float64) { s.addDot(1, []float64{a}, []float64{b}) }

// addDot adds sign·aᵀb over the length of a.
func (s *wideSum) addDot(sign float64, a, b []float64) {
	high, low := s.high, s.low
	for k, v := range a {
		x, y := sign*v, b[k]
		product := float64(x * y) // The conversion forbids fusing.
		next := high + product
		part := next - high
		// Dekker's splitting, since math.FMA is very slow where it is emulated.
		xh, yh := upperHalf(x), upperHalf(y)
		xl, yl := x-xh, y-yh
		low += (high - (next - part)) + (product - part) + (((xh*yh - product) + xh*yl + xl*yh) + xl*yl)
		high = next
	}
	s.high, s.low = high, low
}

func (s *wideSum) value() float64 { return s.high + s.low }

func upperHalf(x float64) float64 {
	return math.Float64frombits((math.Float64bits(x) + 1<<26) &^ (1<<27 - 1))
}

// trimmed returns x without its trailing zeros.
func trimmed(x []float64) []float64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// A Change is RᵀR + Σ Alpha[i]·X[i]·X[i]ᵀ. R need not be triangular.
type Change struct {
	R     Dense
	Alpha []float64
	X     Dense
}

// RankOne is the change by one vector.
func RankOne(r Dense, alpha float64, x []float64) Change {
	return Change{r, []float64{alpha}, Dense{x}}
}

// columnSizes returns the length of each column of R stacked on the weighted vectors.
func (c Change) columnSizes() []float64 {
	sizes := make([]float64, len(c.R))
	for j := range sizes {
		sizes[j] = Norm(c.R.Column(j))
		for i, x := range c.X {
			sizes[j] = math.Hypot(sizes[j], math.Sqrt(math.Abs(c.Alpha[i]))*x[j])
		}
	}
	return sizes
}

// errorNorm returns ‖D⁻¹(change − UᵀU)D⁻¹‖_F for D = diag(sizes).
func (c Change) errorNorm(u Dense, sizes []float64) float64 {
	exponents, fractions := make([]int, len(sizes)), make([]float64, len(sizes))
	for j, size := range sizes {
		if fractions[j], exponents[j] = math.Frexp(size); size == 0 {
			fractions[j] = 1
		}
	}
	equilibrate := func(_, j int, v float64) float64 { return math.Ldexp(v, -exponents[j]) }
	r, x, u := c.R.Map(equilibrate).Transposed(), c.X.Map(equilibrate), u.Map(equilibrate).Transposed()
	var squares float64
	columnX, high, low := make(Dense, len(sizes)), make([]float64, len(x)), make([]float64, len(x))
	for j := range sizes {
		columnX[j] = x.Column(j)
	}
	for j := range sizes {
		for k, alpha := range c.Alpha {
			var weighted wideSum
			weighted.addProduct(alpha, columnX[j][k])
			high[k], low[k] = weighted.high, weighted.low
		}
		columnR, columnU := trimmed(r[j]), trimmed(u[j])
		for i := j; i < len(sizes); i++ {
			var sum wideSum
			sum.addDot(1, columnR, r[i])
			sum.addDot(-1, columnU, u[i])
			sum.addDot(1, high, columnX[i])
			sum.addDot(1, trimmed(low), columnX[i])
			e := sum.value() / fractions[i] / fractions[j]
			if squares += e * e; i != j {
				squares += e * e
			}
		}
	}
	return math.Sqrt(squares)
}

// Residual returns the root mean square of the elements of change − UᵀU, each
// relative to the sizes of its two columns. Unlike a plain norm, it sees an error
// in a small column beside large ones.
func (c Change) Residual(u Dense) float64 {
	return c.errorNorm(u, c.columnSizes()) / float64(max(1, len(u)))
}

// PaperResidual returns ‖change − UᵀU‖_F / ‖UᵀU‖_F.
func (c Change) PaperResidual(u Dense) float64 {
	ones := make([]float64, len(u))
	for j := range ones {
		ones[j] = 1
	}
	return c.errorNorm(u, ones) / u.Gram().Norm()
}

// Distance returns ‖a − b‖_F with each column divided by its size in the change.
func (c Change) Distance(a, b Dense) float64 {
	sizes := c.columnSizes()
	return a.Map(func(i, j int, v float64) float64 {
		if v == b[i][j] {
			return 0
		}
		return v/sizes[j] - b[i][j]/sizes[j]
	}).Norm()
}

// Condition returns ‖U⁻¹‖_F with each column of U divided by its size in the
// change. To first order, a residual E moves U by at most √2·‖U‖·‖U⁻¹‖²·‖E‖.
func (c Change) Condition(u Dense) float64 {
	sizes := c.columnSizes()
	return InverseNorm(u.Map(func(_, j int, v float64) float64 { return v / sizes[j] }))
}

// Table1 returns the paper's 2×2 problem, which nears singularity with the cosine.
func Table1(cosine float64) (r Dense, x []float64) {
	theta := math.Acos(cosine)
	sin, cos := math.Sincos(theta / 2)
	return Dense{{1, sin}, {0, math.Sqrt2 * cos}}, []float64{math.Sin(theta), cos}
}
