package tile

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
)

// Matrix is a factor seen as R, whichever triangle holds it.
type Matrix[T num.Float] struct {
	Data             []T
	RowStep, ColStep int
}

// View sets each field in place. Go copies a struct with wide loads, which stall
// on the narrow stores that built it, so the hot paths never copy a new one.
func (m *Matrix[T]) View(data []T, stride int, lower bool) {
	m.Data, m.RowStep, m.ColStep = data, stride, 1
	if lower {
		m.RowStep, m.ColStep = 1, stride
	}
}

// Index is the place of R(i, j) in Data.
func (m *Matrix[T]) Index(i, j int) int { return i*m.RowStep + j*m.ColStep }

// At points to R(i, j).
func (m *Matrix[T]) At(i, j int) *T { return &m.Data[i*m.RowStep+j*m.ColStep] }

// IsLower reports whether R's columns are contiguous, and not its rows.
func (m *Matrix[T]) IsLower() bool { return m.ColStep != 1 }

// Runs returns the range of arguments for which Run gives a piece of the tile.
func (m *Matrix[T]) Runs(t Tile) (first, end int) {
	if m.IsLower() {
		return max(t.Left, t.Top), t.Right
	}
	return t.Top, min(t.Bottom, t.Right)
}

// Run returns the contiguous piece of the tile in row i of the storage, and the
// place in that row at which it starts.
func (m *Matrix[T]) Run(t Tile, i int) (piece []T, start int) {
	if m.IsLower() {
		return m.Data[i*m.ColStep+t.Top : i*m.ColStep+min(t.Bottom, i+1)], t.Top
	}
	start = max(t.Left, i)
	return m.Data[i*m.RowStep+start : i*m.RowStep+t.Right], start
}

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
	for i := range n {
		if *m.At(i, i) >= 0 {
			continue
		}
		for j := i; j < n; j++ {
			*m.At(i, j) = -*m.At(i, j)
		}
	}
}

// Refusal is the error for a pivot that came out as the unusable value given.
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
	for first, rows := 0, Triangle(n).runsInBudget(); first < n; first += rows {
		var op copyArgs[T]
		width := op.from(m, Triangle(n), first)
		place, _ := dst.Run(Triangle(n), first)
		op.dst, op.dstStep = place[:cap(place)], max(dst.RowStep, dst.ColStep)
		if op.growth < 0 {
			op.dstStep++
		}
		sum += op.copyKernel(min(rows, n-first), width)
	}
	return sum
}
