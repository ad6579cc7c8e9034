// Package work holds the loops that the benchmarks and the report both time.
package work

import (
	"math"
	"math/rand/v2"

	"github.com/chol/chol"
)

// A Loop repeats one call. It panics if the call fails, since the time of a
// refusal would flatter it.
type Loop func(repeats int)

func repeat(call func() error) Loop {
	return func(repeats int) {
		for range repeats {
			must(call())
		}
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// A Problem is data that all contestants share, from plain make.
type Problem[T chol.Float] struct {
	N, Stride int
	Data      []T // R in the upper triangle, and Rᵀ in the lower
	X         []T // vectors of length N
}

// NewProblem returns a well-conditioned factor with Stride = N, and k vectors. They
// are so short that a billion downdates succeed, so no loop restores the factor.
func NewProblem[T chol.Float](n, k int) *Problem[T] { return seededProblem[T](n, k, 1) }

func seededProblem[T chol.Float](n, k int, seed uint64) *Problem[T] {
	rng := rand.New(rand.NewPCG(uint64(n), seed))
	p := &Problem[T]{N: n, Stride: n, Data: make([]T, n*n), X: make([]T, k*n)}
	spread := 1 / math.Sqrt(float64(2*n))
	for i := range n {
		p.Data[i*n+i] = T(1 + rng.Float64())
		for j := i + 1; j < n; j++ {
			p.Data[i*n+j] = T(spread * rng.NormFloat64())
			p.Data[j*n+i] = p.Data[i*n+j]
		}
	}
	for i := range p.X {
		p.X[i] = T(1e-6 * spread * rng.NormFloat64())
	}
	return p
}

// Banded clears all but one diagonal beside the main one, and all but the first
// element of each vector. What a change carries along then decays to nothing.
func (p *Problem[T]) Banded() *Problem[T] {
	for i := range p.N {
		for j := range p.N {
			if i-j > 1 || j-i > 1 {
				p.Data[i*p.Stride+j] = 0
			} else if i != j {
				p.Data[i*p.Stride+j] = 0.5
			}
		}
	}
	for i := 0; i < len(p.X); i += p.N {
		clear(p.X[i+1 : i+p.N])
	}
	return p
}

// Upper views the problem's upper triangle.
func (p *Problem[T]) Upper() *chol.Factor[T] {
	return &chol.Factor[T]{N: p.N, Stride: p.Stride, Data: p.Data}
}

// Lower views the problem's lower triangle.
func (p *Problem[T]) Lower() *chol.Factor[T] {
	return &chol.Factor[T]{N: p.N, Stride: p.Stride, Data: p.Data, Lower: true}
}

// Definite returns a symmetric and diagonally dominant matrix of the problem's order.
func (p *Problem[T]) Definite() []T {
	a := append([]T(nil), p.Data...)
	for i := range p.N {
		a[i*p.Stride+i] += T(p.N)
	}
	return a
}
