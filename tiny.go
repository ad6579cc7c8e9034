package chol

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The smallest rank-one changes. Their time is all latency, and shears would make the running
// vector wait on every row a second time. So these keep what the solve for p leaves behind.
//
// With p and t as in rotations.go, let w be x less p[i]·R(i, ·) for each row i so far. That is the
// running vector times √t. With ρ = √(t[k]·t[k+1]), an element r of row k becomes
//
//	r + g·(w − q·r)        g = ±p[k]/ρ        q = ±p[k]·ρ/(max(t[k], t[k+1]) + ρ)
//
// where the sign is that of the change, and 1 − g·q is the cosine. An update reads w as it was
// before row k. A downdate reads it after, which is Algorithm C's stable form. Once the solve has
// noted each w, no element depends on another.
//
// A change is ordinary if the pivots are positive and normal, and t[n] lies between leastTinyT
// and mostTinyT. These functions write nothing unless it is, and leave every other change,
// refusals included, to the general code.

// tinyOrder is the largest order that the tiny kernel has room for.
const tinyOrder = 12

// A pivot that falls by the factor √t loses as many digits here, so leastTinyT allows two bits.
// w grows as √t, so mostTinyT allows it to be 2¹⁶ times as large as the result.
const leastTinyT, mostTinyT = 1.0 / 16, 0x1p32

// The places in tinyArgs.scalars, after signSlot and oneSlot.
const (
	weightSlot = oneSlot + 1 + iota // what multiplies x
	leastRSlot                      // the pivots must be above this,
	leastTSlot                      // and t[n] between this
	mostTSlot                       // and this
	marginSlot                      // the least amount by which they are: positive if the change is ordinary
	tinySlotCount
)

// tinyArgs is the state of a whole rank-one change of order len(x) ≤ tinyOrder.
type tinyArgs[T Float] struct {
	tile.Matrix[T]
	x       []T
	scalars [tinySlotCount]T
}

func (f *Factor[T]) tinyRankOne(alpha T, x []T) (done bool, err error) {
	var s tinyArgs[T]
	s.View(f.Data, f.Stride, f.Lower)
	s.x = x
	s.setWeight(num.WeightOf(alpha), alpha < 0)
	s.setLimits()
	sum := s.run(alpha < 0)
	done = s.scalars[marginSlot] > 0
	if done && !num.IsFinite(sum) {
		return true, s.CheckResult(f.N, sum)
	}
	return done, nil
}

func (s *tinyArgs[T]) setWeight(weight T, downdate bool) {
	s.scalars[signSlot], s.scalars[weightSlot] = 1, weight
	if downdate {
		s.scalars[signSlot] = -1
	}
}

func (s *tinyArgs[T]) setLimits() {
	s.scalars[oneSlot], s.scalars[leastRSlot] = 1, num.LeastNormal[T]()
	s.scalars[leastTSlot], s.scalars[mostTSlot] = leastTinyT, mostTinyT
}

// run sets the margin. If that is positive it makes the change, and returns the sum
// of what it wrote.
func (s *tinyArgs[T]) run(downdate bool) float64 {
	if !native.Enabled() {
		return float64(s.tinyGeneric(!downdate))
	}
	direction := 0
	if downdate {
		direction = 1
	}
	return native.Call(native.NarrowEntry[T](&tinyKernel), unsafe.Pointer(s), direction, 0, 0, len(s.x))
}

// unrolledRankOne is tinyRankOne for orders 2 to 4. It is short enough for the CPU to
// overlap several calls, which a call into assembly would prevent.
//
// It takes R a column at a time. Here alpha stands in for the sign, x is not weighted, and
// ek is alpha·p[k]². wkj is element j of w as row k finds it. Pivot k grows by the factor
// 1 + hk, and row k's other elements gain ck·r + gk·w.
func (f *Factor[T]) unrolledRankOne(alpha T, x []T) (done bool) {
	r, down, across := f.Data, f.Stride, 1
	if f.Lower {
		down, across = 1, f.Stride
	}
	least := num.ByPrecision[T](0x1p-62, 0x1p-510) // About √LeastNormal, so no alpha can make an underflow in w matter.

	r00, r01, r11 := &r[0], &r[across], &r[across+down]
	p0 := x[0] / *r00
	w11 := x[1] - p0**r01
	p1 := w11 / *r11
	e0, e1 := alpha*p0*p0, alpha*p1*p1
	t1 := 1 + e0
	t2 := t1 + e1
	root0, root1 := num.Sqrt(t1), num.Sqrt(t1*t2)
	h0, h1, g0 := e0/(1+root0), e1/(t1+root1), alpha*p0/root0
	c0 := h0
	if alpha > 0 {
		c0, w11 = -e0/(t1+root0), x[1] // An update reads the old w.
	}
	u00, u01, u11 := *r00+h0**r00, *r01+(c0**r01+g0*w11), *r11+h1**r11
	if !(*r00 > least && *r11 > least) {
		return false
	}
	if len(x) == 2 {
		done = t2 > leastTinyT && t2 < mostTinyT && num.IsFinite(u00+u01+u11)
		if done {
			*r00, *r01, *r11 = u00, u01, u11
		}
		return done
	}

	r02, r12, r22 := &r[2*across], &r[2*across+down], &r[2*across+2*down]
	w12 := x[2] - p0**r02
	w22 := w12 - p1**r12
	p2 := w22 / *r22
	e2 := alpha * p2 * p2
	t3, c1 := t2+e2, h1
	if alpha > 0 {
		c1, w12, w22 = -e1/(t2+root1), x[2], w12
	}
	root2 := num.Sqrt(t2 * t3)
	g1, h2 := alpha*p1/root1, e2/(t2+root2)
	u02, u12, u22 := *r02+(c0**r02+g0*w12), *r12+(c1**r12+g1*w22), *r22+h2**r22
	sum := u00 + u01 + u11 + u02 + (u12 + u22)
	if !(*r22 > least) {
		return false
	}
	if len(x) == 3 {
		done = t3 > leastTinyT && t3 < mostTinyT && num.IsFinite(sum)
		if done {
			*r00, *r01, *r11, *r02, *r12, *r22 = u00, u01, u11, u02, u12, u22
		}
		return done
	}

	r03, r13, r23, r33 := &r[3*across], &r[3*across+down], &r[3*across+2*down], &r[3*across+3*down]
	w13 := x[3] - p0**r03
	w23 := w13 - p1**r13
	w33 := w23 - p2**r23
	p3 := w33 / *r33
	e3 := alpha * p3 * p3
	t4, c2 := t3+e3, h2
	if alpha > 0 {
		c2, w13, w23, w33 = -e2/(t3+root2), x[3], w13, w23
	}
	u03, u13, u23 := *r03+(c0**r03+g0*w13), *r13+(c1**r13+g1*w23), *r23+(c2**r23+alpha*p2/root2*w33)
	u33 := *r33 + e3/(t3+num.Sqrt(t3*t4))**r33
	done = *r33 > least && t4 > leastTinyT && t4 < mostTinyT && num.IsFinite(sum+u03+u13+(u23+u33))
	if done {
		*r00, *r01, *r11, *r02, *r12, *r22, *r03, *r13, *r23, *r33 = u00, u01, u11, u02, u12, u22, u03, u13, u23, u33
	}
	return done
}
