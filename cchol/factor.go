// Package cchol updates and downdates the Cholesky factors of complex Hermitian
// matrices in O(n²), in place, on AVX-512, AVX2, NEON or pure Go.
//
// A [Factor] is a view of the caller's memory that holds R, with A = RᴴR, or L, with
// A = LLᴴ. A change is A + alpha·xxᴴ in both layouts. The rules, the errors and the
// choice of kernel are those of package [chol]. A diagonal element may have any phase,
// as a complex QR leaves it, and a change leaves it real and non-negative.
//
// # Column-major factors
//
// Read by rows, the column-major factor of A is the factor of conj(A): LAPACK's R is
// then an L, and its L an R. So its owner conjugates each x, and conjugates b both
// before and after a solve. Without that, the call succeeds and the answer is wrong.
package cchol

import (
	"math"
	"unsafe"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Complex is the element type of a factor.
type Complex interface{ complex64 | complex128 }

// Factor is a triangular Cholesky factor of order N. It is a view of the caller's
// memory: element (i, j) is Data[i*Stride+j].
type Factor[T Complex] struct {
	N, Stride int
	Data      []T

	// Lower is false if Data holds R with A = RᴴR, and true if it holds L with A = LLᴴ.
	Lower bool
}

// New returns a zero upper factor of order n, with its rows aligned and padded for
// speed. If n is negative, the factor's methods return [chol.ErrShape].
func New[T Complex](n int) *Factor[T] {
	f := &Factor[T]{N: n}
	switch {
	case n <= 0:
	case isSingle[T]():
		f.Stride, f.Data = makeSquare[T, float32](n)
	default:
		f.Stride, f.Data = makeSquare[T, float64](n)
	}
	return f
}

func makeSquare[T Complex, F num.Float](n int) (stride int, data []T) {
	stride = paddedStride[F](n)
	return stride, recast[T](tile.MakeAligned[F](2 * n * stride))
}

// Clone returns a copy of f that shares no memory with it, laid out as by [New] but
// with f's Lower. Only the triangle is copied. The clone of a factor of a bad shape
// has no Data, and so has a bad shape too.
func (f *Factor[T]) Clone() *Factor[T] {
	if f.checkShape() != nil {
		return &Factor[T]{N: f.N, Stride: f.Stride, Lower: f.Lower}
	}
	clone := New[T](f.N)
	clone.Lower = f.Lower
	for i := range f.N {
		copy(clone.row(i), f.row(i))
	}
	return clone
}

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [chol.ErrNotPositiveDefinite], and zero gives the zero factor.
func (f *Factor[T]) Scale(alpha float64) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if !num.IsFinite(alpha) {
		return chol.ErrNotFinite
	}
	if alpha < 0 {
		return chol.ErrNotPositiveDefinite
	}
	if isSingle[T]() {
		return scaleRows[float32](f, num.WeightOf(alpha))
	}
	return scaleRows[float64](f, num.WeightOf(alpha))
}

func scaleRows[F num.Float, T Complex](f *Factor[T], root float64) error {
	for i := range f.N {
		if !scale(recast[number[F]](f.row(i)), root) {
			return chol.ErrNotFinite
		}
	}
	return nil
}

// LogDet returns the natural logarithm of the determinant of A, without overflow.
// It is −Inf for a singular factor, and NaN for one of a bad shape.
func (f *Factor[T]) LogDet() float64 {
	if f.checkShape() != nil {
		return math.NaN()
	}
	product := num.NewProduct()
	for k := range f.N {
		larger, unit := split(complex128(f.Data[k*f.Stride+k]))
		product.Times(larger)
		product.Times(larger)
		product.Times(squaredSize(unit))
	}
	return product.Log()
}

// row returns the triangle's part of row i of the storage.
func (f *Factor[T]) row(i int) []T { return storedRow(f.Data, f.N, f.Stride, f.Lower, i) }

func (f *Factor[T]) checkShape() error {
	return fault.CheckMatrix("Data", "Stride", len(f.Data), f.N, f.N, f.Stride)
}

// checkVector checks the factor, and the length of the argument called name.
func (f *Factor[T]) checkVector(name string, length int) error {
	if err := f.checkShape(); err != nil || length == f.N {
		return err
	}
	return fault.CheckVector(name, length, f.N)
}

// isSingle reports whether T is complex64. It folds to a constant.
func isSingle[T Complex]() bool {
	var zero T
	return unsafe.Sizeof(zero) == 8
}
