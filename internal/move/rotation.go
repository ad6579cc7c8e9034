package move

import (
	"math"

	"github.com/chol/chol/internal/num"
)

// A rotation by the angle θ takes an element r of a row, and the element x of the carried row
// in the same column, to cos θ·r + sin θ·x and cos θ·x − sin θ·r. It is applied as three shears:
//
//	x −= tan(θ/2)·r        r += sin θ·x        x −= tan(θ/2)·r
//
// No cosine is formed, so none can be rounded the same way call after call. The last shear
// reads the new r, so a NaN or an overflow in r always reaches x, even at the angle 0.
type rotation[T num.Float] struct{ sine, halfTangent T }

// rotationBy returns the rotation whose tangent is p/root, given next = √(root² + p²).
func rotationBy[T num.Float](p, root, next T) rotation[T] {
	return rotation[T]{p / next, p / (root + next)}
}

func (t rotation[T]) apply(r, x T) (newR, newX T) {
	x -= t.halfTangent * r
	r += t.sine * x
	return r, x - t.halfTangent*r
}

// ratio is x/r, given inverse = 1/r, which unlike x is known early. The ratio is zero if x is,
// even for r = 0. It is also zero if it is so small that its products would soon be subnormal,
// which is slow. tiny is the constant from leastRatio.
func ratio[T num.Float](x, inverse, tiny T) T {
	p := x * inverse
	if x == 0 || math.Abs(float64(p)) < float64(tiny) {
		return 0
	}
	return p
}

// leastRatio is the size below which adding and subtracting [num.Negligible] gives zero.
func leastRatio[T num.Float]() T { return num.Negligible[T]() * num.Epsilon[T]() }

// mostGrowth bounds 1/cos²θ for shears. They leave errors of the size of the heavier row in
// the lighter, which is 1/cos θ times too much: at this bound, two bits. A rotation beyond
// the bound is called steep.
const mostGrowth = 16

// A steepRotation is a rotation by any angle. One past 45° is an exact exchange of the rows
// and a rotation by less, so an element still gains a small part in one rounding. An exchange
// negates one of the results, which RᵀR does not notice.
type steepRotation[T num.Float] struct {
	exchange bool
	rotation[T]
}

// steepRotationBy returns the rotation whose tangent is x/r. Either may be zero.
func steepRotationBy[T num.Float](x, r T) steepRotation[T] {
	exchange := num.Abs(x) > num.Abs(r)
	if exchange {
		x, r = r, x
	}
	var p T
	if x != 0 {
		p = ratio(x/r, 1, leastRatio[T]())
	}
	return steepRotation[T]{exchange, rotationBy(p, 1, num.Sqrt(1+p*p))}
}

func (t steepRotation[T]) apply(r, x T) (newR, newX T) {
	if t.exchange {
		r, x = x, r
	}
	return t.rotation.apply(r, x)
}
