package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A change by Householder reflections, hyperbolic ones for downdates.
//
// Take one quad, and one group of k vectors with the sign s. Let R be the quad's 4×4 diagonal
// block, and Y the k×4 part of the vectors in the same columns. With P = Y·R⁻¹, the new block
// must satisfy
//
//	UᵀU = RᵀR + s·YᵀY = Rᵀ(I + s·PᵀP)R
//
// So U = C·R, where C is the Cholesky factor of I + s·PᵀP. A column further right has four
// elements r in the quad, and k elements x in the vectors. It must keep its product with the
// first four columns, so its new elements u satisfy Cᵀu = r + s·Pᵀx. The four reflections that
// clear Y do just that, and they also reduce x:
//
//	u = r + (Gᵀx − Tᵀr)        G = s·P·C⁻¹        T = I − C⁻¹
//	x −= V·(u + r)             V = P·(I + C)⁻¹
//
// This is the direct form. It costs two FMAs for each element and vector, and the four rows do
// not wait for each other. The gain in brackets is added with one rounding, so that small
// changes do not drift. As in Algorithm C, x is reduced with the new rows.
//
// The direct form multiplies by C⁻¹, which magnifies rounding errors by ‖C⁻¹‖. That is at most 1
// in an update. A downdate takes the form only if det C > 1/4, and since no singular value of
// its C is above 1, ‖C⁻¹‖ is then below 4. Every other quad, and any whose C cannot be found
// accurately from PᵀP, takes its reflections in turn: see in_turn.go.

// A record holds one quad's reflections for one group, as the kernels read them. It opens
// with the triangle T, packed. Then comes, for each vector, its row of G and its row of V.
// For reflections in turn, the triangle is another, κ follows it, and G is V.
const (
	recordKappa  = quad.TriangleSize
	recordHead   = 16 // a whole number of cache lines
	recordVector = 2 * tile.Quad

	// The kernel that writes a record takes the vectors a register at a time, so it may run
	// on by a register less one vector. The next record has not been written yet.
	widestRegister = 16
	recordOverrun  = widestRegister * recordVector
)

func recordSize(vectors int) int { return recordHead + vectors*recordVector }

// A recipe says what a quad needs besides its record.
type recipe[T num.Float] struct {
	interchanges []interchange[T] // These come before the reflections.
	inTurn       bool             // The record is not in the direct form.
}

func (r *recipe[T]) isPlain() bool { return len(r.interchanges) == 0 && !r.inTurn }

// A group is vectors of one sign that share each reflection.
type group[T num.Float] struct {
	first, count int
	sign         T
	records      []T         // one for each quad
	recipes      []recipe[T] // likewise
}

// reflectionMemory is the part of a change that only reflections use.
type reflectionMemory[T num.Float] struct {
	groups  []group[T]
	records []T
	recipes []recipe[T]
	solved  []T // for pivots.solved

	// shortBlock has room, at a stride of four, for any one diagonal block of a block's quads.
	shortBlock [schedule.BlockRows * (tile.Quad + 1)]T
}

// makeGroups cuts the updates, and then the downdates, into groups of nearly equal size.
func (c *change[T]) makeGroups() {
	c.groups = c.groups[:0]
	first := 0
	for i, vectors := range [2]int{c.updates, c.downdates} {
		for parts := (vectors + groupLimit - 1) / groupLimit; parts > 0; parts-- {
			count := vectors / parts
			c.groups = append(c.groups, group[T]{first: first, count: count, sign: T(1 - 2*i)})
			first, vectors = first+count, vectors-count
		}
	}
	quads, groups := tile.RoundUp(c.rows, tile.Quad)/tile.Quad, len(c.groups)
	if len(c.recipes) < quads*groups {
		c.recipes = make([]recipe[T], quads*groups)
	}
	c.solved = tile.Resize(c.solved, tile.Quad*solvedLine)
	c.records = tile.Resize(c.records, quads*(groups*recordHead+first*recordVector)+groups*recordOverrun)
	records := c.records
	for i := range c.groups {
		g := &c.groups[i]
		g.records, g.recipes = records, c.recipes[i*quads:][:quads]
		records = records[quads*recordSize(g.count)+recordOverrun:]
	}
}

// viewGroup sets r to a group's block. The first group to meet a tile saves it.
func (c *change[T]) viewGroup(r *reflections[T], g *group[T], top, left int) {
	c.view(&r.block, g.first, g.count, top, left, g.first == 0)
	r.records = g.records[top/tile.Quad*recordSize(g.count):]
}

