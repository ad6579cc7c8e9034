// Package chol keeps the Cholesky factor of a matrix up to date as the matrix changes. It
// adds or removes a term xxᵀ, or a variable, in O(n²) and in place, where factorizing again
// would take O(n³). It runs on AVX-512, AVX2, NEON or pure Go.
//
// A [Factor] of the symmetric matrix A holds an upper triangular R with A = RᵀR, or a lower
// triangular L with A = LLᵀ. Get one from [New] and fill it with [Factor.Factorize] or
// [Factor.SetDiagonal], or point its fields at a factor that you already have. Then
// [Factor.Update] makes it the factor of A + xxᵀ, [Factor.Downdate] makes it that of A − xxᵀ,
// and [Factor.Solve] solves with the current A.
//
// # What every method promises
//
//   - An error changes nothing: the factor is bit for bit as it was. So it is safe to try a
//     downdate that may fail. The three exceptions are listed below.
//   - A nil error means that the result is finite.
//   - Input slices are only read, and may lie in the factor's own storage. The other triangle
//     and the padding between rows are neither read nor written.
//   - R's diagonal may have negative elements, as a QR factorization leaves it. An update or
//     downdate makes them non-negative. A zero or singular factor can be updated.
//   - Units do not matter. Multiplying R and x by a constant, or each variable by its own,
//     multiplies the result likewise, to within a few powers of ten of the type's limits.
//   - After the first call of a given size, calls do not allocate, unless Workers is above 1
//     or their comments say so.
//   - Different factors may be used by different goroutines at once. So may one factor, by
//     methods that only read it.
//   - The same input on the same [Kernel] gives the same bits, whatever the factor's address,
//     Stride or Workers.
//
// # When an error does change the factor
//
//   - After a refusal, [Factor.DowndateC] restores the factor only to within rounding.
//   - [Factor.Factorize] of the factor's own Data may have overwritten part of it.
//   - [ErrNotFinite] may leave the factor part-changed if the factor already held NaN or
//     Inf, or if the result is too large for the type. NaN or Inf in an argument changes nothing.
//
// # Choosing the kernel
//
// The fastest instruction set that the CPU has is chosen at start-up. The environment
// variable CHOL_KERNEL picks another, and the build tag purego leaves the assembly out.
package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Float is the element type of a factor.
type Float interface{ float32 | float64 }

// Factor is the triangular Cholesky factor of an N×N matrix A. It is a view of the caller's
// memory, in rows: element (i, j) of the stored triangle is Data[i*Stride+j]. Stride is at
// least N, and Data is at least (N−1)·Stride + N long. [Factor.R] reads an element.
//
// A column-major factor needs no copy. A column-major L, as from Eigen or from LAPACK with
// uplo = 'L', has the same bytes as a row-major R, so leave Lower false. For a column-major
// upper factor, set Lower.
//
// The zero Factor has order 0. [Factor.Insert] grows it, but no other method does: in
// particular [Factor.Factorize] takes its order from N, and so does nothing to a zero Factor.
type Factor[T Float] struct {
	N, Stride int
	Data      []T

	// Lower is false if Data holds R with A = RᵀR, and true if it holds L with A = LLᵀ.
	Lower bool

	// Workers is the number of goroutines that one update or downdate may use, up to
	// GOMAXPROCS. With 0 or 1, a call runs on the caller's goroutine alone, and so does any
	// call that is too small to gain from more. Starting the others allocates a little.
	Workers int
}

// New returns an upper factor of order n whose elements are all zero. Its rows are aligned
// and padded for speed, so Stride may be more than n.
//
// New allocates at most 1 TiB, which is an order of 370,727 in float64 and 524,288 in
// float32. On a 32-bit platform the limit is 2 GiB. If n is negative or beyond the limit,
// the factor has no Data and its methods return [ErrShape]. Within the limit, asking for
// more memory than the machine has ends the program, as make does.
func New[T Float](n int) *Factor[T] {
	if n <= 0 || !fault.CanAllocate(num.SizeOf[T](), n, n) {
		return &Factor[T]{N: n}
	}
	stride := tile.PaddedStride[T](n)
	return &Factor[T]{N: n, Stride: stride, Data: tile.MakeAligned[T](n * stride)}
}

// checkMatrix checks the factor, and an argument of the given number of rows of N.
func (f *Factor[T]) checkMatrix(name, strideName string, length, rows, stride int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckMatrix(name, strideName, length, rows, f.N, stride)
}

func (f *Factor[T]) matrix() (m tile.Matrix[T]) {
	m.View(f.Data, f.Stride, f.Lower)
	return m
}
