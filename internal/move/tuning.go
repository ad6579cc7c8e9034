package move

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The thresholds of speed. BenchmarkRoutes in calibrate_test.go times each route against its
// absence, and these values are where its gains fall to 1 on an AMD Zen 3 with AVX2. Only
// tests and benchmarks change them.
var (
	// MostPlainAppend is the largest order at which Insert solves for the new column by a
	// plain loop, and not by the kernels. It is at most PlainAppendRoom.
	MostPlainAppend = ByLayout{Upper: 12, Lower: 16}

	// mostSmallOrder is the largest order at which a move starts with the small kernel, which
	// reads and reorders the rows that are not rotated, all in one call. The call budget
	// allows it no more than 192.
	mostSmallOrder = ByLayout{Upper: 192, Lower: 128}

	// mostSmallDescent and mostSmallAscent are the most elements that the small kernel also
	// rotates, one by one. It leaves more than that to the passes.
	mostSmallDescent = 480
	mostSmallAscent  = 170
)

// PlainAppendRoom is the length of the array that Insert's plain loop solves in.
const PlainAppendRoom = 16

// ByLayout is a threshold that differs between upper and lower factors.
type ByLayout struct{ Upper, Lower int }

// For returns the threshold of one layout.
func (b *ByLayout) For(lower bool) *int {
	if lower {
		return &b.Lower
	}
	return &b.Upper
}

// solveRows is the number of rows whose rotations a descent finds at once, in Go. Fewer
// make more calls to the kernel, and more make the solve longer.
const solveRows = 8

// stripWidth is how many columns of a factor of order n are taken at once. In an upper
// factor that is all of them. In a lower one each column is a row of the storage, so a strip
// must be narrow enough for the cache to hold a line of each.
func stripWidth[T num.Float](r *tile.Matrix[T], n int) int {
	strideBytes := r.ColStep * num.SizeOf[T]()
	switch {
	case !r.IsLower():
		return n
	case tile.Crowded(strideBytes, 8):
		return 8
	case tile.Crowded(strideBytes, 16):
		return 16
	}
	return 32
}
