package check

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// Complex is a complex matrix by rows. A factor is always held as R, with A = RᴴR.
type Complex [][]complex128

// Complexify returns re + i·im.
func Complexify(re, im Dense) Complex {
	m := make(Complex, len(re))
	for i, row := range re {
		m[i] = slices.Grow(m[i], len(row))
		for j, v := range row {
			m[i] = append(m[i], complex(v, im[i][j]))
		}
	}
	return m
}

// AsComplex returns m with imaginary parts of zero.
func (m Dense) AsComplex() Complex { return Complexify(m, m.Scaled(0)) }

// Map returns the matrix of f applied to each element.
func (m Complex) Map(f func(i, j int, v complex128) complex128) Complex {
	out := make(Complex, len(m))
	for i, row := range m {
		out[i] = slices.Clone(row)
		for j, v := range row {
			out[i][j] = f(i, j, v)
		}
	}
	return out
}

// Scaled returns c·m.
func (m Complex) Scaled(c float64) Complex {
	return m.Map(func(_, _ int, v complex128) complex128 { return complex(c*real(v), c*imag(v)) })
}

// Conjugate returns m with each element conjugated.
func (m Complex) Conjugate() Complex {
	return m.Map(func(_, _ int, v complex128) complex128 { return cmplx.Conj(v) })
}

// Adjoint returns mᴴ for a square m.
func (m Complex) Adjoint() Complex {
	return m.Map(func(i, j int, _ complex128) complex128 { return cmplx.Conj(m[j][i]) })
}

// Real embeds m in a real matrix of twice the size, with [a b; −b a] for each a + bi.
// That keeps sums and products, turns mᴴ into a transpose, and leaves a factor with
// a real diagonal triangular.
func (m Complex) Real() Dense {
	out := make(Dense, 2*len(m))
	for i, row := range m {
		out[2*i], out[2*i+1] = slices.Grow(out[2*i], 2*len(row)), slices.Grow(out[2*i+1], 2*len(row))
		for _, v := range row {
			out[2*i], out[2*i+1] = append(out[2*i], real(v), imag(v)), append(out[2*i+1], -imag(v), real(v))
		}
	}
	return out
}

// Times returns m·x.
func (m Complex) Times(x []complex128) []complex128 {
	parts := m.Real().Times(Complex{x}.Conjugate().Real()[0])
	y := make([]complex128, len(m))
	for i := range y {
		y[i] = complex(parts[2*i], -parts[2*i+1])
	}
	return y
}

// Gram returns mᴴm for a square m.
func (m Complex) Gram() Complex {
	gram := m.Real().Gram()
	return m.Map(func(i, j int, _ complex128) complex128 { return complex(gram[2*i][2*j], gram[2*i][2*j+1]) })
}

// ComplexChange is RᴴR + Σ alpha[i]·x[i]·x[i]ᴴ, embedded as by Real.
func ComplexChange(r Complex, alpha []float64, x Complex) Change {
	change := Change{R: r.Real(), X: x.Conjugate().Real()}
	for _, weight := range alpha {
		change.Alpha = append(change.Alpha, weight, weight)
	}
	return change
}

// ComplexNormal returns a matrix of circular normal elements of variance 1.
func ComplexNormal(rng *rand.Rand, rows, cols int) Complex {
	return Complexify(Normal(rng, rows, cols), Normal(rng, rows, cols)).Scaled(math.Sqrt(0.5))
}

// Phases returns n random numbers of size 1.
func Phases(rng *rand.Rand, n int) []complex128 {
	phases := make([]complex128, n)
	for i := range phases {
		phases[i] = cmplx.Rect(1, 2*math.Pi*rng.Float64())
	}
	return phases
}

// TurnRows multiplies each row by its phase, which leaves mᴴm alone.
func (m Complex) TurnRows(phases []complex128) Complex {
	return m.Map(func(i, _ int, v complex128) complex128 { return phases[i] * v })
}

// RandomComplexFactor is RandomFactor with a random phase on each element off the diagonal.
func RandomComplexFactor(rng *rand.Rand, n int) Complex {
	return RandomFactor(rng, n).AsComplex().Map(func(i, j int, v complex128) complex128 {
		if i >= j {
			return v
		}
		return v * Phases(rng, 1)[0]
	})
}

// ComplexVectorsOfReach returns k vectors x = Rᴴa, each for a random a of length reach.
// The downdate by one of them exists if reach < 1.
func ComplexVectorsOfReach(rng *rand.Rand, r Complex, k int, reach float64) (x Complex) {
	adjoint := r.Adjoint()
	for range k {
		a := ComplexNormal(rng, 1, len(r))
		x = append(x, adjoint.Times(a.Scaled(reach / Norm(a.Real()[0]))[0]))
	}
	return x
}
