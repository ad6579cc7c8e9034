package cchol

import (
	"fmt"
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
)

// Insert adds a variable at index i, from 0 to N, in O(N²). col is column i of the new A:
// it is N+1 long, and col[j] is element (j, i) in both layouts. col[i] is the new diagonal
// element, whose imaginary part is ignored if it is finite. The zero Factor is ready for
// Insert. Appending at i = N costs one triangular solve.
//
// A variable that is a linear combination of the others, to within rounding, is
// [chol.ErrNotPositiveDefinite]. The test is that of [chol.Factor.Insert].
//
// Insert uses the room that Stride and len(Data) leave. Without room it moves the factor to
// new storage that grows geometrically, as append does, and leaves the old storage as it was.
func (f *Factor[T]) Insert(i int, col []T) error {
	if err := f.checkIndex("i", i, f.N+1); err != nil {
		return err
	}
	if len(col) != f.N+1 {
		return fmt.Errorf("%w: len(col) = %d, but N+1 = %d", chol.ErrShape, len(col), f.N+1)
	}
	var err error
	if isSingle[T]() {
		err = appendVariable(f, i, recast[number[float32]](col))
	} else {
		err = appendVariable(f, i, recast[number[float64]](col))
	}
	if err != nil {
		return err
	}
	return f.move(f.N-1, i)
}

// appendVariable makes the variable that Insert is given the last one. If R gains the column
// y and the pivot d, then A gains the column Rᴴy and the diagonal element yᴴy + d².
func appendVariable[F num.Float, T Complex](f *Factor[T], i int, col []number[F]) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	n, diagonal := f.N, float64(col[i].re)
	if !allFinite(col[i:i+1]) || !weigh(ws.v, col[:i], 1, ws.conjugation) || !weigh(ws.v[i:], col[i+1:], 1, ws.conjugation) {
		return chol.ErrNotFinite
	}
	invertible, err := ws.inspectDiagonal()
	if err != nil {
		return err
	}
	ws.forward(invertible)
	y := ws.w[:n]
	ws.takeSolution(y, -1)

	// Anything that was not finite in the solve spoils this sum.
	unexplained := diagonal
	for _, element := range y {
		unexplained -= squaredSize(element.wide())
	}
	if ws.isExplained(y, unexplained, diagonal, invertible) {
		return ws.refusal(unexplained)
	}

	if !fault.HoldsSquare(len(f.Data), n+1, f.Stride) {
		f.grow()
	}
	f.N++
	m := viewOf[F](f)
	for k, element := range y {
		*m.At(k, n) = element
	}
	*m.At(n, n) = number[F]{re: F(math.Sqrt(unexplained))}
	return nil
}

// isExplained reports whether the old variables explain a new one to within rounding, by the
// three steps in internal/num/explained.go. y is the new column of R.
func (ws *workspace[F]) isExplained(y []number[F], unexplained, diagonal float64, realPivots bool) bool {
	if num.Explained[F](unexplained, diagonal, ws.n) {
		return true
	}
	if realPivots && !num.MayBeExplained[F](unexplained, diagonal, num.SurveyDiagonal(recast[F](ws.Data), 2*(ws.RowStep+ws.ColStep), ws.n)) {
		return false
	}
	// With β = R⁻¹y, the weight gains |β[j]|²·A(j, j), which is Σ |β[j]·R(k, j)|² over k. Those
	// products are in range even where A(j, j) is not. β is found for the new variable scaled
	// to a diagonal element of 1, so that it is in range too.
	weigh(ws.v, y, 1/math.Sqrt(diagonal), 1)
	ws.backward()
	weight := 1.0
	for j := range ws.n {
		beta, _ := polar(ws.p(j).wide())
		for k := range j + 1 {
			weight += squaredSize(times(beta, ws.At(k, j).wide()))
		}
	}
	return num.Explained[F](unexplained/diagonal, weight, ws.n)
}

// grow moves f to new storage, with room for half as many variables again.
func (f *Factor[T]) grow() {
	old := f.storage()
	room := (f.N + 1) * 3 / 2
	f.Stride, f.Data = makeSquare[T](room)
	f.storage().CopyFrom(old, f.N)
}

// Delete removes variable i, which is row and column i of A, in O(N²). Stride and Data
// stay, so a later [Factor.Insert] has room. The factor may be singular.
//
// Delete reads the whole factor, since a nil error promises that it is finite. To drop the
// last variable in constant time, subtract 1 from N.
func (f *Factor[T]) Delete(i int) error {
	if err := f.checkIndex("i", i, f.N); err != nil {
		return err
	}
	if err := f.checkFinite(); err != nil {
		return err
	}
	if err := f.move(i, f.N-1); err != nil {
		return err
	}
	f.N--
	return nil
}

// Move makes variable from into variable to, in both the rows and the columns of A, in
// O(N²). The variables between them shift by one place. The factor may be singular.
func (f *Factor[T]) Move(from, to int) error {
	if err := f.checkIndex("from", from, f.N); err != nil {
		return err
	}
	if err := f.checkIndex("to", to, f.N); err != nil {
		return err
	}
	if err := f.checkFinite(); err != nil || from == to {
		return err
	}
	return f.move(from, to)
}

func (f *Factor[T]) move(from, to int) error {
	if isSingle[T]() {
		return move[float32](f, from, to)
	}
	return move[float64](f, from, to)
}

func move[F num.Float, T Complex](f *Factor[T], from, to int) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	return ws.move(from, to)
}
