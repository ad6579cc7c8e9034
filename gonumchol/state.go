package gonumchol

import (
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
)

// state is a factor and what is known of its condition.
type state struct {
	factor chol.Factor[float64]
	u      mat.TriDense // the same memory, as gonum sees it
	work   []float64    // one vector, for methods that change the state

	// Only a change writes carried, so readers need no lock. They publish what
	// they learn in estimated, and the next change takes that over.
	carried   condition
	estimated atomic.Pointer[condition]
}

// resize makes the order n and leaves the triangle unset. At the same order it
// moves nothing, so the source of a copy may be s itself.
func (s *state) resize(n int) {
	if n == 0 {
		panic(mat.ErrZeroLength)
	}
	if f := &s.factor; n > f.Stride || n > len(f.Data)/f.Stride {
		*f = *chol.New[float64](n)
	}
	s.factor.N = n
	s.followFactor()
}

// followFactor brings u and work in line with a factor that has moved or grown.
func (s *state) followFactor() {
	f := &s.factor
	s.u.SetRawTriangular(blas64.Triangular{
		Uplo: blas.Upper, Diag: blas.NonUnit, N: f.N, Stride: f.Stride, Data: f.Data[:f.N*f.Stride],
	})
	s.work = slices.Grow(s.work[:0], f.N)[:f.N]
}

func (s *state) copyFrom(src *state) {
	s.resize(src.factor.N)
	s.u.Copy(&src.u)
	s.setCondition(src.condition())
}

// symmetric is the triangle in the form that some of LAPACK asks for.
func (s *state) symmetric() blas64.Symmetric {
	f := &s.factor
	return blas64.Symmetric{Uplo: blas.Upper, N: f.N, Stride: f.Stride, Data: f.Data}
}

func (s *state) pivot(k int) float64 { return s.factor.Data[k*s.factor.Stride+k] }

// condition returns the most that is known without further work.
func (s *state) condition() condition {
	if known := s.estimated.Load(); known != nil {
		return *known
	}
	return s.carried
}

func (s *state) setCondition(known condition) {
	s.carried = known
	// An atomic store would show in the time of a small update, and a load does not.
	if s.estimated.Load() != nil {
		s.estimated.Store(nil)
	}
}
