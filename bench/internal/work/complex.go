package work

import (
	"math"
	"math/cmplx"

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

// SavedAndEachRankOne is EachRankOne after a copy of the upper triangle, which a
// caller would need to undo it.
func (p *Complex[T]) SavedAndEachRankOne(alpha ...float64) Loop {
	saved, change := make([]T, p.N*(p.N+1)/2), p.EachRankOne(false, alpha...)
	return func(repeats int) {
		for range repeats {
			for i, at := 0, 0; i < p.N; i++ {
				at += copy(saved[at:], p.Data[i*p.N+i:][:p.N-i])
			}
			change(1)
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
