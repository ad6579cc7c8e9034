package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/move"
)

// Delete removes variable i, which is row and column i of A, and subtracts 1 from N. The
// later variables move up by one place. Stride and Data stay, so a later [Factor.Insert]
// has room. The factor may be singular.
//
// Delete always reads the whole factor, to check that it is finite. To drop the last
// variable in constant time, subtract 1 from N yourself.
func (f *Factor[T]) Delete(i int) error {
	if !f.has(i) {
		return f.checkIndex("i", i, f.N)
	}
	err := move.Move(f.Data, f.Stride, f.Lower, f.N, i, f.N-1, move.Deleting)
	if err == nil {
		f.N--
	}
	return err
}

// Move reorders the variables, which are the rows and the columns of A. The variable at
// index from goes to index to, and those between shift by one place to make room. So
// Move(0, 2) turns the order a, b, c, d into b, c, a, d. The factor may be singular.
func (f *Factor[T]) Move(from, to int) error {
	switch {
	case !f.has(from):
		return f.checkIndex("from", from, f.N)
	case !f.has(to):
		return f.checkIndex("to", to, f.N)
	case from == to:
		m := f.matrix()
		return m.CheckResult(f.N, m.Scan(0, f.N, f.N))
	}
	return move.Move(f.Data, f.Stride, f.Lower, f.N, from, to, move.Moving)
}

// has is the inlined common case of checkIndex.
func (f *Factor[T]) has(i int) bool {
	return uint(i) < uint(f.N) && fault.HoldsSquare(len(f.Data), f.N, f.Stride)
}

// checkIndex checks the factor, and that the argument called name lies in [0, end).
func (f *Factor[T]) checkIndex(name string, i, end int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckIndex(name, i, end)
}