// Lead returns the sum of the quads' diagonal blocks, in which any overflow above them
// shows. Updates go first in every row.
func (c *change[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	right := min(t.Right, c.pieceEnd(t.Left))
	var p pivots[T]
	for i := range c.groups {
		g := &c.groups[i]
		c.viewGroup(&p.reflections, g, t.Top, t.Left)
		p.begin(p.x, c.solved, g.sign)
		reached := c.leadGroup(&p, g.recipes[t.Top/tile.Quad:], t.Bottom-t.Top, right-t.Left)
		if reached < t.Bottom-t.Top {
			c.begun = tile.Of(t.Top, t.Bottom, t.Left, right)
			if i == 0 {
				c.begun.Bottom = t.Top + reached // The rows below are not saved yet.
			}
			return 0, false
		}
		sum += c.endPivots(&p)
	}
	t.Left = right
	c.Follow(t)
	return sum, true
}

// leadGroup takes the given rows and columns from the diagonal, and returns the row that it reached.
func (c *change[T]) leadGroup(p *pivots[T], recipes []recipe[T], rows, columns int) int {
	row := 0
	for ; row+tile.Quad <= rows; row += tile.Quad {
		if !c.findQuad(p, row, &recipes[row/tile.Quad]) {
			return row
		}
		if row+tile.Quad < columns {
			p.apply(tile.Of(row, row+tile.Quad, row+tile.Quad, columns), recipes)
		}
	}
	if row < rows && !c.findShortQuad(p, row, rows, &recipes[row/tile.Quad]) {
		return row
	}
	return rows
}

// findQuad writes a quad's record and finishes its diagonal block, or changes nothing of R.
func (c *change[T]) findQuad(p *pivots[T], row int, recipe *recipe[T]) (ok bool) {
	recipe.interchanges, recipe.inTurn = recipe.interchanges[:0], false
	why := p.reflectorKernel(row)
	if why == reflected {
		return true
	}
	c.refused, ok = p.findWithCare(row, why, recipe)
	return ok
}

// findShortQuad is findQuad for a last quad of fewer than four rows. It works on a copy of
// their block, which the identity fills out.
func (c *change[T]) findShortQuad(p *pivots[T], row, rows int, recipe *recipe[T]) bool {
	var r quad.Triangle[T]
	r.Read(&p.Matrix, row, rows)
	data, down, across := p.Data, p.RowStep, p.ColStep
	p.View(c.shortBlock[:], tile.Quad, false)
	r.Write(&p.Matrix, row, row+tile.Quad)
	ok := c.findQuad(p, row, recipe)
	r.Read(&p.Matrix, row, row+tile.Quad)
	p.Data, p.RowStep, p.ColStep = data, down, across
	r.Write(&p.Matrix, row, rows)
	return ok
}

func (c *change[T]) endPivots(p *pivots[T]) (sum float64) {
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
	var r reflections[T]
	for top := t.Top; top < t.Bottom; top += schedule.BlockRows {
		rows := min(schedule.BlockRows, t.Bottom-top)
		for left, right := t.Left, 0; left < t.Right; left = right {
			right = min(t.Right, c.pieceEnd(left))
			for i := range c.groups {
				g := &c.groups[i]
				c.viewGroup(&r, g, top, left)
				r.apply(tile.Of(0, rows, 0, right-left), g.recipes[top/tile.Quad:])
			}
		}
	}
	return 0
}

// apply applies the reflections of the tile's quads, which are known, to its columns.
func (r *reflections[T]) apply(t tile.Tile, recipes []recipe[T]) {
	for i := t.Top / tile.Quad; i < t.Bottom/tile.Quad; i++ {
		if !recipes[i].isPlain() {
			r.applyByQuads(t, recipes)
			return
		}
	}
	r.reflectKernel(t, false)
}

func (r *reflections[T]) applyByQuads(t tile.Tile, recipes []recipe[T]) {
	saved := r.saved
	for row := t.Top; row < t.Bottom; row += tile.Quad {
		four, recipe := tile.Of(row, row+tile.Quad, t.Left, t.Right), &recipes[row/tile.Quad]
		if len(recipe.interchanges) > 0 {
			r.save(four) // The interchanges would leave nothing for the kernel to save.
			r.saved = nil
			r.interchange(four, recipe.interchanges)
		}
		r.reflectKernel(four, recipe.inTurn)
		r.saved = saved
	}
}
