package chol

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// How a rank-one kernel's tile is cut to suit the caches and the scheduler.

// sweep is tileKernel for a tile of any size, even an empty one.
func (ps *sweepArgs[T]) sweep(kernel *native.Kernel, t tile.Tile) (sum float64) {
	if t.Left >= t.Right || t.Top >= t.Bottom {
		return 0
	}
	// A small tile at a short stride is neither long work nor crowded in the cache. Its rows
	// must stay together, since each solve starts from w. One Go call more would show in its time.
	if t.Bottom-t.Top <= oneBlock && t.Right-t.Left <= oneBlock && ps.ColStep < 1000/num.SizeOf[T]() {
		if !native.Enabled() {
			return ps.tileGeneric(kernel, t)
		}
		return native.Call(native.Entry[T](kernel), unsafe.Pointer(ps), t.Top, t.Bottom, t.Left, t.Right)
	}
	if ps.IsLower() {
		return ps.sweepInStrips(kernel, t)
	}
	return ps.sweepInBudget(kernel, t)
}

func (ps *sweepArgs[T]) sweepInStrips(kernel *native.Kernel, t tile.Tile) (sum float64) {
	width := ps.stripWidth(kernel, t.Bottom-t.Top)
	strips := (t.Right - t.Left + width - 1) / width
	for i := range strips {
		if kernel == &upwardKernel {
			i = strips - 1 - i // The solve before it left the end of the storage in the cache.
		}
		left := t.Left + i*width
		right := min(left+width, t.Right)
		strip := tile.Of(t.Top, min(t.Bottom, right), left, right)
		if kernel == &upwardKernel && t.Top < left && left < t.Bottom {
			// A rectangle is faster on its own. The waves cut theirs so already.
			sum += ps.tileKernel(kernel, tile.Of(left, strip.Bottom, left, right))
			strip.Bottom = left
		}
		sum += ps.sweepInBudget(kernel, strip)
	}
	return sum
}

// stripWidth is how many rows of a lower factor's storage a kernel walks along at
// once. More hide the latency of w's chain, but at a stride near a multiple of
// 4 KiB they compete for the eight ways of one cache set. That costs little unless
// they are written.
func (ps *sweepArgs[T]) stripWidth(kernel *native.Kernel, rows int) int {
	const ways, slack = 8, 24
	width := 128 / num.SizeOf[T]()
	if period := 4096 * ways / width; (ps.ColStep*num.SizeOf[T]()+slack)%period <= 2*slack {
		if kernel == &solveKernel {
			return 2 * ways
		}
		return ways
	}
	if rows <= schedule.BlockRows {
		return schedule.BlockRows
	}
	return width
}

func (ps *sweepArgs[T]) sweepInBudget(kernel *native.Kernel, t tile.Tile) (sum float64) {
	if int64(t.Bottom-t.Top)*int64(t.Right-t.Left) <= int64(tile.CallBudget) {
		return ps.tileKernel(kernel, t)
	}
	rows := max(tile.Quad, tile.CallBudget/(t.Right-t.Left)&^(tile.Quad-1))
	for t.Top < t.Bottom {
		part := t
		if kernel == &upwardKernel {
			part.Top = max(t.Top, tile.RoundUp(t.Bottom, tile.Quad)-rows)
			t.Bottom = part.Top
		} else {
			part.Bottom = min(t.Bottom, t.Top+rows)
			t.Top = part.Bottom
		}
		sum += ps.tileKernel(kernel, part)
	}
	return sum
}
