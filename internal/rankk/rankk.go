package rankk

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// RankK applies the vectors, all or none, to m: the first rows of a factor of order v.N.
func RankK[T num.Float](m *tile.Matrix[T], rows int, v *Vectors[T], workers int) error {
	if rows == 0 {
		// No weight plays a part, and all of each vector is left.
		idle := *v
		idle.Updates, idle.Downdates = 0, 0
		return atOnce(m, 0, &idle, workers)
	}
	if len(v.Alpha) > rows+vectorsPerPart {
		return inParts(m, rows, v, workers)
	}
	return atOnce(m, rows, v, workers)
}

// atOnce is RankK on a copy of all the vectors.
func atOnce[T num.Float](m *tile.Matrix[T], rows int, v *Vectors[T], workers int) error {
	copiedRows := len(v.Alpha)
	if v.Downdates > 0 {
		copiedRows += rows // for the journal
	}
	c := tile.TakeFor[T, change[T]](&changes, copiedRows, v.N+tile.Padding)
	c.Data, c.RowStep, c.ColStep, c.rows = m.Data, m.RowStep, m.ColStep, rows
	err := c.load(v)
	if err == nil {
		err = c.apply(v, workers)
	}
	c.Data = nil
	tile.Give[T](&changes, c)
	return err
}

func (c *change[T]) apply(v *Vectors[T], workers int) error {
	if c.updates+c.downdates == 0 {
		c.writeRest(v)
		return nil
	}
	if c.negative = false; c.downdates > 0 {
		c.journal.begin(c.rows, c.cols, c.IsLower())
	}
	plan := schedule.Plan{N: c.cols, Lower: c.IsLower(), Workers: workers, Vectors: c.updates + c.downdates}
	if c.rows < c.cols {
		plan.Tail = c.cols - c.rows&^(tile.Quad-1)
	}
	var reached int
	var sum float64
	if (*fewWave[T])(c).pays() {
		reached, sum = (*fewWave[T])(c).run(&plan)
	}
	if reached < c.rows {
		c.makeGroups()
		var written float64
		plan.Top = reached
		reached, written = schedule.RunWave(c, plan)
		if sum += written; reached < c.cols-plan.Tail {
			return c.refuse(reached)
		}
	}
	if c.rows < c.cols {
		return c.finishTrapezoid(v, reached, sum)
	}
	if c.negative {
		c.MakeDiagonalPositive(c.rows)
	}
	return c.CheckResult(c.rows, sum)
}

// undo restores the rows above the given one, and the block that was begun there. Without
// downdates there is no journal, and the only error is an overflow.
func (c *change[T]) undo(reached int) {
	if c.downdates > 0 {
		c.journal.restore(&c.Matrix, tile.Of(0, reached, 0, c.cols))
		c.journal.restore(&c.Matrix, c.begun)
	}
}

// refuse undoes a wave that stopped at the given row, and returns its error.
func (c *change[T]) refuse(reached int) error {
	c.undo(reached)
	if !num.IsFinite(c.refused) && c.updates > 0 {
		return fault.ErrNotFinite
	}
	return c.Refusal(c.rows, c.refused)
}

// pieceEnd is how far from a column one kernel call may go. It stays in a chunk of x,
// and so in the first-level cache, and in one run of the journal.
func (c *change[T]) pieceEnd(column int) int {
	if c.IsLower() {
		return tile.RoundUp(column+1, schedule.BlockRows)
	}
	return c.chunkEnd(column)
}

// view sets p to the block of rows from top and from column left on, for count vectors
// from the first. If saving, it writes the journal of a change that has one.
func (c *change[T]) view(p *blockArgs[T], first, count, top, left int, saving bool) {
	p.Data, p.RowStep, p.ColStep = c.Data[c.Index(top, left):], c.RowStep, c.ColStep
	p.x, p.xStep, p.count, p.saved = c.from(first, left), c.xStep, count, nil
	if c.cols >= tile.UncachedOrder && c.IsLower() {
		p.uncached = 1
	}
	if saving && c.downdates > 0 {
		p.saved, p.savedStep = c.journal.from(top, left), c.journal.step(top)
		p.savedAhead = c.journal.ahead(top)
	}
}

