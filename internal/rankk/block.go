package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A block is what every kernel sees: a block of rows of R from some column on, with some
// vectors and the journal from the same column. The kernels count rows and columns from there.
// Each kind of kernel has a state of its own that starts with this one.
type block[T num.Float] struct {
	tile.Matrix[T]
	x            []T
	xStep, count int // the distance between the vectors, and their number, at least 1

	// saved is the journal, or nil to keep no copy. It starts at the same place in a cache
	// line as x.
	saved      []T
	savedStep  int // the room that each row takes there
	savedAhead int // how far on to prefetch it

	uncached int // not 0 for a large lower factor, whose next block is then prefetched

	// The assembly keeps here what it has no registers for. Go does not touch it.
	spill spill
}

// A spill is integers that the assembly puts aside.
type spill struct {
	row, bottom, left, right int // the kernel's arguments
	journalGap               int // see AIM_JOURNAL
}

// pieceEnd is how far from a column one kernel call may go. It stays in a chunk of x, and so
// in the first-level cache and within the budget of a call, and in one panel of the journal.
func (c *change[T]) pieceEnd(column int) int {
	if c.IsLower() {
		return tile.RoundUp(column+1, schedule.BlockRows)
	}
	return c.chunkEnd(column)
}

// view sets b to the block of rows from top and from column left on, for count vectors
// from the first. If saving, the kernels write the journal of a change that has one.
func (c *change[T]) view(b *block[T], first, count, top, left int, saving bool) {
	b.Data, b.RowStep, b.ColStep = c.Data[c.Index(top, left):], c.RowStep, c.ColStep
	b.x, b.xStep, b.count, b.saved = c.from(first, left), c.xStep, count, nil
	if c.cols >= tile.UncachedOrder && c.IsLower() {
		b.uncached = 1
	}
	if saving && c.downdates > 0 {
		at, step := c.journal.locate(top, left)
		b.saved, b.savedStep, b.savedAhead = c.journal.data[at:], step, c.journal.ahead
	}
}
