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
	rows, columns := t.Bottom-t.Top, t.Right-t.Left
	switch {
	case rows <= 0 || columns <= 0:
		return 0
	case ps.IsLower() && columns > tile.CacheWays:
		return ps.sweepInStrips(kernel, t)
	case tile.PerCall(rows, columns) < rows:
		return ps.sweepInBudget(kernel, t)
	}
	return ps.tileKernel(kernel, t)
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
		sum += ps.sweepInBudget(kernel, tile.Of(t.Top, min(t.Bottom, right), left, right))
	}
	return sum
}

// stripWidth is how many rows of a lower factor's storage a kernel walks along at once.
// More hide the latency of the running vector's chain, unless they crowd each other out of
// the cache. That costs little in a solve, which writes none of them.
func (ps *sweepArgs[T]) stripWidth(kernel *native.Kernel) int {
	width := schedule.BlockRows
	for width > tile.CacheWays && tile.Crowded(ps.ColStep*num.SizeOf[T](), width) {
		width /= 2
	}
	if kernel == &solveKernel {
		return max(width, 2*tile.CacheWays)
	}
	return width
}

// sweepInBudget takes as many rows in each call as the Go runtime can wait for.
func (ps *sweepArgs[T]) sweepInBudget(kernel *native.Kernel, t tile.Tile) (sum float64) {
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