func (c *change[T]) viewGroup(p *blockArgs[T], g *group[T], top, left int) {
	c.view(p, g.first, g.count, top, left, g.first == 0)
	p.v, p.reflectors = c.from(g.first, top), g.reflectors[top/tile.Quad:]
}

// Lead returns the sum of the quads' diagonal blocks, in which any overflow above them
// shows. Updates go first in every row.
func (c *change[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	right := min(t.Right, c.pieceEnd(t.Left))
	var p blockArgs[T]
	for i := range c.groups {
		g := &c.groups[i]
		c.viewGroup(&p, g, t.Top, t.Left)
		p.beginPivots(g.sign)
		reached := c.leadGroup(&p, g.interchanges[t.Top/tile.Quad:], t.Bottom-t.Top, right-t.Left)
		if reached < t.Bottom-t.Top {
			if c.begun = tile.Of(t.Top, t.Bottom, t.Left, right); i == 0 {
				c.begun.Bottom = t.Top + reached
			}
			return 0, false
		}
		sum += c.endPivots(&p)
	}
	t.Left = right
	c.Follow(t)
	return sum, true
}

// leadGroup returns the row that it reached.
func (c *change[T]) leadGroup(p *blockArgs[T], interchanges [][]interchange[T], rows, columns int) int {
	row := 0
	for ; row+tile.Quad <= rows; row += tile.Quad {
		own := &interchanges[row/tile.Quad]
		if !c.pivot(p, row, own) {
			return row
		}
		if beside := tile.Of(row, row+tile.Quad, row+tile.Quad, columns); beside.Left == columns {
			break
		} else if len(*own) == 0 {
			p.reflectKernel(beside)
		} else {
			p.reflectInterchanged(beside, interchanges)
		}
	}
	if rows%tile.Quad != 0 && !c.pivotShort(p, row, rows, &interchanges[row/tile.Quad]) {
		return row
	}
	return rows
}

// pivot finishes a quad's diagonal block, or changes nothing of it.
func (c *change[T]) pivot(p *blockArgs[T], row int, interchanges *[]interchange[T]) (ok bool) {
	*interchanges = (*interchanges)[:0]
	why := p.reflectorKernel(row)
	if why == reflected {
		return true
	}
	c.refused, ok = p.pivotWithCare(row, why, interchanges)
	return ok
}

// pivotShort is pivot for a last quad of fewer than four rows. It works on a copy of
// their block, which the identity fills out.
func (c *change[T]) pivotShort(p *blockArgs[T], row, rows int, interchanges *[]interchange[T]) bool {
	var r quad.Triangle[T]
	r.Read(&p.Matrix, row, rows)
	data, down, across := p.Data, p.RowStep, p.ColStep
	p.View(c.shortBlock[:], tile.Quad, false)
	r.Write(&p.Matrix, row, row+tile.Quad)
	ok := c.pivot(p, row, interchanges)
	r.Read(&p.Matrix, row, row+tile.Quad)
	p.Data, p.RowStep, p.ColStep = data, down, across
	r.Write(&p.Matrix, row, rows)
	return ok
}

func (c *change[T]) endPivots(p *blockArgs[T]) (sum float64) {
	if !(p.scalars[leastSlot] >= 0) {
		c.negative = true
	}
	return float64(p.scalars[sumSlot])
}

// Follow returns 0: see Lead.
func (c *change[T]) Follow(t tile.Tile) float64 {
	if t.Left >= t.Right {
		return 0
	}
	var p blockArgs[T]
	for top := t.Top; top < t.Bottom; top += schedule.BlockRows {
		rows := min(schedule.BlockRows, t.Bottom-top)
		for left, right := t.Left, 0; left < t.Right; left = right {
			right = min(t.Right, c.pieceEnd(left))
			for i := range c.groups {
				g := &c.groups[i]
				c.viewGroup(&p, g, top, left)
				p.follow(tile.Of(0, rows, 0, right-left), g.interchanges[top/tile.Quad:])
			}
		}
	}
	return 0
}

// follow applies the first quads of a block, whose pivots are known.
func (p *blockArgs[T]) follow(t tile.Tile, interchanges [][]interchange[T]) {
	for _, own := range interchanges[:t.Bottom/tile.Quad] {
		if len(own) > 0 {
			p.reflectInterchanged(t, interchanges)
			return
		}
	}
	p.reflectKernel(t)
}
