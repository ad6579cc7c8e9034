package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A change by Householder reflections, hyperbolic ones for downdates.
//
// Take one quad, and one group of k vectors whose signs are the diagonal of S. Let R be the
// quad's 4×4 diagonal block, and Y the k×4 part of the vectors in the same columns. With
// P = Y·R⁻¹, the new block must satisfy
//
//	UᵀU = RᵀR + YᵀSY = Rᵀ(I + PᵀSP)R
//
// So U = C·R, where C is the Cholesky factor of I + PᵀSP. A column further right has four
// elements r in the quad, and k elements x in the vectors. It must keep its product with the
// first four columns, so its new elements u satisfy Cᵀu = r + PᵀSx. The four reflections that
// clear Y do just that, and they also reduce x:
//
//	u = r + (Gᵀx − Tᵀr)        G = S·P·C⁻¹        T = I − C⁻¹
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
//
// A group with both signs takes the form if the squares of P add up to less than 3, and
// det C > 1/1.8. Again ‖C⁻¹‖ is then below 4. For if an eigenvalue of CᵀC were below 1/16, the
// downdates would hold over 15/16 of those squares, the other three eigenvalues would average
// under 1 + (3 − 15/16)/3 = 27/16, and det CᵀC would be under (27/16)³/16 < 1/1.8². Any other
// quad is split: it takes the group's updates, and then its downdates, as two groups.

// A record holds one quad's reflections for one group, as the kernels read them. It opens
// with the triangle T, packed. Then comes, for each vector, its row of G and its row of V.
// For reflections in turn, the triangle is another, κ follows it, and G is not used.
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

// A method says how one record is applied.
type method[T num.Float] struct {
	interchanges []interchange[T] // These come before the reflections.
	inTurn       bool             // The record is not in the direct form.
}

// A recipe says what a quad needs besides one record in the direct form.
type recipe[T num.Float] struct {
	// special is false if it needs nothing. Otherwise the quad has a record and a method
	// for each sign that the group has, the updates first.
	special bool
	methods [2]method[T]
}

// A group is vectors that share each reflection. Its updates come first.
type group[T num.Float] struct {
	first, count, updates int
	records               []T         // for each quad, recordStep elements apart
	recordStep            int         // a multiple of four
	recipes               []recipe[T] // one for each quad
}

// reflectionMemory is the part of a change that only reflections use.
type reflectionMemory[T num.Float] struct {
	groups  []group[T]
	records []T
	recipes []recipe[T]
	work    []T // for pivots.work
	signs   []T // for pivots.signs

	// shortBlock has room, at a stride of four, for any one diagonal block of a block's quads.
	shortBlock [schedule.BlockRows * (tile.Quad + 1)]T
}

// makeGroups puts the vectors in one group if they fit. If not, it cuts the updates, and then
// the downdates, into groups of nearly equal size.
func (c *change[T]) makeGroups() {
	c.groups = c.groups[:0]
	all := c.updates + c.downdates
	if all <= mostMixed {
		c.addGroup(0, all)
	} else {
		c.addGroups(0, c.updates)
		c.addGroups(c.updates, all)
	}

	quads, size := tile.RoundUp(c.rows, tile.Quad)/tile.Quad, 0
	for i := range c.groups {
		size += quads*c.groups[i].recordStep + recordOverrun
	}
	c.records = tile.Resize(c.records, size)
	if len(c.recipes) < quads*len(c.groups) {
		c.recipes = make([]recipe[T], quads*len(c.groups))
	}
	records := c.records
	for i := range c.groups {
		g := &c.groups[i]
		g.records, g.recipes = records, c.recipes[i*quads:]
		records = records[quads*g.recordStep+recordOverrun:]
	}

	if c.work == nil {
		c.work, c.signs = tile.MakeAligned[T](workSize), newSigns[T]()
	}
}

func (c *change[T]) addGroups(first, end int) {
	for parts := (end - first + groupLimit - 1) / groupLimit; parts > 0; parts-- {
		count := (end - first) / parts
		c.addGroup(first, count)
		first += count
	}
}

func (c *change[T]) addGroup(first, count int) {
	c.groups = append(c.groups, group[T]{})
	g := &c.groups[len(c.groups)-1]
	g.first, g.count, g.updates = first, count, min(count, max(0, c.updates-first))
	g.recordStep = recordSize(count)
	if 0 < g.updates && g.updates < count {
		g.recordStep += recordHead // A quad that is split has two records.
	}
}

// viewGroup sets r to a group's block. The first group to meet a tile saves it.
func (c *change[T]) viewGroup(r *reflections[T], g *group[T], top, left int) {
	c.view(&r.block, g.first, g.count, top, left, g.first == 0)
	r.records, r.recordStep, r.updates = g.records[top/tile.Quad*g.recordStep:], g.recordStep, g.updates
}

// narrow cuts the view down to the group's updates, for side 0, or its downdates, for side 1.
// It reports whether there are any.
func (r *reflections[T]) narrow(side int) bool {
	switch {
	case side == 0:
		r.count = r.updates
	case 0 < r.updates && r.updates < r.count:
		r.x, r.records = r.x[r.updates*r.xStep:], r.records[recordSize(r.updates):]
		r.count, r.updates = r.count-r.updates, 0
	default:
		r.count -= r.updates
	}
	return r.count > 0
}

// Lead returns the sum of the quads' diagonal blocks, in which any overflow above them
// shows.
func (c *change[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	right := min(t.Right, c.pieceEnd(t.Left))
	var p pivots[T]
	for i := range c.groups {
		g := &c.groups[i]
		c.viewGroup(&p.reflections, g, t.Top, t.Left)
		p.begin(p.x, c.work, c.signs)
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
	why := p.reflectorKernel(row)
	recipe.special = why != reflected
	if !recipe.special {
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
		if recipes[i].special {
			r.applyByQuads(t, recipes)
			return
		}
	}
	r.reflectKernel(t, false)
}

func (r *reflections[T]) applyByQuads(t tile.Tile, recipes []recipe[T]) {
	for row := t.Top; row < t.Bottom; row += tile.Quad {
		four, recipe := tile.Of(row, row+tile.Quad, t.Left, t.Right), &recipes[row/tile.Quad]
		if !recipe.special {
			r.reflectKernel(four, false)
			continue
		}
		saved := r.saved
		for side := range recipe.methods {
			part := *r
			if part.narrow(side) {
				part.saved = saved
				part.applyMethod(four, &recipe.methods[side])
				saved = nil // Only the first side finds the old rows.
			}
		}
	}
}

// applyMethod takes one quad, for vectors of one sign.
func (r *reflections[T]) applyMethod(four tile.Tile, m *method[T]) {
	if len(m.interchanges) > 0 {
		r.save(four) // The interchanges would leave nothing for the kernel to save.
		r.saved = nil
		r.interchange(four, m.interchanges)
	}
	r.reflectKernel(four, m.inTurn)
}
