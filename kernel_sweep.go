package chol

// How a rank-one kernel's tile is cut to suit the caches and the scheduler.

// callBudget bounds the elements in one assembly call, which cannot be preempted,
// to some 30 µs of work from main memory. Only tests change it, and never to less
// than a block of pivots needs, since solveKernel reads w only in its first rows.
var callBudget = 1 << 15

// sweep is tileKernel for a tile of any size, even an empty one.
func (ps *pass[T]) sweep(kernel int, t tile) (sum float64) {
	if t.left >= t.right || t.top >= t.bottom {
		return 0
	}
	// A small tile at a short stride is neither long work nor crowded in the cache.
	if t.bottom-t.top <= oneBlock && t.right-t.left <= oneBlock && ps.colStep < 1000/sizeOf[T]() {
		return ps.tileKernel(kernel, t)
	}
	if !ps.isLower() {
		return ps.sweepInBudget(kernel, t)
	}
	width := ps.stripWidth(t.bottom - t.top)
	strips := (t.right - t.left + width - 1) / width
	for i := range strips {
		if kernel == upwardKernel {
			i = strips - 1 - i // The solve before it left the end of the storage in the cache.
		}
		left := t.left + i*width
		right := min(left+width, t.right)
		sum += ps.sweepInBudget(kernel, tile{t.top, min(t.bottom, right), left, right})
	}
	return sum
}

// stripWidth is how many rows of a lower factor's storage a kernel walks along at
// once. More hide the latency of w's chain, but at a stride near a multiple of
// 4 KiB they compete for the eight ways of one cache set, at ten times the cost.
func (m *matrix[T]) stripWidth(rows int) int {
	const ways, slack = 8, 24
	width := 128 / sizeOf[T]()
	if period := 4096 * ways / width; (m.colStep*sizeOf[T]()+slack)%period <= 2*slack {
		return ways
	}
	if rows <= blockRows {
		return blockRows
	}
	return width
}

func (ps *pass[T]) sweepInBudget(kernel int, t tile) (sum float64) {
	if int64(t.bottom-t.top)*int64(t.right-t.left) <= int64(callBudget) {
		return ps.tileKernel(kernel, t)
	}
	rows := max(quad, callBudget/(t.right-t.left)&^(quad-1))
	for t.top < t.bottom {
		part := t
		if kernel == upwardKernel {
			part.top = max(t.top, roundUp(t.bottom, quad)-rows)
			t.bottom = part.top
		} else {
			part.bottom = min(t.bottom, t.top+rows)
			t.top = part.bottom
		}
		sum += ps.tileKernel(kernel, part)
	}
	return sum
}
