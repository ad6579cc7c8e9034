package rankk

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// What a trapezoid adds to a rank-k change. Its tail is the columns that have no pivots.

// finishTrapezoid goes on from the row at which the whole quads end.
func (c *change[T]) finishTrapezoid(v *Vectors[T], reached int, sum float64) error {
	c.begun = tile.Of(reached, c.rows, reached, c.rows)
	last := c.copyLastRows(reached)
	if reached < c.rows {
		written, ok := c.reflectLastRows(&last, reached)
		if !ok {
			return c.refuse(reached)
		}
		sum += written
	}
	if !c.unweighTail(v) || !num.IsFinite(sum) && !c.isFinite() {
		c.undo(reached)
		return fault.ErrNotFinite
	}
	for i := reached; i < c.rows; i++ {
		copyRow(&c.Matrix, i, &last, i-reached, c.rows, c.cols)
	}
	if c.negative {
		c.negateTails()
		c.MakeDiagonalPositive(c.rows)
	}
	c.writeRest(v)
	return nil
}

// isFinite reports whether the whole trapezoid is free of NaN and Inf.
func (c *change[T]) isFinite() bool {
	whole := tile.Of(0, c.rows, 0, c.cols)
	first, end := c.Runs(whole)
	for i := first; i < end; i++ {
		if piece, _ := c.Run(whole, i); !num.AllFinite(piece) {
			return false
		}
	}
	return true
}

// copyLastRows returns the tail of the rows from top, filled out with zeros to the
// quad that the kernels need.
func (c *change[T]) copyLastRows(top int) (last tile.Matrix[T]) {
	if top == c.rows {
		return last
	}
	stride := tile.PaddedStride[T](c.cols)
	c.lastRows = tile.Resize(c.lastRows, tile.Quad*stride)
	clear(c.lastRows)
	last.View(c.lastRows, stride, false)
	for i := top; i < c.rows; i++ {
		copyRow(&last, i-top, &c.Matrix, i, c.rows, c.cols)
	}
	return last
}

// copyRow copies columns [left, right), which are not empty, of one row.
func copyRow[T num.Float](dst *tile.Matrix[T], to int, src *tile.Matrix[T], from, left, right int) {
	if !dst.IsLower() && !src.IsLower() {
		copy(dst.Data[dst.Index(to, left):], src.Data[src.Index(from, left):src.Index(from, right)])
		return
	}
	for j := left; j < right; j++ {
		*dst.At(to, j) = *src.At(from, j)
	}
}

// reflectLastRows takes the one to three rows from k. The tail starts within their
// four columns of x, so the columns to clear are copied to the spare ones.
func (c *change[T]) reflectLastRows(last *tile.Matrix[T], k int) (sum float64, ok bool) {
	var p pivots[T]
	for i := range c.groups {
		g := &c.groups[i]
		c.viewGroup(&p.reflections, g, k, k)
		y := c.from(g.first, c.spareColumn())
		for at := 0; at < g.count*c.xStep; at += c.xStep {
			clear(y[at:][:tile.Quad])
			copy(y[at:][:c.rows-k], p.x[at:])
		}
		p.begin(y, c.work, c.signs)
		recipes := g.recipes[k/tile.Quad:]
		if !c.findShortQuad(&p, 0, c.rows-k, &recipes[0]) {
			return 0, false
		}
		sum += c.endPivots(&p)
		p.RowStep, p.ColStep, p.saved = last.RowStep, 1, nil
		for left := k; left < c.cols; left = c.chunkEnd(left) {
			p.Data, p.x = last.Data[left:], c.from(g.first, left)
			p.apply(tile.Of(0, tile.Quad, 0, min(c.cols, c.chunkEnd(left))-left), recipes)
		}
	}
	return sum, true
}

// tailPiece returns a vector from a column of the tail to the end of its chunk.
func (c *change[T]) tailPiece(p place[T], left int) []T {
	return c.from(0, left)[p.offset:][:min(c.cols, c.chunkEnd(left))-left]
}

// unweighTail takes the weights out of what is left of the vectors, if that is wanted, and
// reports whether it is finite. A reflection that overflows in the factor's tail spoils the
// vectors too. A sweep by few vectors need not, and shows the overflow in its sum.
func (c *change[T]) unweighTail(v *Vectors[T]) bool {
	for _, p := range c.places {
		if v.Rest == nil {
			p.weight = 1
		}
		for left := c.rows; left < c.cols; left = c.chunkEnd(left) {
			if piece := c.tailPiece(p, left); !tile.ScaleInto(piece, piece, 1/p.weight) {
				return false
			}
		}
	}
	return true
}

func (c *change[T]) writeRest(v *Vectors[T]) {
	if v.Rest == nil {
		return
	}
	for i, p := range c.places {
		for left := c.rows; left < c.cols; left = c.chunkEnd(left) {
			copy(v.Rest[i*v.Ldrest+left-c.rows:], c.tailPiece(p, left))
		}
	}
}

// negateTails does for the tail what MakeDiagonalPositive is about to do.
func (c *change[T]) negateTails() {
	for i := range c.rows {
		if *c.At(i, i) >= 0 {
			continue
		}
		for j := c.rows; j < c.cols; j++ {
			*c.At(i, j) = -*c.At(i, j)
		}
	}
}
