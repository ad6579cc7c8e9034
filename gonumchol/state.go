package gonumchol

import (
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
	work   []float64    // one row, for methods that change the state

	// An extension is a new state in the old one's memory, since the old factor is
	// its leading block. Neither may then overwrite that block, and only the newer
	// may add a column. Copies of one Cholesky may be extended at once, so they
	// compete for lent.
	borrowed bool
	lent     atomic.Bool

	// Only a change writes carried, so readers need no lock. They publish what
	// they learn in estimated, and the next change takes that over.
	carried   condition
	estimated atomic.Pointer[condition]
}

// resize readies s to be overwritten at order n. At the same order it keeps the
// triangle, so the source of a copy may be s itself.
func (s *state) resize(n int) {
	switch {
	case n == 0:
		panic(mat.ErrZeroLength)
	case n == s.factor.N:
		s.own()
		return
	case s.isShared() || !s.hasRoom(n):
		s.allocate(n)
	}
	s.setOrder(n)
}

func (s *state) isShared() bool { return s.borrowed || s.lent.Load() }

func (s *state) hasRoom(n int) bool {
	return n <= s.factor.Stride && n*s.factor.Stride <= len(s.factor.Data)
}

// own readies s to be changed in place.
func (s *state) own() {
	if s.isShared() {
		s.moveOut()
	}
}

func (s *state) moveOut() {
	n, old := s.factor.N, s.u
	s.allocate(n + 1) // What has been extended once is likely to be again.
	s.setOrder(n)
	s.u.Copy(&old)
}

func (s *state) allocate(room int) {
	s.factor = *chol.New[float64](room)
	s.work, s.borrowed = make([]float64, s.factor.Stride), false
	s.lent.Store(false)
}

func (s *state) setOrder(n int) {
	f := &s.factor
	f.N = n
	s.u.SetRawTriangular(blas64.Triangular{
		Uplo: blas.Upper, Diag: blas.NonUnit, N: n, Stride: f.Stride, Data: f.Data[:n*f.Stride],
	})
}

// successor returns an empty state. It takes the memory of s, which may be nil,
// if s has no use for it.
func (s *state) successor() *state {
	next := new(state)
	if s != nil && s.factor.N == 0 && !s.isShared() {
		next.factor, next.work = s.factor, s.work
		s.factor, s.work = chol.Factor[float64]{}, nil
	}
	return next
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
