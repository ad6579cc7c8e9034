package tile

import (
	"unsafe"

	"github.com/chol/chol/internal/num"
)

const (
	// LineBytes is the size of a cache line.
	LineBytes = 64

	// Padding is room after a vector for kernels that finish a whole register.
	Padding = 32
)

// RoundUp returns the least multiple of powerOfTwo that is at least n.
func RoundUp(n, powerOfTwo int) int { return (n + powerOfTwo - 1) &^ (powerOfTwo - 1) }

// PaddedStride is a whole and odd number of cache lines, so that rows are aligned
// and the same column of different rows falls in different cache sets.
func PaddedStride[T num.Float](n int) int {
	perLine := LineBytes / num.SizeOf[T]()
	return RoundUp(n, perLine) | perLine
}

// MakeAligned returns n zeros that start on a cache line.
func MakeAligned[T num.Float](n int) []T {
	data := make([]T, n+LineBytes/num.SizeOf[T]())
	skip := int(-uintptr(unsafe.Pointer(&data[0]))%LineBytes) / num.SizeOf[T]()
	return data[skip : skip+n : skip+n]
}

// Resize returns n aligned elements of any value, in buffer if it has the room.
func Resize[T num.Float](buffer []T, n int) []T {
	if cap(buffer) < n {
		return MakeAligned[T](n + n/4)[:n]
	}
	return buffer[:n]
}

// Overlap reports whether two slices, neither empty, share memory. Their types may differ.
func Overlap[A, B any](a []A, b []B) bool {
	startA, startB := uintptr(unsafe.Pointer(&a[0])), uintptr(unsafe.Pointer(&b[0]))
	return startA < startB+uintptr(len(b))*unsafe.Sizeof(b[0]) && startB < startA+uintptr(len(a))*unsafe.Sizeof(a[0])
}
