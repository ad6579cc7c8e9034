package rankk

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// The pivots of a rank-k change: the four reflections that clear four columns Y
// of a group's vectors into a diagonal block R of the factor.

// A panel is Y, with one row for each vector.
type panel[T num.Float] struct {
	data        []T
	step, count int
	sign        T
}

func (y *panel[T]) row(i int) *[tile.Quad]T { return (*[tile.Quad]T)(y.data[i*y.step:]) }

func (p *blockArgs[T]) panel(row int) panel[T] {
	return panel[T]{p.v[row:], p.xStep, p.count, p.scalars[signSlot]}
}

// beginPivots readies a block that starts on the diagonal.
func (p *blockArgs[T]) beginPivots(sign T) {
	s := &p.scalars
	s[signSlot], s[oneSlot], s[flushSlot], s[growthSlot] = sign, 1, num.Negligible[T](), mostGrowth
	s[floorSlot], s[keptSlot], s[sumSlot], s[leastSlot] = 0.5, 0.5, 0, 0
	if sign < 0 {
		s[floorSlot], s[keptSlot] = num.Doubtful[T](), 0
	}
}

// An outcome says whether reflectorKernel did its work, or why not.
type outcome int

const (
	reflected  outcome = iota
	inexact            // an update's pivots cancel, or a downdate's are doubtful
	outweighed         // an update's vectors are far larger than the block
)

// pivotWithCare takes a quad that reflectorKernel has saved and declined. If a downdate
// fails it returns a value for refusal, and the block is as it was.
func (p *blockArgs[T]) pivotWithCare(row int, why outcome, interchanges *[]interchange[T]) (refused float64, ok bool) {
	var r quad.Triangle[T]
	r.Read(&p.Matrix, row, row+tile.Quad)
	y := p.panel(row)
	if why == outweighed && y.sign > 0 {
		if *interchanges = y.interchange(&r, *interchanges); len(*interchanges) > 0 {
			r.Write(&p.Matrix, row, row+tile.Quad)
			saved := p.saved
			p.saved = nil
			why = p.reflectorKernel(row)
			if p.saved = saved; why == reflected {
				return 0, true
			}
		}
	}
	if refused, ok = y.reflectInTurn(&r, &p.reflectors[row/tile.Quad]); ok {
		p.writeBlock(row, &r)
	}
	return refused, ok
}

