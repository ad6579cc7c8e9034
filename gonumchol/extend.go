package gonumchol

import (
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
)

// ExtendVecSym sets c to the factorization of a's matrix with v added as its last row and
// column. c may have had any order before, and may be a. If the new matrix holds NaN or Inf,
// or is not positive definite, it returns false and c is as it was. It panics unless v is a
// column vector with one element more than a's order.
//
// When c is a, each call usually costs one triangular solve, and the storage grows
// geometrically, as append's does. A value that was assigned from c keeps the old factor. To
// protect that value, the next change of any other kind copies the factor once.
func (c *Cholesky) ExtendVecSym(a *Cholesky, v mat.Vector) (ok bool) {
	n := a.SymmetricDim()
	if v.Len() != n+1 {
		panic(panicLength)
	}
	from := a.read()
	if column := contiguousElements(v); column != nil {
		return c.extend(from, column)
	}
	_ = v.At(n, 0) // A row panics here, as in gonum.
	buffer := takeScratch(1, n+1)
	defer buffer.release()
	return c.extend(from, buffer.gather(v, n+1))
}

func (c *Cholesky) extend(from *state, column []float64) bool {
	var next *state
	if c.state == from && from.lent.CompareAndSwap(false, true) {
		next = from.extendInPlace(column)
	} else {
		next = from.extendCopy(column)
	}
	if next == nil {
		return false
	}
	n := from.factor.N
	next.setOrder(n + 1)
	next.carried = from.condition().extended(column[n], next.pivot(n))
	c.state = next
	return true
}

// extendInPlace is for the caller that has set s.lent. It returns nil on failure.
func (s *state) extendInPlace(column []float64) *state {
	next := &state{factor: s.factor, work: s.work, borrowed: true}
	if next.factor.Insert(s.factor.N, column) != nil {
		s.lent.Store(false)
		return nil
	}
	if moved := &next.factor.Data[0] != &s.factor.Data[0]; moved {
		s.lent.Store(false)
		next.work, next.borrowed = make([]float64, next.factor.Stride), false
	}
	return next
}

// extendCopy only reads s. It returns nil on failure, and then keeps the memory for
// the next try.
func (s *state) extendCopy(column []float64) *state {
	buffer := takeScratch(len(column), len(column))
	defer buffer.release()
	trial := &buffer.trial
	if trial.factor.Stride > 2*len(column)+16 {
		trial.factor = chol.Factor[float64]{} // Too large to give to so small a factor.
	}
	trial.resize(len(column)) // so that Insert finds room
	trial.copyFrom(s)
	if trial.factor.Insert(s.factor.N, column) != nil {
		return nil
	}
	trial.factor.N = 0
	return trial.successor()
}
