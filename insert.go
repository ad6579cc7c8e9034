package chol

import (
	"fmt"
	"math"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/move"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A new variable first goes last. If c is its column of A and a its diagonal element, then
//
//	[A  c]   [Rᵀ  0] [R  p]
//	[cᵀ a] = [pᵀ  ρ] [0  ρ]
//
// holds for p = R⁻ᵀc and ρ² = a − pᵀp. So R gains one column, and the rest stays. ρ² is the
// part of a that the old variables leave unexplained, and internal/num/explained.go decides
// whether it is more than rounding. Package move then takes the variable to its place.

// Insert adds a variable at index i, from 0 to N, and adds 1 to N. col is column i of the
// new A, so it is N+1 long and col[i] is the new diagonal element. The zero Factor has
// order 0, and can be built up by Insert. Appending, at i = N, costs one triangular solve.
//
// If the old variables explain the new one to within rounding, as when it repeats one of
// them or is a linear combination of them, the error is [ErrNotPositiveDefinite]. Let β be
// the coefficients of the combination that comes nearest. The variable is refused when
// the part of col[i] that is left unexplained is at most
//
//	(4 + √N)·ε·(col[i] + Σ β[j]²·A(j, j))
//
// where ε is the precision of T. Finding that sum costs two more passes through the factor,
// so Insert skips it when far more is unexplained than rounding could leave. Insert on a
// singular factor is also [ErrNotPositiveDefinite].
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
	if f.N <= *move.MostPlainAppend.For(f.Lower) {
		err = f.appendPlainly(i, col)
	} else {
		err = f.appendByKernels(i, col)
	}
	if err != nil && !num.AllFinite(col) {
		return ErrNotFinite
	}
	if err != nil || i == f.N-1 {
		return err
	}
	return move.Move(f.Data, f.Stride, f.Lower, f.N, f.N-1, i, move.Inserting)
}

// appendByKernels makes the variable that Insert is given the last one.
func (f *Factor[T]) appendByKernels(i int, col []T) error {
	ws := f.newWorkspace()
	defer ws.release()
	copy(ws.w, col[:i])
	copy(ws.w[i:], col[i+1:])
	old := num.SurveyDiagonal(f.Data, f.Stride+1, f.N)
	hasReciprocals := old.Least >= float64(num.LeastNormal[T]())
	ws.forward(ws.n, hasReciprocals)
	return f.border(ws.p[:ws.n], col[i], old)
}

// appendPlainly is appendByKernels for a small order, at which a plain loop has finished
// the solve before the kernels have a workspace.
func (f *Factor[T]) appendPlainly(i int, col []T) error {
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	var room [move.PlainAppendRoom]T
	p, data, down, across := room[:f.N], f.Data, m.RowStep, m.ColStep
	c := func(j int) T {
		if j >= i {
			return col[j+1]
		}
		return col[j]
	}
	// The columns go in pairs, which halves the loops. An odd first one goes alone.
	if len(p)%2 == 1 {
		p[0] = c(0) / data[0]
	}
	for j := len(p) % 2; j+1 < len(p); j += 2 {
		first, second, at := c(j), c(j+1), j*across
		for _, known := range p[:j] {
			first -= known * data[at]
			second -= known * data[at+across]
			at += down
		}
		first /= data[at]
		p[j], p[j+1] = first, (second-first*data[at+across])/data[at+across+down]
	}
	return f.border(p, col[i], num.SurveyDiagonal(data, f.Stride+1, f.N))
}

// border gives R the new column p and the ρ below it, or refuses the variable. diagonal is
// the new diagonal element of A, and old describes the diagonal of R.
func (f *Factor[T]) border(p []T, diagonal T, old num.Diagonal) error {
	n, a := f.N, float64(diagonal)
	unexplained := a
	for _, x := range p {
		unexplained -= float64(x) * float64(x)
	}
	// A zero or a value that is not finite in the solve for p has spoiled unexplained, except
	// for an infinite divisor, which gives p = 0.
	if !num.IsFinite(old.Largest) {
		return ErrNotFinite
	}
	if num.Explained[T](unexplained, a, n) {
		m := f.matrix()
		return m.Refusal(n, unexplained)
	}
	if num.MayBeExplained[T](unexplained, a, old) && num.Explained[T](unexplained/a, f.relativeWeight(p, a), n) {
		return ErrNotPositiveDefinite
	}
	if !fault.HoldsSquare(len(f.Data), n+1, f.Stride) {
		if err := f.grow(); err != nil {
			return err
		}
	}
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	data, at := f.Data, n*m.ColStep
	for _, x := range p {
		data[at] = x
		at += m.RowStep
	}
	data[at] = T(math.Sqrt(unexplained))
	f.N++
	if old.Negative {
		m.MakeDiagonalPositive(f.N)
	}
	return nil
}

// relativeWeight returns 1 + Σ β[j]²·A(j, j)/a, where β = R⁻¹p. It is not finite if β is far
// too large for the variable to be accepted.
func (f *Factor[T]) relativeWeight(p []T, a float64) float64 {
	// p/√a is shorter than 1, so β[j]/√a is about 1/R(j, j) unless the variables are nearly
	// dependent. The headroom keeps that in range for the least R(j, j) there is.
	headroom := float64(num.ByPrecision[T](0x1p-30, 0x1p-64))
	ws := f.newWorkspace()
	defer ws.release()
	tile.Scale(ws.w, p, T(headroom/math.Sqrt(a)))
	ws.backward(false)
	return 1 + move.Weigh(&ws.Matrix, ws.p[:f.N])/(headroom*headroom)
}

// grow moves f to new storage, with room for half as many variables again.
func (f *Factor[T]) grow() error {
	order := (f.N + 1) * 3 / 2
	if !fault.CanAllocate(num.SizeOf[T](), order, order) {
		return fault.TooLarge("room for N", order)
	}
	from := f.matrix()
	f.Stride = tile.PaddedStride[T](order)
	f.Data = tile.MakeAligned[T](f.Stride * f.Stride)
	to := f.matrix()
	to.Storage().CopyFrom(from.Storage(), f.N)
	return nil
}
