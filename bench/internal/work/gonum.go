package work

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
)

func verdict(ok bool) error {
	if !ok {
		return chol.ErrNotPositiveDefinite
	}
	return nil
}

// cholesky is a pointer to gonum's Cholesky or to ours.
type cholesky[C any] interface {
	*C
	SetFromU(mat.Triangular)
	SymRankOne(*C, float64, mat.Vector) bool
	SolveVecTo(*mat.VecDense, mat.Vector) error
}

// SymRankOne repeats that method in place, each time followed by a solve if asked.
func SymRankOne[C any, P cholesky[C]](p *Problem[float64], alpha float64, solve bool) Loop {
	c := P(new(C))
	c.SetFromU(mat.NewTriDense(p.N, mat.Upper, p.Data))
	x, solution := mat.NewVecDense(p.N, p.X[:p.N]), mat.NewVecDense(p.N, nil)
	return repeat(func() error {
		if err := verdict(c.SymRankOne(c, alpha, x)); err != nil || !solve {
			return err
		}
		return c.SolveVecTo(solution, x)
	})
}

// BLASDowndate repeats LINPACK's downdate on gonum's BLAS, with no copy of the
// factor and no condition estimate.
func BLASDowndate(p *Problem[float64]) Loop {
	n, impl := p.N, blas64.Implementation()
	a := make([]float64, n)
	return repeat(func() error {
		copy(a, p.X)
		impl.Dtrsv(blas.Upper, blas.Trans, blas.NonUnit, n, p.Data, p.Stride, a, 1)
		margin := 1 - impl.Ddot(n, a, 1, a, 1)
		if margin <= 0 {
			return chol.ErrNotPositiveDefinite
		}
		alpha := math.Sqrt(margin)
		for k := n - 1; k >= 0; k-- {
			var c, s float64
			c, s, alpha, _ = impl.Drotg(alpha, a[k])
			a[k] = 0
			impl.Drot(n-k, a[k:], 1, p.Data[k*p.Stride+k:], 1, c, s)
		}
		return nil
	})
}

// Dpotrf is Problem.Factorize by gonum.
func Dpotrf(p *Problem[float64]) Loop {
	a := p.Definite()
	work := blas64.Symmetric{Uplo: blas.Upper, N: p.N, Stride: p.Stride, Data: slices.Clone(a)}
	return repeat(func() error {
		copy(work.Data, a)
		_, ok := lapack64.Potrf(work)
		return verdict(ok)
	})
}
