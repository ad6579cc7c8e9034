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
// Finding that sum takes about three more solves' time, so Insert skips it when so much is
// left unexplained that rounding cannot account for it. Insert on a singular factor is
// also [ErrNotPositiveDefinite].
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
	if f.N <= move.MostPlainAppend {
		err = f.appendPlainly(i, col)
	} else {
		err = f.appendByKernels(i, col)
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

// appendByKernels makes the variable that Insert is given the last one.
func (f *Factor[T]) appendByKernels(i int, col []T) error {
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

// appendPlainly is appendByKernels for a small order, at which a plain loop has finished
// the solve before the kernels have a workspace.
func (f *Factor[T]) appendPlainly(i int, col []T) error {
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	var room [move.PlainAppendRoom]T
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
		// Adding 0·R(j, j) turns an infinite divisor into NaN, where it would give p = 0.
		p[j] = rest / (data[at] + 0*data[at])
	}
	return f.border(p, col[i])
}

// border gives R the new column p and the ρ below it, or refuses the variable. diagonal is
// the new diagonal element of A.
func (f *Factor[T]) border(p []T, diagonal T) error {
	n, a := f.N, float64(diagonal)
	unexplained := a
	for _, x := range p {
		unexplained -= float64(x) * float64(x)
	}
	// Anything that was not finite in the solve for p has spoiled unexplained, and ends here.
	if num.Explained[T](unexplained, a, n) {
		m := f.matrix()
		return m.Refusal(n, unexplained)
	}
	if num.MayBeExplained(unexplained, a, f.Data, f.Stride+1, n) &&
		num.Explained[T](unexplained/a, f.relativeWeight(p, a), n) {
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
	beta := ws.p[:f.N]

	// A(j, j) may be out of range, but it is Σ R(i, j)² over i, and each β[j]·R(i, j) is in range.
	var sum float64
	for k := range f.N {
		piece, _ := ws.Run(tile.Triangle(f.N), k)
		if f.Lower {
			sum += float64(squaredProductsByOne(piece, beta[k]))
		} else {
			sum += float64(squaredProducts(piece, beta[k:]))
		}
	}
	return 1 + sum/(headroom*headroom)
}

// squaredProducts is Σ (x[j]·y[j])².
func squaredProducts[T Float](x, y []T) (sum T) {
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a, b, c, d := x[0]*y[0], x[1]*y[1], x[2]*y[2], x[3]*y[3]
		sum += (a*a + b*b) + (c*c + d*d)
	}
	for j := range x {
		a := x[j] * y[j]
		sum += a * a
	}
	return sum
}

// squaredProductsByOne is Σ (x[j]·y)².
func squaredProductsByOne[T Float](x []T, y T) (sum T) {
	for ; len(x) >= 4; x = x[4:] {
		a, b, c, d := x[0]*y, x[1]*y, x[2]*y, x[3]*y
		sum += (a*a + b*b) + (c*c + d*d)
	}
	for j := range x {
		a := x[j] * y
		sum += a * a
	}
	return sum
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
