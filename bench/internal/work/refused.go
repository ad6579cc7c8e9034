package work

import (
	"fmt"

	"github.com/chol/chol"
)

// Semidefinite returns the Gram matrix of the first rank rows of the problem's R.
func (p *Problem[T]) Semidefinite(rank int) []T {
	f, a := p.Upper().Clone(), make([]T, p.N*p.N)
	clear(f.Data[rank*f.Stride:])
	must(f.Gram(a, p.N))
	return a
}

// FactorizeSemidefinite repeats a copy of a matrix of the given rank, and its factorization
// with pivoting. It panics unless that finds the rank.
func (p *Problem[T]) FactorizeSemidefinite(lower bool, rank int) Loop {
	a, perm := p.Semidefinite(rank), make([]int, p.N)
	f := chol.Factor[T]{N: p.N, Stride: p.N, Data: make([]T, len(a)), Lower: lower}
	return repeat(func() error {
		copy(f.Data, a)
		found, err := f.FactorizeSemidefinite(f.Data, p.N, -1, perm)
		if err == nil && found != rank {
			return fmt.Errorf("found rank %d, not %d", found, rank)
		}
		return err
	})
}

// FactorizeApart returns loops of Factorize, and of FactorizeShifted with a first shift that
// works, from one matrix into one factor.
func (p *Problem[T]) FactorizeApart() (plain, shifted Loop) {
	a, f := p.Definite(), chol.New[T](p.N)
	plain = repeat(func() error { return f.Factorize(a, p.Stride) })
	shifted = repeat(func() error {
		_, err := f.FactorizeShifted(a, p.Stride, 1e-6, 1)
		return err
	})
	return plain, shifted
}
