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

import "unsafe"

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
// for speed. If n is negative, the factor's methods return [ErrShape].
func New[T Float](n int) *Factor[T] {
	if n <= 0 {
		return &Factor[T]{N: n}
	}
	stride := paddedStride[T](n)
	return &Factor[T]{N: n, Stride: stride, Data: makeAligned[T](n * stride)}
}

// matrix is a factor seen as R, whichever triangle holds it.
type matrix[T Float] struct {
	data             []T
	rowStep, colStep int
}

func (f *Factor[T]) matrix() (m matrix[T]) {
	m.view(f)
	return m
}

// view sets each field in place. Go copies a struct with wide loads, which stall
// on the narrow stores that built it, so the hot paths never copy a new one.
func (m *matrix[T]) view(f *Factor[T]) {
	m.data, m.rowStep, m.colStep = f.Data, f.Stride, 1
	if f.Lower {
		m.rowStep, m.colStep = 1, f.Stride
	}
}

func (m *matrix[T]) index(i, j int) int { return i*m.rowStep + j*m.colStep }

func (m *matrix[T]) at(i, j int) *T { return &m.data[i*m.rowStep+j*m.colStep] }

func (m *matrix[T]) isLower() bool { return m.colStep != 1 }

// A tile is the part of R's triangle in rows [top, bottom) and columns [left, right).
type tile struct{ top, bottom, left, right int }

func triangle(n int) tile { return tile{0, n, 0, n} }

// runs returns the range of arguments for which run gives a piece of the tile.
func (m *matrix[T]) runs(t tile) (first, end int) {
	if m.isLower() {
		return max(t.left, t.top), t.right
	}
	return t.top, min(t.bottom, t.right)
}

// run returns the contiguous piece of the tile in row i of the storage, and the
// place in that row at which it starts.
func (m *matrix[T]) run(t tile, i int) (piece []T, start int) {
	if m.isLower() {
		return m.data[i*m.colStep+t.top : i*m.colStep+min(t.bottom, i+1)], t.top
	}
	start = max(t.left, i)
	return m.data[i*m.rowStep+start : i*m.rowStep+t.right], start
}

// isFinite reports whether the triangle of order n is free of NaN and Inf.
func (m *matrix[T]) isFinite(n int) bool {
	for i := range n {
		if piece, _ := m.run(triangle(n), i); !allFinite(piece) {
			return false
		}
	}
	return true
}

// makeDiagonalPositive negates the rows that need it, which leaves RᵀR alone.
func (m *matrix[T]) makeDiagonalPositive(n int) {
	for i := range n {
		if *m.at(i, i) >= 0 {
			continue
		}
		for j := i; j < n; j++ {
			*m.at(i, j) = -*m.at(i, j)
		}
	}
}

func sizeOf[T Float]() int {
	var zero T
	return int(unsafe.Sizeof(zero))
}
