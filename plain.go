package chol

import (
	"fmt"
	"strconv"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// R returns element (i, j) of R, whichever triangle the factor is stored in. It is 0 below
// the diagonal, where i > j. Element (i, j) of L is R(j, i).
//
// R panics, as a slice does, if i or j is outside [0, N). If the factor has a bad shape,
// it panics with an [ErrShape].
func (f *Factor[T]) R(i, j int) T {
	if f.N != 0 && !fault.HoldsSquare(len(f.Data), f.N, f.Stride) {
		panic(f.checkShape())
	}
	var m tile.Storage[T]
	m.View(f.Data, f.Stride, f.Lower)
	return m.Element(f.N, i, j)
}

// SetDiagonal makes f the factor of the diagonal matrix A = diag(d), whatever it held before.
// For a covariance, d holds the variances, and R's diagonal becomes their square roots.
//
// d is N long. An element may be zero, which leaves the factor singular. A negative one is
// [ErrNotPositiveDefinite].
func (f *Factor[T]) SetDiagonal(d []T) error {
	if err := f.checkVector("d", len(d)); err != nil {
		return err
	}
	if !num.AllFinite(d) {
		return ErrNotFinite
	}
	// The roots wait in the workspace, since d may lie in the triangle that is cleared.
	ws := f.newWorkspace()
	defer ws.release()
	roots := ws.w[:f.N]
	for k, variance := range d {
		if variance < 0 {
			return ErrNotPositiveDefinite
		}
		roots[k] = num.Sqrt(num.Abs(variance)) // The root of −0 would be −0.
	}
	ws.Storage().SetZero(f.N)
	for k, root := range roots {
		*ws.At(k, k) = root
	}
	return nil
}

// CopyFrom sets f's triangle to that of src, which must have the same order. It does not
// allocate, so it suits a loop that saves or restores a factor. The copy is exact, so a
// negative diagonal element stays negative.
//
// f keeps its own Stride, Data, Lower and Workers. The two factors may differ in all of
// those, and may share memory. If src holds NaN or Inf, the error is [ErrNotFinite].
func (f *Factor[T]) CopyFrom(src *Factor[T]) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if src == nil {
		return fmt.Errorf("%w: src is nil", ErrShape)
	}
	if err := src.checkShape(); err != nil {
		return fmt.Errorf("%w, in src", err)
	}
	if src.N != f.N {
		return fmt.Errorf("%w: src.N = %d, but N = %d", ErrShape, src.N, f.N)
	}
	var from, to tile.Matrix[T]
	from.View(src.Data, src.Stride, src.Lower)
	to.View(f.Data, f.Stride, f.Lower)
	if err := from.CheckResult(f.N, from.Scan(0, f.N, f.N)); err != nil {
		return err
	}
	to.Storage().CopyFrom(from.Storage(), f.N)
	return nil
}

// Clone returns a copy of f in new memory, laid out as by [New] but with f's Lower and
// Workers. Only the triangle is copied. If f has a bad shape, the clone has no Data, and so
// has a bad shape too. To copy without allocating, use [Factor.CopyFrom].
func (f *Factor[T]) Clone() *Factor[T] {
	if f.checkShape() != nil {
		return &Factor[T]{N: f.N, Stride: f.Stride, Lower: f.Lower, Workers: f.Workers}
	}
	clone := New[T](f.N)
	clone.Lower, clone.Workers = f.Lower, f.Workers
	from, to := f.matrix(), clone.matrix()
	to.Storage().CopyFrom(from.Storage(), f.N)
	return clone
}

// String shows the stored triangle, R or L, to six significant digits. Above order 10 it
// shows only the first and last four rows and columns. For a factor of a bad shape it
// gives the error. The text is for people to read, and may change.
func (f *Factor[T]) String() string {
	if err := f.checkShape(); err != nil {
		return err.Error()
	}
	return tile.Format(f.N, f.Lower, func(i, j int) string {
		return strconv.FormatFloat(float64(f.Data[i*f.Stride+j]), 'g', 6, 64)
	})
}
