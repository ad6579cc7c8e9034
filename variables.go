package chol

import (
	"fmt"
	"math"

	"github.com/chol/chol/internal/blocked"
	"github.com/chol/chol/internal/fault"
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
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := fault.CheckIndex("i", i, f.N+1); err != nil {
		return err
	}
	if len(col) != f.N+1 {
		return fmt.Errorf("%w: len(col) = %d, but N+1 = %d", ErrShape, len(col), f.N+1)
	}
	if !num.AllFinite(col) {
		return ErrNotFinite
	}
	grown, err := f.bordered(i, col)
	if err != nil {
		return err
	}
	f.N, f.Stride, f.Data = f.N+1, grown.Stride, grown.Data
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	return blocked.Move(&m, f.N, f.N-1, i)
}

// bordered writes the new variable after the last, in f's storage or in a larger copy.
func (f *Factor[T]) bordered(i int, col []T) (Factor[T], error) {
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		return Factor[T]{}, err
	}
	copy(ws.w, col[:i])
	copy(ws.w[i:], col[i+1:])
	ws.forward(ws.n, ordinary)
	pivot := float64(col[i])
	for _, p := range ws.p[:ws.n] {
		pivot -= float64(p) * float64(p)
	}
	rounding := (4 + math.Sqrt(float64(ws.n))) * float64(num.ByPrecision[T](0x1p-23, 0x1p-52))
	if !(pivot > rounding*math.Abs(float64(col[i]))) {
		return Factor[T]{}, ws.Refusal(ws.n, pivot)
	}
	grown := f.withRoom()
	ws.View(grown.Data, grown.Stride, f.Lower)
	for k, p := range ws.p[:ws.n] {
		*ws.At(k, ws.n) = p
	}
	*ws.At(ws.n, ws.n) = T(math.Sqrt(pivot))
	return grown, nil
}

// withRoom returns f, or a copy of it in storage that can take another variable.
func (f *Factor[T]) withRoom() Factor[T] {
	grown, n := *f, f.N+1
	if f.Stride >= n && fault.Holds(len(f.Data), n, n, f.Stride) {
		return grown
	}
	grown.Stride = tile.PaddedStride[T](n + n/2)
	grown.Data = tile.MakeAligned[T](grown.Stride * grown.Stride)
	from, to := f.matrix(), grown.matrix()
	for k := range f.N {
		piece, _ := from.Run(tile.Triangle(f.N), k)
		place, _ := to.Run(tile.Triangle(f.N), k)
		copy(place, piece)
	}
	return grown
}

// Delete removes variable i, which is row and column i of A. Stride and Data stay,
// so a later [Factor.Insert] has room. The factor may be singular.
func (f *Factor[T]) Delete(i int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := fault.CheckIndex("i", i, f.N); err != nil {
		return err
	}
	if err := f.move(i, f.N-1); err != nil {
		return err
	}
	f.N--
	return nil
}

// Move makes variable from into variable to, in both the rows and the columns of
// A. The variables between shift by one place. The factor may be singular.
func (f *Factor[T]) Move(from, to int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := fault.CheckIndex("from", from, f.N); err != nil {
		return err
	}
	if err := fault.CheckIndex("to", to, f.N); err != nil {
		return err
	}
	if from == to {
		m := f.matrix()
		return m.CheckResult(f.N, blocked.Scan(&m, 0, f.N, f.N))
	}
	return f.move(from, to)
}

func (f *Factor[T]) move(from, to int) error {
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	if m.CheckResult(f.N, blocked.Scan(&m, 0, min(from, to), f.N)+blocked.Scan(&m, max(from, to)+1, f.N, f.N)) != nil {
		return ErrNotFinite
	}
	return blocked.Move(&m, f.N, from, to)
}