func (p *blockArgs[T]) writeBlock(row int, r *quad.Triangle[T]) {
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

// gram returns PᵀP.
func (y *panel[T]) gram(r *quad.Triangle[T]) (g quad.Triangle[T]) {
	for i := range y.count {
		a, b, c, d := rowOfP(r, y.row(i))
		g[0] += a * a
		g[1], g[2] = g[1]+a*b, g[2]+b*b
		g[3], g[4], g[5] = g[3]+a*c, g[4]+b*c, g[5]+c*c
		g[6], g[7], g[8], g[9] = g[6]+a*d, g[7]+b*d, g[8]+c*d, g[9]+d*d
	}
	return g
}

// reflectorGeneric saves a diagonal block, and finishes it unless it declines. It finds
// all four reflections from one small Cholesky factor, CᵀC = I + sign·PᵀP with
// P = Y·R⁻¹. The new block is C·R, the multipliers V = P·M with M = (I + C)⁻¹ take the
// place of Y, and the triangle to substitute with is sign·(I − M). C − I is found
// without forming C, so that a small change is rounded without bias.
func (p *blockArgs[T]) reflectorGeneric(row int) outcome {
	for i := range tile.Quad {
		p.save(tile.Of(row+i, row+i+1, row+i, row+tile.Quad))
	}
	var r, inverse, shifted quad.Triangle[T]
	r.Read(&p.Matrix, row, row+tile.Quad)
	inverse.Set(1/r[0], r[1], 1/r[2], r[3], r[4], 1/r[5], r[6], r[7], r[8], 1/r[9])
	y, out := p.panel(row), &p.reflectors[row/tile.Quad]
	sign, g := y.sign, y.gram(&inverse)
	if !(sign*(g[0]+g[2]+g[5]+g[9]) < p.scalars[growthSlot]) {
		return outweighed
	}

	// The factorization is LᵀDL, so that the square roots do not wait for each other.
	// D is I + E.
	h01, h02, h03 := sign*g[1], sign*g[3], sign*g[6]
	e0 := sign * g[0]
	i0 := 1 / (1 + e0)
	e1 := sign*g[2] - h01*h01*i0
	i1 := 1 / (1 + e1)
	h12, h13 := sign*g[4]-h01*h02*i0, sign*g[7]-h01*h03*i0
	e2 := sign*g[5] - h02*h02*i0 - h12*h12*i1
	i2 := 1 / (1 + e2)
	h23 := sign*g[8] - h02*h03*i0 - h12*h13*i1
	e3 := sign*g[9] - h03*h03*i0 - h13*h13*i1 - h23*h23*i2
	i3 := 1 / (1 + e3)
	floor, kept := p.scalars[floorSlot], p.scalars[keptSlot]
	if !(1+e0 > floor+kept*g[0] && 1+e1 > floor+kept*g[2] && 1+e2 > floor+kept*g[5] && 1+e3 > floor+kept*g[9]) {
		return inexact
	}

	c00, c11, c22, c33 := num.Sqrt(1+e0), num.Sqrt(1+e1), num.Sqrt(1+e2), num.Sqrt(1+e3)
	m00, m11, m22, m33 := 1/(1+c00), 1/(1+c11), 1/(1+c22), 1/(1+c33)
	q0, q1, q2, q3 := c00*i0, c11*i1, c22*i2, c33*i3
	c01, c02, c03, c12, c13, c23 := h01*q0, h02*q0, h03*q0, h12*q1, h13*q1, h23*q2
	shifted.Set(m00, c01, m11, c02, c12, m22, c03, c13, c23, m33)
	for i := range y.count {
		v := y.row(i)
		v[0], v[1], v[2], v[3] = shifted.Substitute(rowOfP(&inverse, v))
	}

	s0, s1, s2 := sign*m00, sign*m11, sign*m22
	n01, n12, n23 := s0*c01*m11, s1*c12*m22, s2*c23*m33 // −sign·M above its diagonal
	n02, n13 := (s0*c02-n01*c12)*m22, (s1*c13-n12*c23)*m33
	n03 := (s0*c03 - n01*c13 - n02*c23) * m33
	out.Set(sign+sign*q0, n01, sign+sign*q1, n02, n12, sign+sign*q2, n03, n13, n23, sign+sign*q3)
	e0, e1, e2, e3 = e0*m00, e1*m11, e2*m22, e3*m33 // now the diagonal of C − I
	out.kappa[0], out.kappa[1], out.kappa[2], out.kappa[3] = e0*s0, e1*s1, e2*s2, e3*sign*m33
	r.Set(
		r[0]+e0*r[0],
		r[1]+(e0*r[1]+c01*r[2]), r[2]+e1*r[2],
		r[3]+(e0*r[3]+c01*r[4]+c02*r[5]), r[4]+(e1*r[4]+c12*r[5]), r[5]+e2*r[5],
		r[6]+(e0*r[6]+c01*r[7]+c02*r[8]+c03*r[9]), r[7]+(e1*r[7]+c12*r[8]+c13*r[9]), r[8]+(e2*r[8]+c23*r[9]), r[9]+e3*r[9],
	)
	p.writeBlock(row, &r)
	return reflected
}

// reflectInTurn finds the reflections one after another, for any block and over
// the whole exponent range. If a downdate fails it returns a value for refusal.
func (y *panel[T]) reflectInTurn(r *quad.Triangle[T], out *coefficients[T]) (refused float64, ok bool) {
	count := y.count
	for l := range tile.Quad {
		if refused, ok = y.householder(l, &r[quad.Index(l, l)], out); !ok {
			return refused, false
		}
		var dots [tile.Quad]T
		for i := range count {
			row := y.row(i)
			v := row[l]
			dots = [tile.Quad]T{dots[0] + v*row[0], dots[1] + v*row[1], dots[2] + v*row[2], dots[3] + v*row[3]}
		}
		for j := range l {
			out.Triangle[quad.Index(j, l)] = dots[j]
		}
		for j := l + 1; j < tile.Quad; j++ {
			element := &r[quad.Index(l, j)]
			u := *element + out.Triangle[quad.Index(l, l)]*(dots[j]-out.kappa[l]**element)
			e := u + *element
			*element = u
			for i := range count {
				row := y.row(i)
				row[j] -= row[l] * e
			}
		}
	}
	return 0, true
}

// householder turns the diagonal element r into u, of the same sign, and column l
// of Y into v = y/(u + r). Then β = sign·(u + r)/u and κ = ‖v‖².
func (y *panel[T]) householder(l int, r *T, out *coefficients[T]) (refused float64, ok bool) {
	count, sign, size := y.count, float64(y.sign), num.Abs(*r)
	for i := range count {
		if magnitude := num.Abs(y.row(i)[l]); !(magnitude <= size) && !math.IsNaN(float64(size)) {
			size = magnitude
		}
	}
	if size == 0 {
		out.Triangle[quad.Index(l, l)], out.kappa[l] = 2, 0
		return 0, sign > 0
	}
	var squares float64
	for i := range count {
		element := &y.row(i)[l]
		*element /= size
		squares += float64(*element) * float64(*element)
	}
	old := float64(*r / size)
	u := math.Copysign(math.Sqrt(old*old+sign*squares), old)
	gain := sign * squares / (u + old) // u − old, without the bias of a root near 1
	if 2*math.Abs(gain) < math.Abs(old) {
		*r = T(float64(*r) + gain*float64(size))
	} else {
		*r = T(u * float64(size))
	}
	if sign < 0 && !(num.Abs(*r) > 0) {
		return float64(size), false
	}
	shrink := T(1 / (u + old))
	for i := range count {
		y.row(i)[l] = T(y.row(i)[l]*shrink) + num.Negligible[T]() - num.Negligible[T]()
	}
	out.Triangle[quad.Index(l, l)], out.kappa[l] = T(sign*(u+old)/u), T(sign*gain/(u+old))
	return 0, true
}
