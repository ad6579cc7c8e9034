package tile

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
)

// Matrix is the [Storage] of a real factor, with the methods that need arithmetic.
// Its first methods are Storage's. The shortest are spelled out, since a call to the
// original would keep their callers from being inlined.
type Matrix[T num.Float] Storage[T]

// Storage returns m with the methods that need no arithmetic.
func (m *Matrix[T]) Storage() *Storage[T] { return (*Storage[T])(m) }

// View is [Storage.View].
func (m *Matrix[T]) View(data []T, stride int, lower bool) {
	(*Storage[T])(m).View(data, stride, lower)
}

// Index is [Storage.Index].
func (m *Matrix[T]) Index(i, j int) int { return i*m.RowStep + j*m.ColStep }

// At is [Storage.At].
func (m *Matrix[T]) At(i, j int) *T { return &m.Data[i*m.RowStep+j*m.ColStep] }

// IsLower is [Storage.IsLower].
func (m *Matrix[T]) IsLower() bool { return m.ColStep != 1 }

// Runs is [Storage.Runs].
func (m *Matrix[T]) Runs(t Tile) (first, end int) { return (*Storage[T])(m).Runs(t) }

// Run is [Storage.Run].
func (m *Matrix[T]) Run(t Tile, i int) (piece []T, start int) { return (*Storage[T])(m).Run(t, i) }

// IsFinite reports whether the triangle of order n is free of NaN and Inf.
func (m *Matrix[T]) IsFinite(n int) bool {
	for i := range n {
		if piece, _ := m.Run(Triangle(n), i); !num.AllFinite(piece) {
			return false
		}
	}
	return true
}

// MakeDiagonalPositive negates the rows that need it, which leaves RᵀR alone.
func (m *Matrix[T]) MakeDiagonalPositive(n int) {
	data, step := m.Data, m.RowStep+m.ColStep
	for i := range n {
		if data[i*step] >= 0 {
			continue
		}
		for j := i; j < n; j++ {
			*m.At(i, j) = -*m.At(i, j)
		}
	}
}

// Refusal is the error for a diagonal element that came out as the unusable value given.
// Only a value that is not finite can be the fault of the factor itself.
func (m *Matrix[T]) Refusal(n int, pivot float64) error {
	if !num.IsFinite(pivot) && !m.IsFinite(n) {
		return fault.ErrNotFinite
	}
	return fault.ErrNotPositiveDefinite
}

// CheckResult takes the sum of all that the kernels wrote. A finite sum proves
// a finite factor, but finite elements may also have overflowed the sum alone.
func (m *Matrix[T]) CheckResult(n int, sum float64) error {
	if !num.IsFinite(sum) && !m.IsFinite(n) {
		return fault.ErrNotFinite
	}
	return nil
}

// CopyTo copies the triangle of order n ≥ 1 to other storage of the same layout, and
// returns a number that is finite only if the triangle is.
func (m *Matrix[T]) CopyTo(dst *Matrix[T], n int) (sum float64) {
	var op copyArgs[T]
	if m.IsLower() {
		op.srcStep, op.dstStep, op.growth = m.ColStep, dst.ColStep, 1
	} else {
		// Each run starts on the diagonal, one place further right than the last.
		op.srcStep, op.dstStep, op.growth = m.RowStep+1, dst.RowStep+1, -1
	}
	for first, rows := 0, PerCall(n, n); first < n; first += rows {
		from, _ := m.Run(Triangle(n), first)
		to, _ := dst.Run(Triangle(n), first)
		op.src, op.dst = from[:cap(from)], to[:cap(to)]
		sum += op.copyKernel(min(rows, n-first), len(from))
	}
	return sum
}
