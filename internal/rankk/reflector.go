package rankk

import (
	"math"
	"slices"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// Finding one quad's record. The letters are those of reflect.go.

// A panel is Y, with one row for each vector.
type panel[T num.Float] struct {
	data        []T
	step, count int
	sign        T // of them all, if they have only one
}

func (y *panel[T]) row(i int) *[tile.Quad]T { return (*[tile.Quad]T)(y.data[i*y.step:]) }

func (p *pivots[T]) panel(row int) panel[T] {
	return panel[T]{p.y[row:], p.xStep, p.count, p.signs[0]}
}

// The limits of the direct form, which reflect.go derives.
const (
	mostMagnification      = 4   // of 1/det C
	mostMixedMagnification = 1.8 // the same, for a group with both signs,
	mostMixedGrowth        = 3   // and of the sum of the squares of its P
)

// newSigns returns a whole group's ones, and then minus ones. The signs of any group are
// among them.
func newSigns[T num.Float]() []T {
	return append(slices.Repeat([]T{1}, groupLimit), slices.Repeat([]T{-1}, groupLimit+widestRegister)...)
}

// begin readies a block, given what newSigns returned.
func (p *pivots[T]) begin(y, work, signs []T) {
	p.y, p.work, p.signs = y, work, signs[groupLimit-p.updates:]
	s := &p.scalars
	s[oneSlot], s[flushSlot] = 1, num.Negligible[T]()
	s[sumSlot], s[leastSlot] = 0, 0
	p.setLimits()
}

// setLimits sets the tests of the direct form that depend on the vectors' signs.
func (p *pivots[T]) setLimits() {
	s := &p.scalars
	s[growthSlot], s[steepSlot] = mostGrowth, math.MaxFloat32
	s[floorSlot], s[keptSlot] = num.Doubtful[T](), 0
	if p.updates == p.count {
		// The square of a pivot of C starts as 1 + (PᵀP)[i][i]. If the rows above take away
		// half of that, it has lost digits.
		s[floorSlot], s[keptSlot] = 0.5, 0.5
	} else if p.updates > 0 {
		s[growthSlot], s[steepSlot] = mostMixedGrowth, mostMixedMagnification
	}
}

// An outcome says whether reflectorKernel did its work, or why not.
type outcome int

const (
	reflected  outcome = iota
	steep              // R's block is finished, but C⁻¹ is too large for the direct form
	inexact            // an update's pivots cancel, or a downdate's are doubtful
	outweighed         // the vectors are too large beside the block
)

// findWithCare takes a quad that reflectorKernel has saved and left unfinished, one sign at a time.
// If a downdate fails it returns a value for refusal, and the block is as it was.
func (p *pivots[T]) findWithCare(row int, why outcome, recipe *recipe[T]) (refused float64, ok bool) {
	var old quad.Triangle[T]
	old.Read(&p.Matrix, row, row+tile.Quad)
	for side := range recipe.methods {
		part := *p
		if !part.narrow(side) {
			continue
		}
		part.saved = nil
		if part.count < p.count {
			first := side * p.updates
			part.y, part.signs = p.y[first*p.xStep:], p.signs[first:]
			part.setLimits()
			why = part.reflectorKernel(row)
		}
		refused, ok = part.findMethod(row, why, &recipe.methods[side])
		if !ok {
			old.Write(&p.Matrix, row, row+tile.Quad)
			return refused, false
		}
		p.scalars[sumSlot], p.scalars[leastSlot] = part.scalars[sumSlot], part.scalars[leastSlot]
	}
	return 0, true
}

// findMethod goes on from the outcome of reflectorKernel for vectors of one sign.
func (p *pivots[T]) findMethod(row int, why outcome, m *method[T]) (refused float64, ok bool) {
	var r quad.Triangle[T]
	r.Read(&p.Matrix, row, row+tile.Quad)
	y := p.panel(row)
	m.interchanges = m.interchanges[:0]
	if why == outweighed && y.sign > 0 {
		m.interchanges = y.interchange(&r, m.interchanges)
	}
	if len(m.interchanges) > 0 {
		r.Write(&p.Matrix, row, row+tile.Quad)
		why = p.reflectorKernel(row)
	}
	m.inTurn = why != reflected
	if why == steep {
		p.recordInTurn(row)
	}
	if why == reflected || why == steep {
		return 0, true
	}
	refused, ok = y.reflectInTurn(&r, p.record(row))
	if ok {
		p.writeBlock(row, &r)
	}
	return refused, ok
}

func (p *pivots[T]) writeBlock(row int, r *quad.Triangle[T]) {
	r.Write(&p.Matrix, row, row+tile.Quad)
	p.scalars[sumSlot] += (r[0] + r[1] + r[2]) + (r[3] + r[4] + r[5]) + (r[6] + r[7]) + (r[8] + r[9])
	if r[0] < 0 || r[2] < 0 || r[5] < 0 || r[9] < 0 {
		p.scalars[leastSlot] = min(p.scalars[leastSlot], r[0], r[2], r[5], r[9])
	}
}

// rowOfP returns the row of P for a row of Y, given R's block in its form for substitution.
func rowOfP[T num.Float](r *quad.Triangle[T], y *[tile.Quad]T) (a, b, c, d T) {
	flush := num.Negligible[T]()
	a, b, c, d = r.Substitute(y[0], y[1], y[2], y[3])
	return a + flush - flush, b + flush - flush, c + flush - flush, d + flush - flush
}

// gram returns PᵀSP, and the sum of the squares of P.
func (y *panel[T]) gram(r *quad.Triangle[T], signs []T) (h quad.Triangle[T], squares T) {
	for i, sign := range signs[:y.count] {
		a, b, c, d := rowOfP(r, y.row(i))
		sa, sb, sc, sd := sign*a, sign*b, sign*c, sign*d
		h[0] += sa * a
		h[1], h[2] = h[1]+a*sb, h[2]+b*sb
		h[3], h[4], h[5] = h[3]+a*sc, h[4]+b*sc, h[5]+c*sc
		h[6], h[7], h[8], h[9] = h[6]+a*sd, h[7]+b*sd, h[8]+c*sd, h[9]+d*sd
		squares += (a*a + b*b) + (c*c + d*d)
	}
	return h, squares
}

// reflectorGeneric saves a diagonal block R. Unless it declines, it writes the quad's record
// in the direct form and turns the block into C·R. It finds C − I without forming C, so that
// a small change is rounded without bias.
func (p *pivots[T]) reflectorGeneric(row int) outcome {
	for i := range tile.Quad {
		p.save(tile.Of(row+i, row+i+1, row+i, row+tile.Quad))
	}
	var r, inverse quad.Triangle[T]
	r.Read(&p.Matrix, row, row+tile.Quad)
	inverse.Set(1/r[0], r[1], 1/r[2], r[3], r[4], 1/r[5], r[6], r[7], r[8], 1/r[9])
	y, record := p.panel(row), p.record(row)
	h, squares := y.gram(&inverse, p.signs)
	if !(squares < p.scalars[growthSlot]) {
		return outweighed
	}

	// Eliminate in I + PᵀSP without square roots, so that they do not wait for each other.
	// Row i is left with 1 + ei on the diagonal, whose reciprocal is ii, and hij beside it.
	h01, h02, h03 := h[1], h[3], h[6]
	e0 := h[0]
	i0 := 1 / (1 + e0)
	e1 := h[2] - h01*h01*i0
	i1 := 1 / (1 + e1)
	h12, h13 := h[4]-h01*h02*i0, h[7]-h01*h03*i0
	e2 := h[5] - h02*h02*i0 - h12*h12*i1
	i2 := 1 / (1 + e2)
	h23 := h[8] - h02*h03*i0 - h12*h13*i1
	e3 := h[9] - h03*h03*i0 - h13*h13*i1 - h23*h23*i2
	i3 := 1 / (1 + e3)
	floor, kept := p.scalars[floorSlot], p.scalars[keptSlot]
	if !(1+e0 > floor+kept*h[0] && 1+e1 > floor+kept*h[2] && 1+e2 > floor+kept*h[5] && 1+e3 > floor+kept*h[9]) {
		return inexact
	}

	// C has the elements cij. qi is 1/cii, and mi is 1/(1 + cii).
	c00, c11, c22, c33 := num.Sqrt(1+e0), num.Sqrt(1+e1), num.Sqrt(1+e2), num.Sqrt(1+e3)
	m0, m1, m2, m3 := 1/(1+c00), 1/(1+c11), 1/(1+c22), 1/(1+c33)
	q0, q1, q2, q3 := c00*i0, c11*i1, c22*i2, c33*i3
	p.scalars[magnificationSlot] = q0 * q1 * q2 * q3
	if !(p.scalars[magnificationSlot] < p.scalars[steepSlot]) {
		return inexact
	}
	c01, c02, c03, c12, c13, c23 := h01*q0, h02*q0, h03*q0, h12*q1, h13*q1, h23*q2
	factor, shifted := (*quad.Triangle[T])(p.work[factorAt:]), (*quad.Triangle[T])(p.work[shiftedAt:])
	factor.Set(q0, c01, q1, c02, c12, q2, c03, c13, c23, q3)
	shifted.Set(m0, c01, m1, c02, c12, m2, c03, c13, c23, m3)
	for i, sign := range p.signs[:y.count] {
		a, b, c, d := rowOfP(&inverse, y.row(i))
		out := record[recordHead+i*recordVector:][:recordVector]
		out[0], out[1], out[2], out[3] = factor.Substitute(sign*a, sign*b, sign*c, sign*d)
		out[4], out[5], out[6], out[7] = shifted.Substitute(a, b, c, d)
	}

	// T = I − C⁻¹ solves T·C = C − I, whose diagonal is cii − 1 = ei·mi.
	e0, e1, e2, e3 = e0*m0, e1*m1, e2*m2, e3*m3
	t01, t12, t23 := q0*c01*q1, q1*c12*q2, q2*c23*q3
	t02, t13 := (q0*c02-t01*c12)*q2, (q1*c13-t12*c23)*q3
	t03 := (q0*c03 - t01*c13 - t02*c23) * q3
	(*quad.Triangle[T])(record).Set(e0*q0, t01, e1*q1, t02, t12, e2*q2, t03, t13, t23, e3*q3)
	r.Set(
		r[0]+e0*r[0],
		r[1]+(e0*r[1]+c01*r[2]), r[2]+e1*r[2],
		r[3]+(e0*r[3]+c01*r[4]+c02*r[5]), r[4]+(e1*r[4]+c12*r[5]), r[5]+e2*r[5],
		r[6]+(e0*r[6]+c01*r[7]+c02*r[8]+c03*r[9]), r[7]+(e1*r[7]+c12*r[8]+c13*r[9]), r[8]+(e2*r[8]+c23*r[9]), r[9]+e3*r[9],
	)
	p.writeBlock(row, &r)
	return reflected
}
