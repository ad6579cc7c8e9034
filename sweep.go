package chol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// How a rank-one kernel's tile is cut to suit the caches and the Go runtime. A solve that
// is cut must work in w itself, since each of its calls starts from w.

// rowsOf is the part of the tile in rows [top, bottom).
func rowsOf(t tile.Tile, top, bottom int) tile.Tile {
	return tile.Of(top, bottom, max(t.Left, top), t.Right)
}

// sweep is tileKernel for a tile of any size, even an empty one.
func (ps *sweepArgs[T]) sweep(kernel *native.Kernel, t tile.Tile) float64 {
	switch {
	case t.Top >= t.Bottom || t.Left >= t.Right:
		return 0
	case ps.fitsOneCall(t):
		return ps.tileKernel(kernel, t)
	case ps.IsLower():
		return ps.sweepInStrips(kernel, t)
	}
	return ps.sweepInBudget(kernel, t)
}

// fitsOneCall reports whether the tile is within the call budget. A lower factor's must also
// be small, and not crowded in the cache.
func (ps *sweepArgs[T]) fitsOneCall(t tile.Tile) bool {
	rows, columns := t.Bottom-t.Top, t.Right-t.Left
	if ps.IsLower() && (columns > 2*schedule.BlockRows || ps.ColStep*num.SizeOf[T]() >= 1000) {
		return false
	}
	return tile.PerCall(rows, columns) == rows
}

// sweepInStrips takes a tile of a lower factor a few of its columns at a time.
func (ps *sweepArgs[T]) sweepInStrips(kernel *native.Kernel, t tile.Tile) (sum float64) {
	width := ps.stripWidth(kernel)
	strips := (t.Right - t.Left + width - 1) / width
	for i := range strips {
		if runsUpwards(kernel) {
			i = strips - 1 - i // The solve before it left the end of the storage in the cache.
		}
		left := t.Left + i*width
		right := min(left+width, t.Right)

		// The rectangle above the strip's diagonal is faster on its own.
		cut := min(left, t.Bottom)
		first, second := tile.Of(t.Top, cut, left, right), tile.Of(cut, min(right, t.Bottom), left, right)
		if runsUpwards(kernel) {
			first, second = second, first
		}
		sum += ps.sweepInBudget(kernel, first)
		sum += ps.sweepInBudget(kernel, second)
	}
	return sum
}

// stripWidth is how many rows of a lower factor's storage a kernel may walk along at once.
// More hide the latency of the running vector's chain, unless they crowd each other out of the cache.
func (ps *sweepArgs[T]) stripWidth(kernel *native.Kernel) int {
	width, stride, leeway := schedule.BlockRows, ps.ColStep*num.SizeOf[T](), 1
	if kernel == &solveKernel || kernel == &changeSolveKernel {
		leeway = 2 // Rows that are only read may fill a set of the cache, if they do not overflow it.
	}
	for width > tile.CacheWays && tile.Crowded(stride, width/leeway) {
		width /= 2
	}
	return width
}

// sweepInBudget takes as many rows in each call as the Go runtime can wait for.
func (ps *sweepArgs[T]) sweepInBudget(kernel *native.Kernel, t tile.Tile) (sum float64) {
	if t.Top == t.Bottom {
		return 0
	}
	rows := tile.RoundUp(tile.PerCall(t.Bottom-t.Top, t.Right-t.Left), tile.Quad)
	for top, bottom := t.Top, tile.RoundUp(t.Bottom, tile.Quad); top < bottom; {
		if runsUpwards(kernel) {
			sum += ps.tileKernel(kernel, rowsOf(t, max(top, bottom-rows), min(bottom, t.Bottom)))
			bottom -= rows
		} else {
			sum += ps.tileKernel(kernel, rowsOf(t, top, min(top+rows, t.Bottom)))
			top += rows
		}
	}
	return sum
}
