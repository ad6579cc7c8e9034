package rankk

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A change is the pooled state of one call.
type change[T num.Float] struct {
	tile.Matrix[T]
	rows, cols         int
	updates, downdates int // the number of vectors of each sign
	chunks[T]              // the copy of X

	negative bool       // some diagonal element is negative
	refused  float64    // the pivot that stopped the wave
	journal  journal[T] // only a change with downdates keeps one
	begun    tile.Tile  // what the journal holds of the block that was refused

	reflectionMemory[T]
	fewMemory[T]
	lastRows []T // see copyLastRows
}

var changes tile.Pools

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
	c.Data, c.RowStep, c.ColStep = m.Data, m.RowStep, m.ColStep
	c.rows, c.cols, c.updates, c.downdates = rows, v.N, v.Updates, v.Downdates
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
	c.negative = false
	if c.downdates > 0 {
		c.journal.begin(c.rows, c.cols, c.chunkEnd(0), c.IsLower())
	}
	plan := schedule.Plan{N: c.cols, Lower: c.IsLower(), Workers: workers, Vectors: c.updates + c.downdates}
	if c.rows < c.cols {
		// The waves take whole quads, and finishTrapezoid the rows that are left.
		plan.Tail = c.cols - c.rows&^(tile.Quad-1)
	}
	var reached int
	var sum float64
	if plan.Vectors <= mostSwept {
		reached, sum = (*fewWave[T])(c).run(&plan)
	}
	if reached < c.rows {
		c.makeGroups()
		var written float64
		plan.Top = reached
		reached, written = schedule.RunWave(c, plan)
		if reached < c.cols-plan.Tail {
			return c.refuse(reached)
		}
		sum += written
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
