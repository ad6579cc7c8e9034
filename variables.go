package chol

import (
	"fmt"
	"math"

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
	ws := f.newWorkspace()
	defer ws.release()
	diagonal, err := ws.border(i, col)
	if err != nil {
		return err
	}
	grown := f.withRoom()
	rest := grown.trailing(i)
	if err := rest.Downdate(ws.w[i:f.N]); err != nil {
		return err
	}
	grown.openGap(i)
	ws.Matrix, ws.n = grown.matrix(), grown.N
	ws.setBorder(i, diagonal)
	*f = grown
	return nil
}

// border finds what the new variable adds to R: its column above the diagonal in
// p[:i], its diagonal element, and the rest of its row in w[i:].
func (ws *workspace[T]) border(i int, col []T) (diagonal T, err error) {
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		return 0, err
	}
	pivot := ws.solveBorder(i, ws.n, col, ordinary)
	rounding := (4 + math.Sqrt(float64(ws.n))) * float64(num.ByPrecision[T](0x1p-23, 0x1p-52))
	if !(pivot > rounding*math.Abs(float64(col[i]))) {
		return 0, ws.Refusal(ws.n, pivot)
	}
	if i < ws.n {
		pivot = ws.solveBorder(i, i, col, ordinary)
	}
	diagonal = T(math.Sqrt(pivot))
	if !(diagonal > 0) {
		return 0, ws.Refusal(ws.n, pivot)
	}
	for j := i; j < ws.n; j++ {
		if ws.w[j] /= diagonal; !num.IsFinite(ws.w[j]) {
			return 0, ws.Refusal(ws.n, float64(ws.w[j]))
		}
	}
	return diagonal, nil
}

// solveBorder returns what R's first rows leave unexplained of col[i].
func (ws *workspace[T]) solveBorder(i, rows int, col []T, ordinary bool) float64 {
	copy(ws.w, col[:i])
	copy(ws.w[i:], col[i+1:])
	ws.forward(rows, ordinary)
	pivot := float64(col[i])
	for _, p := range ws.p[:rows] {
		pivot -= float64(p) * float64(p)
	}
	return pivot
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

// trailing returns the view of the triangle that starts at (i, i).
func (f *Factor[T]) trailing(i int) Factor[T] {
	if i == f.N {
		return Factor[T]{}
	}
	rest := *f
	rest.N, rest.Data = f.N-i, f.Data[i*f.Stride+i:]
	return rest
}

// aroundGap returns the two pieces of storage row k that lie before and after
// variable i, in the factor of order f.N and in the larger one that has i.
func (f *Factor[T]) aroundGap(i, k int) (small, large [2][]T) {
	start, end := k, f.N
	if f.Lower {
		start, end = 0, k+1
	}
	split := min(max(i, start), end)
	row, moved := f.Data[k*f.Stride:], f.Data[k*f.Stride:]
	if k >= i {
		moved = moved[f.Stride:]
	}
	return [2][]T{row[start:split], row[split:end]}, [2][]T{moved[start:split], moved[split+1 : end+1]}
}

// openGap adds an unset row and column at i.
func (f *Factor[T]) openGap(i int) {
	for k := f.N - 1; k >= 0 && i < f.N; k-- {
		small, large := f.aroundGap(i, k)
		copy(large[1], small[1])
		if k >= i {
			copy(large[0], small[0])
		}
	}
	f.N++
}

// closeGap removes row and column i.
func (f *Factor[T]) closeGap(i int) {
	f.N--
	for k := 0; k < f.N && i < f.N; k++ {
		small, large := f.aroundGap(i, k)
		copy(small[1], large[1])
		if k >= i {
			copy(small[0], large[0])
		}
	}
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
	ws := f.newWorkspace()
	defer ws.release()
	if !ws.finiteRows(i + 1) {
		return ErrNotFinite
	}
	rest := f.trailing(i + 1)
	if err := rest.Update(ws.readRow(i, i+1)); err != nil {
		return err
	}
	f.closeGap(i)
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
	ws := f.newWorkspace()
	defer ws.release()
	if !ws.finiteRows(f.N) {
		return ErrNotFinite
	}
	if from == to {
		return nil
	}
	// The variable's column waits in p and its row in w, while the others shift.
	for k := range from + 1 {
		ws.p[k] = *ws.At(k, from)
	}
	clear(ws.w[:from])
	copy(ws.w[from:], ws.readRow(from, from+1))
	f.closeGap(from)
	ws.n--
	diagonal, sum := ws.rotateTo(from, to)
	ws.n++
	f.openGap(to)
	ws.setBorder(to, diagonal)
	ws.negative = true
	return ws.finish(sum + float64(diagonal))
}

// rotateTo rotates the rows between two places of a variable with its own row, so
// that this row and its column fit at to. The factor lacks the variable meanwhile.
func (ws *workspace[T]) rotateTo(from, to int) (diagonal T, sum float64) {
	diagonal = ws.p[from]
	for k := from; k < to; k++ {
		c, s, h := num.Givens(*ws.At(k, k), ws.w[k])
		*ws.At(k, k) = h
		ws.p[k], diagonal = s*diagonal, c*diagonal
		sum += float64(h) + ws.applyToRow(&rotateKernel, k, k+1, ws.w, c, s)
	}
	for k := from - 1; k >= to; k-- {
		var c, s T
		c, s, diagonal = num.Givens(diagonal, ws.p[k])
		sum += ws.applyToRow(&rotateKernel, k, k, ws.w, c, -s)
	}
	for _, element := range ws.w[to:ws.n] {
		sum += float64(element)
	}
	return diagonal, sum
}

// setBorder fills the gap at i from p[:i], the diagonal element and w[i:].
func (ws *workspace[T]) setBorder(i int, diagonal T) {
	for k, element := range ws.p[:i] {
		*ws.At(k, i) = element
	}
	*ws.At(i, i) = diagonal
	for j := i + 1; j < ws.n; j++ {
		*ws.At(i, j) = ws.w[j-1]
	}
}

// finiteRows reports whether R's first rows are free of NaN and Inf.
func (ws *workspace[T]) finiteRows(rows int) bool {
	t := tile.Of(0, rows, 0, ws.n)
	for i, end := ws.Runs(t); i < end; i++ {
		if piece, _ := ws.Run(t, i); !tile.ScaleInto(ws.spare, piece, 1) {
			return false
		}
	}
	return true
}
