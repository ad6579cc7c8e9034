package chol

import (
	"fmt"
	"math"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/move"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Insert adds a variable at index i, from 0 to N. col is column i of the new A,
// so it is N+1 long and col[i] is the new diagonal element. The zero Factor is
// ready for use. Appending at i = N costs one triangular solve.
//
// A variable that the others explain to within rounding, such as one that is
// already there, is [ErrNotPositiveDefinite]. That is when no more than
// (4 + √N)·ε of col[i] is left unexplained.
//
// Insert uses the room that Stride and len(Data) leave. Without room it moves the
// factor to new storage that grows geometrically, as append does, and leaves the
// old storage as it was.
func (f *Factor[T]) Insert(i int, col []T) error {
	if !f.has(i) {
		if err := f.checkIndex("i", i, f.N+1); err != nil {
			return err
		}
	}
	if len(col) != f.N+1 {
		return fmt.Errorf("%w: len(col) = %d, but N+1 = %d", ErrShape, len(col), f.N+1)
	}
	var err error
	if f.N <= smallInsert {
		err = f.appendSmall(i, col)
	} else {
		err = f.appendLarge(i, col)
	}
	switch {
	case err != nil && !num.AllFinite(col):
		return ErrNotFinite
	case err != nil:
		return err
	case i == f.N-1:
		var m tile.Matrix[T]
		m.View(f.Data, f.Stride, f.Lower)
		m.MakeDiagonalPositive(f.N)
		return nil
	}
	return move.Move(f.Data, f.Stride, f.Lower, f.N, f.N-1, i, move.Inserting)
}

// smallInsert is the largest order at which a plain loop solves sooner than the kernels.
const smallInsert = 16

// appendLarge makes the variable that Insert is given the last one.
func (f *Factor[T]) appendLarge(i int, col []T) error {
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		return err
	}
	copy(ws.w, col[:i])
	copy(ws.w[i:], col[i+1:])
	ws.forward(ws.n, ordinary)
	return f.border(ws.p[:ws.n], col[i])
}

func (f *Factor[T]) appendSmall(i int, col []T) error {
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	var room [smallInsert]T
	p, data, down := room[:f.N], f.Data, m.RowStep
	for j := range p {
		rest, at := col[j], j*m.ColStep
		if j >= i {
			rest = col[j+1]
		}
		for _, known := range p[:j] {
			rest -= known * data[at]
			at += down
		}
		// An infinite divisor must show in the result.
		p[j] = rest / (data[at] + 0*data[at])
	}
	return f.border(p, col[i])
}

// border gives R the column p, and the pivot that completes the diagonal element of A.
// Anything that was not finite in the solve for p spoils that pivot.
func (f *Factor[T]) border(p []T, diagonal T) error {
	n, pivot := f.N, float64(diagonal)
	for _, x := range p {
		pivot -= float64(x) * float64(x)
	}
	rounding := (4 + math.Sqrt(float64(n))) * float64(num.ByPrecision[T](0x1p-23, 0x1p-52))
	if !(pivot > rounding*math.Abs(float64(diagonal))) {
		m := f.matrix()
		return m.Refusal(n, pivot)
	}
	if !fault.HoldsSquare(len(f.Data), n+1, f.Stride) {
		f.grow()
	}
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	data, at := f.Data, n*m.ColStep
	for _, x := range p {
		data[at] = x
		at += m.RowStep
	}
	data[at] = T(math.Sqrt(pivot))
	f.N++
	return nil
}

// grow moves f to new storage, with room for half as many variables again.
func (f *Factor[T]) grow() {
	from := f.matrix()
	f.Stride = tile.PaddedStride[T]((f.N + 1) * 3 / 2)
	f.Data = tile.MakeAligned[T](f.Stride * f.Stride)
	if to := f.matrix(); f.N > 0 {
		from.CopyTo(&to, f.N)
	}
}

// Delete removes variable i, which is row and column i of A. Stride and Data stay,
// so a later [Factor.Insert] has room. The factor may be singular.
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

// Move makes variable from into variable to, in both the rows and the columns of
// A. The variables between shift by one place. The factor may be singular.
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
