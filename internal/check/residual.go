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
		var squares float64
		for _, row := range c.R {
			squares += row[j] * row[j]
		}
		for i, x := range c.X {
			squares += math.Abs(c.Alpha[i]) * x[j] * x[j]
		}
		if 1e-200 < squares && squares < 1e200 {
			sizes[j] = math.Sqrt(squares)
			continue
		}
		// The squares may have left the range.
		sizes[j] = Norm(c.R.Column(j))
		for i, x := range c.X {
			sizes[j] = math.Hypot(sizes[j], math.Sqrt(math.Abs(c.Alpha[i]))*x[j])
		}
	}
	return sizes
}

// A split is a number as coarse + fine, where coarse is a multiple of 2⁻²⁵. Products of
// coarse parts are multiples of 2⁻⁵⁰, so their sum is exact while it stays below 8, as it
// does for vectors of length about 1. The other products are 2⁻²⁶ times as large, and so
// are their rounding errors. That gives a dot product 26 more bits for three times the work.
type split struct{ coarse, fine float64 }

func splitOf(v float64) split {
	const rounder = 3 << 26 // Its last place is 2⁻²⁵.
	coarse := float64(v+rounder) - rounder
	return split{coarse, v - coarse}
}

// dot returns aᵀb, over the shorter length, as its exact part and the rest.
func dot(a, b []split) (exact, rest float64) {
	a = a[:min(len(a), len(b))]
	for k, x := range a {
		y := b[k]
		exact += x.coarse * y.coarse
		rest += x.coarse*y.fine + x.fine*(y.coarse+y.fine)
	}
	return exact, rest
}

// splitColumns returns column j of m times 2^−exponents[j], without its trailing zeros.
func splitColumns(m Dense, exponents []int) [][]split {
	columns, all := make([][]split, len(exponents)), make([]split, len(exponents)*len(m))
	for j, exponent := range exponents {
		length := len(m)
		for length > 0 && m[length-1][j] == 0 {
			length--
		}
		// The whole power of two may be out of range.
		half, otherHalf := math.Ldexp(1, -exponent/2), math.Ldexp(1, exponent/2-exponent)
		columns[j] = all[j*len(m):][:length]
		for i := range columns[j] {
			columns[j][i] = splitOf(m[i][j] * half * otherHalf)
		}
	}
	return columns
}

// splitVectors is splitColumns for the vectors, with and without their weights. A power
// of two first moves from each weight to its vector, which leaves the weight near 1.
func (c Change) splitVectors(exponents []int) (weighted, plain [][]split) {
	n, k := len(exponents), len(c.X)
	all := make([]split, 2*n*k)
	weighted, plain = make([][]split, n), make([][]split, n)
	for j := range n {
		weighted[j], plain[j] = all[2*j*k:][:k], all[(2*j+1)*k:][:k]
	}
	for i, x := range c.X {
		if c.Alpha[i] == 0 {
			continue
		}
		_, exponent := math.Frexp(c.Alpha[i])
		alpha := math.Ldexp(c.Alpha[i], -2*(exponent/2))
		for j := range n {
			v := math.Ldexp(x[j], exponent/2-exponents[j])
			var product wideSum
			product.addProduct(alpha, v)
			weighted[j][i], plain[j][i] = splitOf(product.high), splitOf(v)
			weighted[j][i].fine += product.low
		}
	}
	return weighted, plain
}

// errorNorm returns ‖change − UᵀU‖_F, or if relative ‖D⁻¹(change − UᵀU)D⁻¹‖_F, where D
// holds the columns' sizes.
func (c Change) errorNorm(u Dense, relative bool) float64 {
	// The work is done on columns that a power of two has brought to a size near 1.
	sizes := c.columnSizes()
	exponents, units := make([]int, len(sizes)), make([]float64, len(sizes))
	for j, size := range sizes {
		var fraction float64
		fraction, exponents[j] = math.Frexp(size)
		units[j] = math.Ldexp(1, exponents[j])
		if relative && size != 0 {
			units[j] = 1 / fraction
		}
	}
	before, after := splitColumns(c.R, exponents), splitColumns(u, exponents)
	weighted, plain := c.splitVectors(exponents)
	var squares float64
	for j := range sizes {
		for i := j; i < len(sizes); i++ {
			exactBefore, restBefore := dot(before[j], before[i])
			exactChange, restChange := dot(weighted[j], plain[i])
			exactAfter, restAfter := dot(after[j], after[i])
			e := ((exactBefore + exactChange - exactAfter) + (restBefore + restChange - restAfter)) * units[i] * units[j]
			squares += e * e
			if i != j {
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
	return c.errorNorm(u, true) / float64(max(1, len(u)))
}

// PaperResidual returns ‖change − UᵀU‖_F / ‖UᵀU‖_F.
func (c Change) PaperResidual(u Dense) float64 {
	return c.errorNorm(u, false) / u.Gram().Norm()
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
