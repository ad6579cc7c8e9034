// Package check holds what the tests measure the library against: textbook
// algorithms, residuals in extended precision, and factors fenced by guard pages.
// It shares no code with the library.
package check

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"
)

// Float is the element type of a factor.
type Float interface{ float32 | float64 }

// Eps is the distance from 1 to the next T.
func Eps[T Float]() float64 { return Pick[T](0x1p-23, 0x1p-52) }

// Pick returns the value for T's precision.
func Pick[T Float](single, double float64) float64 {
	if unsafe.Sizeof(T(0)) == 4 {
		return single
	}
	return double
}

// Dense is a matrix by rows. A factor is always held as R, with zeros below.
type Dense [][]float64

// Zeros returns a zero matrix.
func Zeros(rows, cols int) Dense {
	m, all := make(Dense, rows), make([]float64, rows*cols)
	for i := range m {
		m[i] = all[i*cols:][:cols:cols]
	}
	return m
}

// Identity returns the identity of order n.
func Identity(n int) Dense {
	m := Zeros(n, n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// Map returns the matrix of f applied to each element.
func (m Dense) Map(f func(i, j int, v float64) float64) Dense {
	count := 0
	for _, row := range m {
		count += len(row)
	}
	out, all := make(Dense, len(m)), make([]float64, count)
	for i, row := range m {
		out[i], all = all[:len(row):len(row)], all[len(row):]
		for j, v := range row {
			out[i][j] = f(i, j, v)
		}
	}
	return out
}

// Scaled returns c·m.
func (m Dense) Scaled(c float64) Dense {
	return m.Map(func(_, _ int, v float64) float64 { return c * v })
}

// Column returns a copy of column j.
func (m Dense) Column(j int) []float64 {
	column := make([]float64, len(m))
	for i, row := range m {
		column[i] = row[j]
	}
	return column
}

// Transposed returns mᵀ for a square m.
func (m Dense) Transposed() Dense {
	t := Zeros(len(m), len(m))
	for i, row := range m {
		for j, column := range t {
			column[i] = row[j]
		}
	}
	return t
}

// Times returns m·x.
func (m Dense) Times(x []float64) []float64 {
	y := make([]float64, len(m))
	for i, row := range m {
		var sum wideSum
		sum.addDot(1, trimmed(row), x)
		y[i] = sum.value()
	}
	return y
}

// Gram returns mᵀm for a square m.
func (m Dense) Gram() Dense {
	t := m.Transposed()
	gram := Zeros(len(m), len(m))
	for i := range gram {
		for j, v := range t[:i+1].Times(t[i]) {
			gram[i][j], gram[j][i] = v, v
		}
	}
	return gram
}

// Norm returns the length of x, without overflow.
func Norm(x []float64) (norm float64) {
	for _, v := range x {
		norm = math.Hypot(norm, v)
	}
	return norm
}

// Norm returns the Frobenius norm.
func (m Dense) Norm() float64 { return Norm(slices.Concat(m...)) }

// Convert rounds or widens each element.
func Convert[To, From Float](x []From) []To {
	out := make([]To, len(x))
	for i, v := range x {
		out[i] = To(v)
	}
	return out
}

// Rounded returns m with each element rounded to T.
func Rounded[T Float](m Dense) Dense {
	return m.Map(func(_, _ int, v float64) float64 { return float64(T(v)) })
}

// Rand returns a generator that depends on the seed alone.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0xc401)) }

// Normal returns a matrix of standard normal elements.
func Normal(rng *rand.Rand, rows, cols int) Dense {
	return Zeros(rows, cols).Map(func(int, int, float64) float64 { return rng.NormFloat64() })
}

// RandomFactor returns a well-conditioned R with a diagonal between 1 and 2.
func RandomFactor(rng *rand.Rand, n int) Dense {
	return Normal(rng, n, n).Map(func(i, j int, v float64) float64 {
		switch {
		case i > j:
			return 0
		case i == j:
			return 1 + rng.Float64()
		}
		return v / math.Sqrt(float64(2*n))
	})
}

// VectorOfReach returns x = Rᵀa for a random a of length reach. The downdate by x
// exists if reach < 1.
func VectorOfReach(rng *rand.Rand, r Dense, reach float64) []float64 {
	a := Normal(rng, 1, len(r))
	return r.Transposed().Times(a.Scaled(reach / a.Norm())[0])
}
