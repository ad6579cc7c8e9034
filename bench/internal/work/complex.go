package work

import (
	"math"
	"math/cmplx"
	"time"

	"github.com/chol/chol/cchol"
)

// A Complex is a Problem with complex elements.
type Complex[T cchol.Complex] struct {
	N    int
	Data []T // R in the upper triangle, and Rᴴ in the lower, with a stride of N
	X    []T
}

// NewComplex returns a problem whose parts are like those of NewProblem.
func NewComplex[T cchol.Complex](n, k int) *Complex[T] {
	re, im := seededProblem[float64](n, k, 1), seededProblem[float64](n, k, 2)
	p := &Complex[T]{N: n, Data: make([]T, n*n), X: make([]T, k*n)}
	for i := range n {
		p.Data[i*n+i] = T(complex(re.Data[i*n+i], 0))
		for j := i + 1; j < n; j++ {
			r := complex(re.Data[i*n+j], im.Data[i*n+j]) / math.Sqrt2
			p.Data[i*n+j], p.Data[j*n+i] = T(r), T(cmplx.Conj(r))
		}
	}
	for i := range p.X {
		p.X[i] = T(complex(re.X[i], im.X[i]) / math.Sqrt2)
	}
	return p
}

// Factor views one triangle.
func (p *Complex[T]) Factor(lower bool) *cchol.Factor[T] {
	return &cchol.Factor[T]{N: p.N, Stride: p.N, Data: p.Data, Lower: lower}
}

// EachRankOne repeats a call of RankOne for each weight.
func (p *Complex[T]) EachRankOne(lower bool, alpha ...float64) Loop {
	f := p.Factor(lower)
	return func(repeats int) {
		for range repeats {
			for i, weight := range alpha {
				must(f.RankOne(weight, p.X[i*p.N:][:p.N]))
			}
		}
	}
}

// RankK makes the same change in one call.
func (p *Complex[T]) RankK(lower bool, alpha ...float64) Loop {
	f := p.Factor(lower)
	return repeat(func() error { return f.RankK(alpha, p.X, p.N) })
}

// Solve repeats a solve, each time of a new copy of the first vector.
func (p *Complex[T]) Solve(lower bool) Loop {
	f, b := p.Factor(lower), make([]T, p.N)
	return repeat(func() error {
		copy(b, p.X)
		return f.Solve(b)
	})
}

// Definite returns a Hermitian and diagonally dominant matrix of the problem's order.
func (p *Complex[T]) Definite() []T {
	a := append([]T(nil), p.Data...)
	for i := range p.N {
		a[i*p.N+i] += T(complex(float64(p.N), 0))
	}
	return a
}

// Factorize repeats a copy of that matrix and its factorization in place.
func (p *Complex[T]) Factorize(lower bool) Loop {
	a, f := p.Definite(), cchol.Factor[T]{N: p.N, Stride: p.N, Data: make([]T, p.N*p.N), Lower: lower}
	return repeat(func() error {
		copy(f.Data, a)
		return f.Factorize(f.Data, f.Stride)
	})
}

// ComplexVariables is a Hermitian matrix and its factor, whose variables are to be moved. The
// factor's other triangle is zero, as qrupdate needs.
type ComplexVariables struct {
	Factor cchol.Factor[complex128]
	matrix []complex128
}

// NewComplexVariables factorizes the Definite matrix of a problem of order n.
func NewComplexVariables(n int, lower bool) *ComplexVariables {
	v := &ComplexVariables{matrix: NewComplex[complex128](n, 1).Definite()}
	v.Factor = cchol.Factor[complex128]{N: n, Stride: n, Data: make([]complex128, n*n), Lower: lower}
	must(v.Factor.Factorize(v.matrix, n))
	return v
}

// Row returns row i of the matrix, as it was before any move.
func (v *ComplexVariables) Row(i int) []complex128 { return v.matrix[i*v.Factor.N:][:v.Factor.N] }

// Move repeats that method.
func (v *ComplexVariables) Move(from, to int) Loop {
	return repeat(func() error { return v.Factor.Move(from, to) })
}

// DeleteAndInsert repeats the removal of variable i, and then its return.
func (v *ComplexVariables) DeleteAndInsert(i int) RoundTrip {
	var column []complex128
	for _, element := range v.Row(i) {
		column = append(column, cmplx.Conj(element))
	}
	return func(repeats int) (there, back time.Duration) {
		origin := time.Now()
		for range repeats {
			start := time.Since(origin)
			must(v.Factor.Delete(i))
			middle := time.Since(origin)
			must(v.Factor.Insert(i, column))
			there += middle - start
			back += time.Since(origin) - middle
		}
		return there, back
	}
}
