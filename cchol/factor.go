// Package cchol updates and downdates the Cholesky factors of complex Hermitian
// matrices in O(n²), in place, on AVX-512, AVX2, NEON or pure Go.
//
// A [Factor] is a view of the caller's memory that holds an upper triangular R, with
// A = RᴴR, or the lower triangular L = Rᴴ, with A = LLᴴ. In both layouts, a rank-one change
// makes A into A + alpha·xxᴴ.
//
// The methods keep the rules of package [chol], return its errors, and run on the
// instruction set that [chol.Kernel] names. A diagonal element of the factor may have any
// phase, as a complex QR factorization leaves it. An update, a downdate or a change of the
// variables leaves the whole diagonal real and non-negative.
//
// # Column-major factors
//
// This package reads memory by rows. Read that way, a column-major factor of A, such as
// LAPACK's, is the factor of conj(A) in the other triangle. So set Lower for a column-major
// R, and leave it false for a column-major L. Then conjugate every vector that you pass in,
// and every vector that you get back. Without that, the call succeeds and the answer is wrong.
package cchol

import (
	"unsafe"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Complex is the element type of a factor.
type Complex interface{ complex64 | complex128 }

// Factor is a triangular Cholesky factor of order N. It is a view of the caller's
// memory: element (i, j) of the stored triangle is Data[i*Stride+j].
type Factor[T Complex] struct {
	N, Stride int
	Data      []T

	// Lower is false if Data holds R with A = RᴴR, and true if it holds L with A = LLᴴ.
	Lower bool
}

// A helper from internal/ inlines into a user's instantiation only if this package has one too.
var _ Factor[complex128]

// New returns a zero upper factor of order n, with its rows aligned and padded for speed.
//
// If n is negative, or the storage would exceed 1 TiB (2 GiB on a 32-bit platform), the
// factor has no Data, and its methods return [chol.ErrShape].
func New[T Complex](n int) *Factor[T] {
	f := &Factor[T]{N: n}
	if n > 0 && fault.CanAllocate(sizeOf[T](), n, n) {
		f.Stride, f.Data = makeSquare[T](n)
	}
	return f
}

// makeSquare returns aligned zeros for a factor of order n ≥ 1.
func makeSquare[T Complex](n int) (stride int, data []T) {
	if isSingle[T]() {
		stride = paddedStride[float32](n)
		return stride, recast[T](tile.MakeAligned[float32](2 * n * stride))
	}
	stride = paddedStride[float64](n)
	return stride, recast[T](tile.MakeAligned[float64](2 * n * stride))
}

// paddedStride is tile.PaddedStride for complex numbers whose parts have the type F.
func paddedStride[F num.Float](n int) int { return tile.PaddedStride[F](2*n) / 2 }

func (f *Factor[T]) checkShape() error {
	return fault.CheckFactor(len(f.Data), f.N, f.Stride, sizeOf[T]())
}

// fits is the inlined common case of checkVector. It is false for the order 0.
func (f *Factor[T]) fits(length int) bool {
	return length == f.N && fault.HoldsSquare(len(f.Data), f.N, f.Stride)
}

// checkVector checks the factor, and the length of the argument called name.
func (f *Factor[T]) checkVector(name string, length int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckVector(name, length, f.N)
}

// checkSquare checks the factor, and an N×N argument called a.
func (f *Factor[T]) checkSquare(length, lda int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckMatrix("a", "lda", length, f.N, f.N, lda)
}

// checkIndex checks the factor, and that the argument called name lies in [0, end).
func (f *Factor[T]) checkIndex(name string, i, end int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckIndex(name, i, end)
}

// checkFinite reads the triangle of a factor whose shape has been checked.
func (f *Factor[T]) checkFinite() error {
	if isSingle[T]() {
		return checkFinite[float32](f)
	}
	return checkFinite[float64](f)
}

func checkFinite[F num.Float, T Complex](f *Factor[T]) error {
	m := viewOf[F](f)
	if !m.isFinite() {
		return fault.ErrNotFinite
	}
	return nil
}

// sizeOf is the number of bytes in a T. It folds to a constant.
func sizeOf[T Complex]() int { return int(unsafe.Sizeof(T(0))) }

// isSingle reports whether T is complex64. The methods use it to call functions whose type
// parameter F is the type of T's parts.
func isSingle[T Complex]() bool { return unsafe.Sizeof(T(0)) == 8 }
