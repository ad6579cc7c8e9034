package bundle

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The thresholds of speed. BenchmarkRoutes in calibrate_test.go times each against other
// values, and nothing else changes them.
var (
	// bundleDepth is the number of a bundle's rows that are applied to the others at once. They
	// take half of a first-level cache of 32 KiB. It is a multiple of four.
	bundleDepth = 64

	// slabRows is the number of rows that they are applied to in one call, a multiple of four.
	slabRows = 32

	// slabColumns and transferColumns choose the strides at which a product copies its slab of
	// the factor first, and at which a transfer runs along the vectors. Each is the number of
	// columns that must crowd the cache: 8 do so at multiples of 4 KiB, and 32 at multiples
	// of 1 KiB. 0 turns the route off.
	slabColumns, transferColumns = 8, 32
)

// crowded reports whether that many columns, step elements apart, evict each other from the cache.
func crowded[T num.Float](step, columns int) bool {
	return step > 1 && columns > 0 && tile.Crowded(step*num.SizeOf[T](), columns)
}
