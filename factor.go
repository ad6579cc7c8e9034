// Package chol updates and downdates Cholesky factors in O(n²), in place, on
// AVX-512, AVX2, NEON or pure Go.
//
// A [Factor] is a view of the caller's memory that holds R, with A = RᵀR, or L,
// with A = LLᵀ. Its methods keep to these rules:
//
//   - An error changes nothing: the factor is bit for bit as it was. The
//     exceptions are [Factor.DowndateC] and an in-place [Factor.Factorize], and
//     [ErrNotFinite] for a factor that already held NaN or Inf or a result too
//     large for the type.
//   - Inputs are only read, and may lie in the factor's own storage. The other
//     triangle and the padding are neither read nor written.
//   - A nil error means a finite factor.
//   - A diagonal may be negative, as QR leaves it. An update or downdate leaves
//     it non-negative. Updates accept a zero or singular factor.
//   - Scaling a factor and its vectors, as a whole or by columns, scales the
//     result, to within a few powers of ten of the type's limits.
//   - Calls do not allocate once warm. Distinct factors are safe to use at once,
//     and so are the methods that only read one factor.
//   - The same input on the same [Kernel] gives the same bits, whatever its
//     address, Stride or Workers.
//
// The environment variable CHOL_KERNEL picks a kernel, and the build tag purego
// leaves the assembly out.
package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Float is the element type of a factor.
type Float interface{ float32 | float64 }

// Factor is a triangular Cholesky factor of order N. It is a view of the
// caller's memory: element (i, j) is Data[i*Stride+j].
//
// Row-major upper, the default, is the same bytes as column-major lower, and
// row-major lower is the same bytes as column-major upper.
type Factor[T Float] struct {
	N, Stride int
	Data      []T

	// Lower is false if Data holds R with A = RᵀR, and true if it holds L with A = LLᵀ.
	Lower bool

	// Workers is the number of goroutines that one update or downdate may use,
	// up to GOMAXPROCS. 0 and 1 mean the caller's alone. Calls too small to gain
	// stay serial. The others allocate a little to start their goroutines.
	Workers int
}

// New returns a zero upper factor of order n, with its rows aligned and padded
// for speed.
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
