package tile

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

var scanKernel native.Kernel

//nolint:unused // Used by the assembly.
type matrixLayout Matrix[float64]

// Scan reads rows [top, bottom) of the triangle of order n, and returns a number that
// is finite only if they are.
func (m *Matrix[T]) Scan(top, bottom, n int) (sum float64) {
	if top == bottom {
		return 0
	}
	if !native.Enabled() {
		return scanGeneric(m, Of(top, bottom, top, n))
	}
	first, end, right := top, bottom, n
	if m.IsLower() {
		end, right = n, bottom
	}
	for first < end {
		last := first + PerCall(end-first, right-top)
		sum += native.Call(native.Entry[T](&scanKernel), unsafe.Pointer(m), first, last, top, right)
		first = last
	}
	return sum
}

func scanGeneric[T num.Float](m *Matrix[T], t Tile) float64 {
	var sum T
	for i, end := m.Runs(t); i < end; i++ {
		piece, _ := m.Run(t, i)
		for _, r := range piece {
			sum += r
		}
	}
	return float64(sum)
}
