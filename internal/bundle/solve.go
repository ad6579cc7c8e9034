package bundle

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites the k columns of v with R⁻ᵀv if forward, and then with R⁻¹v if
// backward. R has order n, and finite reciprocals of its diagonal. v is written last,
// and only if the result is finite.
func Solve[T num.Float](r *tile.Matrix[T], n int, v *tile.Matrix[T], k int, forward, backward bool) error {
	margin := max(0, tile.Quad-n) // A quad must fit from either end.
	b := takeBundles[T](n+2*margin, k, 0)
	defer b.release()
	for left := 0; left < k; left += b.width {
		columns, first := min(b.width, k-left), b.start(left)+margin*b.width
		if margin > 0 || columns < b.width {
			b.clearRows(b.start(left), 0, b.height)
		}
		b.transfer(&bundleKernel, v, tile.Of(0, n, left, left+columns), first)
		last := first + (n-1)*b.width
		if forward {
			b.forward(r, 0, n, first, columns)
		}
		if backward {
			b.backward(r, n, last, columns)
			last = first
		}
		// NaN and Inf spread to every later row, even through a multiplier of 0.
		if row := b.data[last:][:columns]; !tile.ScaleInto(row, row, 1) {
			return fault.ErrNotFinite
		}
	}
	for left := 0; left < k; left += b.width {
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

// backward solves with R, which is a lower triangle when seen from its far corner.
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
	aim := func(row, top int) {
		c.at, c.xAt, c.yAt, c.depth = corner+c.Index(row, top), first+top*c.step, first+row*c.step, row-top
	}
	c.sign = -1
	for top, row := 0, 0; top < n; top = row {
		c.substitutes = 1
		for row < min(n, top+bundleDepth) {
			size := (n-row-1)%tile.Quad + 1
			c.readTriangle(corner+c.Index(row, row), size)
			aim(row, top)
			c.combineKernel(tile.Quad)
			row += size
		}
		c.substitutes = 0
		for below := row; below < n; below += slabRows {
			aim(below, top)
			c.depth = row - top
			b.combine(c, min(slabRows, n-below))
		}
	}
}

// combine runs the kernel on a slab of M. Where its columns lie a multiple of 4 KiB
// apart they evict each other from the cache between uses, so it works from a copy.
func (b *bundles[T]) combine(c *combineArgs[T], rows int) {
	const period, slack = 4096, 8
	stride := max(c.ColStep, -c.ColStep)
	if stride == 1 || (stride*num.SizeOf[T]()+slack)%period > 2*slack {
		c.combineKernel(rows)
		return
	}
	b.slab = tile.Resize(b.slab, (bundleDepth+tile.Quad)*slabRows)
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

// readTriangle takes the diagonal block of M at Data[at], filled out with the identity.
func (c *combineArgs[T]) readTriangle(at, size int) {
	t, m, down, across := &c.triangle, c.Data, c.RowStep, c.ColStep
	if size == tile.Quad {
		b, c, d := at+down, at+2*down, at+3*down
		t.Set(1/m[at], m[b], 1/m[b+across], m[c], m[c+across], 1/m[c+2*across], m[d], m[d+across], m[d+2*across], 1/m[d+3*across])
		return
	}
	*t = quad.Identity[T]()
	for i := range size {
		for j := range i {
			t[quad.Index(j, i)] = m[at+i*down+j*across]
		}
		t[quad.Index(i, i)] = 1 / m[at+i*(down+across)]
	}
}
