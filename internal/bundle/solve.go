package bundle

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites the k columns of v with R⁻ᵀv if forward, and then with R⁻¹v if
// backward. v's columns are contiguous. R has order n, and finite reciprocals of its diagonal.
// v is written last, and only if the result is finite.
func Solve[T num.Float](r *tile.Matrix[T], n int, v *tile.Matrix[T], k int, forward, backward bool) error {
	margin := max(0, tile.Quad-n) // A quad must fit from either end.
	b := takeBundles[T](n+2*margin, k, 0)
	defer b.release()
	left := 0
	for ; left < k; left += b.width {
		columns := min(b.width, k-left)
		first := b.start(left) + margin*b.width
		last := first + (n-1)*b.width
		if margin > 0 || columns < b.width {
			b.clearRows(b.start(left), 0, b.height)
		}
		b.transfer(&bundleKernel, v, tile.Of(0, n, left, left+columns), first)
		solvedLast := last
		if forward {
			b.forward(r, 0, n, first, columns)
		}
		if backward {
			b.backward(r, n, last, columns)
			solvedLast = first
		}
		// NaN and Inf spread to every later row, even through a multiplier of 0.
		row := b.data[solvedLast:][:columns]
		if !tile.ScaleInto(row, row, 1) {
			return fault.ErrNotFinite
		}
	}
	// The last bundle goes back first, while it is still in the cache.
	for left > 0 {
		left -= b.width
		b.transfer(&unbundleKernel, v, tile.Of(0, n, left, min(k, left+b.width)), b.start(left)+margin*b.width)
	}
	return nil
}

// forward solves with rows and columns [top, n) of Rᵀ, in the rows from data[first].
func (b *bundles[T]) forward(r *tile.Matrix[T], top, n, first, columns int) {
	var c combineArgs[T]
	c.Data, c.at, c.RowStep, c.ColStep = r.Data, r.Index(top, top), r.ColStep, r.RowStep
	c.x, c.xAt, c.step, c.columns = b.data, first, b.width, columns
	b.substitute(&c, n-top)
}

// backward solves with R, in the rows that end at data[last]. R is a lower triangle when its
// rows and columns are counted from the last.
func (b *bundles[T]) backward(r *tile.Matrix[T], n, last, columns int) {
	var c combineArgs[T]
	c.Data, c.at, c.RowStep, c.ColStep = r.Data, r.Index(n-1, n-1), -r.RowStep, -r.ColStep
	c.x, c.xAt, c.step, c.columns = b.data, last, -b.width, columns
	b.substitute(&c, n)
}

// substitute overwrites x with M⁻¹x, for the lower triangle M of order n. The rows
// that make no whole quad come first, where they have nothing to their left.
func (b *bundles[T]) substitute(c *combineArgs[T], n int) {
	corner, first := c.at, c.xAt
	// aim sets the kernel to y's given row, and to x's rows [top, bottom).
	aim := func(row, top, bottom int) {
		c.at, c.xAt, c.yAt, c.depth = corner+c.Index(row, top), first+top*c.step, first+row*c.step, bottom-top
	}
	c.sign = -1
	row := n % tile.Quad
	if row > 0 {
		b.substituteShort(c, row)
	}
	for top := 0; row < n; top = row {
		bottom := min(n, row+bundleDepth)
		aim(row, top, row)
		c.substitutes = tile.Quad
		c.combineKernel(bottom - row)
		c.substitutes = 0
		for below := bottom; below < n; below += slabRows {
			aim(below, top, bottom)
			b.combine(c, min(slabRows, n-below))
		}
		row = bottom
	}
}

// substituteShort is substitute for fewer rows than a quad. It fills M out with the identity,
// which leaves the quad's other rows of x as they are.
func (b *bundles[T]) substituteShort(c *combineArgs[T], rows int) {
	data, down, across := c.Data, c.RowStep, c.ColStep
	b.short = [len(b.short)]T{0: 1, 5: 1, 10: 1, 15: 1}
	for i := range rows {
		for j := range i + 1 {
			b.short[i*tile.Quad+j] = data[c.at+i*down+j*across]
		}
	}
	c.Data, c.RowStep, c.ColStep = b.short[:], tile.Quad, 1
	c.at, c.yAt, c.depth, c.substitutes = 0, c.xAt, 0, tile.Quad
	c.combineKernel(tile.Quad)
	c.Data, c.RowStep, c.ColStep = data, down, across
}

// combine runs the kernel on a slab: the given rows of M, in its depth columns. Where those
// columns would evict each other from the cache between uses, it works from a copy.
func (b *bundles[T]) combine(c *combineArgs[T], rows int) {
	stride := max(c.ColStep, -c.ColStep)
	if !crowded[T](stride, slabColumns) {
		c.combineKernel(rows)
		return
	}
	// The copy keeps the order of the factor's memory, so a backward solve starts at its far end.
	b.slab = tile.Resize(b.slab, c.depth*slabRows)
	copied := *c
	copied.Data, copied.at, copied.ColStep = b.slab, 0, c.RowStep*slabRows
	start := c.at
	if c.RowStep < 0 {
		start, copied.at = start+c.Index(rows-1, c.depth-1), -copied.Index(rows-1, c.depth-1)
	}
	var op transferArgs[T]
	op.Data, op.RowStep, op.ColStep, op.x, op.xStep = c.Data[start:], stride, 1, b.slab, slabRows
	op.transferKernel(&bundleKernel, c.depth, rows)
	copied.combineKernel(rows)
}
