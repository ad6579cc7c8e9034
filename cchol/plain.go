package cchol

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// R returns element (i, j) of R, whichever triangle the factor is stored in. It is 0 below
// the diagonal, where i > j. Element (i, j) of L is the conjugate of R(j, i).
//
// R panics, as a slice does, if i or j is outside [0, N). If the factor has a bad shape,
// it panics with a [chol.ErrShape].
func (f *Factor[T]) R(i, j int) T {
	if f.N != 0 && !fault.HoldsSquare(len(f.Data), f.N, f.Stride) {
		panic(f.checkShape())
	}
	element := f.storage().Element(f.N, i, j)
	if f.Lower {
		return conjugateOf(element)
	}
	return element
}

func conjugateOf[T Complex](element T) T {
	z := complex128(element)
	return T(complex(real(z), 0-imag(z))) // Unlike −imag(z), this keeps a real number from showing as −0i.
}

func (f *Factor[T]) storage() *tile.Storage[T] {
	var s tile.Storage[T]
	s.View(f.Data, f.Stride, f.Lower)
	return &s
}

// SetDiagonal makes f the factor of the diagonal matrix A = diag(d), whatever it held before.
// For a covariance, d holds the variances, and R's diagonal becomes their square roots.
//
// d is N long. An element may be zero, which leaves the factor singular. A negative one is
// [chol.ErrNotPositiveDefinite], and one whose root is too large for T is [chol.ErrNotFinite].
func (f *Factor[T]) SetDiagonal(d []float64) error {
	switch {
	case !f.fits(len(d)):
		return f.checkVector("d", len(d))
	case !num.AllFinite(d):
		return chol.ErrNotFinite
	case isSingle[T]():
		return setDiagonal[float32](f, d)
	}
	return setDiagonal[float64](f, d)
}

func setDiagonal[F num.Float, T Complex](f *Factor[T], d []float64) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	// The roots wait in the workspace, since d may lie in the triangle that is cleared.
	roots := ws.v[:ws.n]
	for k, variance := range d {
		if variance < 0 {
			return chol.ErrNotPositiveDefinite
		}
		roots[k] = number[F]{re: F(math.Sqrt(math.Abs(variance)))} // The root of −0 would be −0.
	}
	if !allFinite(roots) {
		return chol.ErrNotFinite
	}
	f.storage().SetZero(f.N)
	for k, root := range roots {
		*ws.At(k, k) = root
	}
	return nil
}

// CopyFrom makes f the same factor as src, which must have the same order. It does not
// allocate, so it suits a loop that saves or restores a factor. The copy is exact, so a
// diagonal element keeps its phase.
//
// f keeps its own Stride, Data and Lower. The two factors may differ in all of those, and
// may share memory. If one is upper and the other lower, the triangle is transposed and
// conjugated, so that both stand for the same A. If src holds NaN or Inf, the error is
// [chol.ErrNotFinite].
func (f *Factor[T]) CopyFrom(src *Factor[T]) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if src == nil {
		return fmt.Errorf("%w: src is nil", chol.ErrShape)
	}
	if err := src.checkShape(); err != nil {
		return fmt.Errorf("%w, in src", err)
	}
	if src.N != f.N {
		return fmt.Errorf("%w: src.N = %d, but N = %d", chol.ErrShape, src.N, f.N)
	}
	if err := src.checkFinite(); err != nil {
		return err
	}
	to := f.storage()
	to.CopyFrom(src.storage(), f.N)
	if f.Lower == src.Lower {
		return nil
	}
	for i := range f.N {
		row, _ := to.Run(tile.Triangle(f.N), i)
		for j, element := range row {
			row[j] = conjugateOf(element)
		}
	}
	return nil
}

// Clone returns a copy of f in new memory, laid out as by [New] but with f's Lower. Only the
// triangle is copied. If f has a bad shape, the clone has no Data, and so has a bad shape
// too. To copy without allocating, use [Factor.CopyFrom].
func (f *Factor[T]) Clone() *Factor[T] {
	if f.checkShape() != nil {
		return &Factor[T]{N: f.N, Stride: f.Stride, Lower: f.Lower}
	}
	clone := New[T](f.N)
	clone.Lower = f.Lower
	clone.storage().CopyFrom(f.storage(), f.N)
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
		return strings.Trim(strconv.FormatComplex(complex128(f.Data[i*f.Stride+j]), 'g', 6, 128), "()")
	})
}
