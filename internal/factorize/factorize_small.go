package factorize

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// factorizeSmall is factorizeOrKeep for an order of up to two quads. It works on the stack, and
// writes nothing until it knows that both are good. An element that is not finite spoils a pivot.
func factorizeSmall[T num.Float](r, a *tile.Matrix[T], n int, shift T) error {
	var first, second, inverse quad.Triangle[T]
	first.Read(a, 0, n)
	addToDiagonal(&first, shift)
	if !factorizeQuad(&first, &inverse) || !first.HasFiniteDiagonal() {
		return a.Refusal(n, math.NaN())
	}
	if n > tile.Quad {
		var beside [tile.Quad][tile.Quad]T
		columns := beside[:n-tile.Quad]
		second.Read(a, tile.Quad, n)
		addToDiagonal(&second, shift)
		for j := range columns {
			from, down := a.Data[(tile.Quad+j)*a.ColStep:], a.RowStep
			u0, u1, u2, u3 := inverse.Substitute(from[0], from[down], from[2*down], from[3*down])
			u := &columns[j]
			u[0], u[1], u[2], u[3] = u0, u1, u2, u3
			reduced := second[j*(j+1)/2:][:j+1] // Column j. A call of quad.Index is not inlined here.
			for i := range reduced {
				v := &columns[i]
				reduced[i] -= (v[0]*u0 + v[1]*u1) + (v[2]*u2 + v[3]*u3)
			}
		}
		if !factorizeQuad(&second, &inverse) || !second.HasFiniteDiagonal() {
			return a.Refusal(n, math.NaN())
		}
		for j := range columns {
			to, down, u := r.Data[(tile.Quad+j)*r.ColStep:], r.RowStep, &columns[j]
			to[0], to[down], to[2*down], to[3*down] = u[0], u[1], u[2], u[3]
		}
		second.Write(r, tile.Quad, n)
	}
	first.Write(r, 0, n)
	return nil
}

func addToDiagonal[T num.Float](t *quad.Triangle[T], shift T) {
	if shift != 0 { // Even a sum with 0 would delay the first pivot.
		t[0], t[2], t[5], t[9] = t[0]+shift, t[2]+shift, t[5]+shift, t[9]+shift
	}
}

// factorizeQuad turns r into its Cholesky factor, and sets inverse to the same with the
// reciprocals of its diagonal. It reports whether the pivots were positive. It first finds
// r = LDLᵀ, with multipliers lij and pivots di, so that the square roots do not wait for each other.
func factorizeQuad[T num.Float](r, inverse *quad.Triangle[T]) bool {
	d0, a01, a02, a03 := r[0], r[1], r[3], r[6]
	l01, l02, l03 := a01/d0, a02/d0, a03/d0
	d1, a12, a13 := r[2]-l01*a01, r[4]-l01*a02, r[7]-l01*a03
	l12, l13 := a12/d1, a13/d1
	d2, a23 := r[5]-l02*a02-l12*a12, r[8]-l02*a03-l12*a13
	d3 := r[9] - l03*a03 - l13*a13 - a23/d2*a23
	if !(d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0) {
		// A multiplier can overflow where no element of R does.
		overflowed := d0 > 0 && (!num.IsFinite(d1) || d1 > 0 && (!num.IsFinite(d2) || d2 > 0 && !num.IsFinite(d3)))
		return overflowed && factorizeQuadByRoots(r, inverse)
	}
	r0, r1, r2, r3 := num.Sqrt(d0), num.Sqrt(d1), num.Sqrt(d2), num.Sqrt(d3)
	i0, i1, i2 := 1/r0, 1/r1, 1/r2
	a01, a02, a03, a12, a13, a23 = a01*i0, a02*i0, a03*i0, a12*i1, a13*i1, a23*i2
	r.Set(r0, a01, r1, a02, a12, r2, a03, a13, a23, r3)
	inverse.Set(i0, a01, i1, a02, a12, i2, a03, a13, a23, 1/r3)
	return true
}

// factorizeQuadByRoots is factorizeQuad by the textbook, which takes each root before it goes on.
// That is slower, but has no multipliers to overflow.
func factorizeQuadByRoots[T num.Float](r, inverse *quad.Triangle[T]) bool {
	for j := range tile.Quad {
		for i := range j + 1 {
			rest := r[quad.Index(i, j)]
			for k := range i {
				rest -= r[quad.Index(k, i)] * r[quad.Index(k, j)]
			}
			at := quad.Index(i, j)
			switch {
			case i < j:
				r[at] = rest / r[quad.Index(i, i)]
				inverse[at] = r[at]
			case rest > 0:
				r[at] = num.Sqrt(rest)
				inverse[at] = 1 / r[at]
			default:
				return false
			}
		}
	}
	return true
}
