package batch

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// Observe, Transform and the update of a singular factor apply plane rotations of any angle.
// The textbook's form, a′ = c·a + s·b and b′ = c·b − s·a, drifts: a cosine near 1 is rounded
// the same way call after call. Lanes cannot branch to a form that suits their own angle,
// so every rotation is made in two parts.
//
// First comes a quarter turn, by the multiple of 90° that is nearest to the angle:
//
//	a′ = keep·a + swap·b        b′ = keep·b − swap·a
//
// One of keep and swap is ±1 and the other is 0, so nothing is rounded. What is left is an
// angle θ of at most 45°, and a rotation by θ is the product of three shears:
//
//	b −= tan(θ/2)·a        a += sin θ·b        b −= tan(θ/2)·a
//
// Each adds a correction with one rounding, so a small angle makes no error on one side.
// Since the angle is never large, a light row is never found as the difference of two heavy
// ones. The last shear reads the new a, so NaN or an overflow in either row reaches b.

// A rotation is a quarter turn and three shears. tangent is tan(θ/2).
type rotation[T chol.Float] struct{ keep, swap, sine, tangent T }

// quarterTurn returns the one that takes (a, b) to a pair with a′ ≥ |b′|.
func quarterTurn[T chol.Float](a, b T) rotation[T] {
	switch {
	case b > num.Abs(a):
		return rotation[T]{swap: 1}
	case b < -num.Abs(a):
		return rotation[T]{swap: -1}
	case a < 0:
		return rotation[T]{keep: -1}
	}
	return rotation[T]{keep: 1}
}

func (g *rotation[T]) turn(a, b T) (T, T) { return g.keep*a + g.swap*b, g.keep*b - g.swap*a }

// rotateBands applies each lane's rotation to the pair of bands.
func rotateBands[T chol.Float](rotations *[mostLanes]rotation[T], upper, lower []T) {
	for l := range upper {
		g := &rotations[l]
		a, b := g.turn(upper[l], lower[l])
		b -= g.tangent * a
		a += g.sine * b
		upper[l], lower[l] = a, b-g.tangent*a
	}
}

// givensGeneric rotates two rows of each pack, so that the lower starts with 0 and the upper
// with a number that is not negative. It squares no element, so it works at any scale.
// NaN or Inf shows in check when its column comes first, in this call or a later one.
func (s *givensArgs[T]) givensGeneric(packs, length int) (sum float64) {
	var rotations [mostLanes]rotation[T]
	for i := range packs {
		upper, lower, check := s.upper[i*s.upperStep:], s.lower[i*s.lowerStep:], band(s.check, i)
		for l := range check {
			g := quarterTurn(upper[l], lower[l])
			large, small := g.turn(upper[l], lower[l])
			if large != 0 {
				ratio := small / large
				secant := num.Sqrt(1 + ratio*ratio)
				g.sine, g.tangent = ratio/secant, ratio/(secant+1)
			}
			rotations[l] = g
		}
		for j := range length {
			rotateBands(&rotations, band(upper, j), band(lower, j))
		}
		for l := range check {
			check[l] += 0 * lower[l]
			lower[l] = 0
			sum += float64(check[l])
		}
	}
	return sum
}

// projectGeneric sets p to z = Rh, with h in x. A lane is ordinary if neither the variance
// nor a pivot is negative, the squares of R have a finite sum, so that no rotation can
// overflow, and each t of observeGeneric is 0 or has all its digits, the last being positive.
func projectGeneric[T chol.Float](r, x, p, variance, check []T, n int) {
	mulGeneric(r, x, p, check, n, false)
	addSquares(r, check, triangle(n))
	for l, v := range band(variance, 0) {
		t, odd := v, v < 0
		for k := range n {
			z := band(p, k)[l]
			t += z * z
			odd = odd || band(r, place(n, k, k))[l] < 0 || underflowed(v+z*z, num.Abs(z))
		}
		check[l] += t + t // Doubled, since observeGeneric adds in another order and may round higher.
		if odd || t < num.LeastNormal[T]() {
			check[l] = T(math.NaN())
		}
	}
}

// observeGeneric makes the measurement whose z = Rh is in p, as observe.go derives. t starts
// as the variance and ends as s, w is scratch, and p ends as the gain.
//
// Where z is +0, so are w and all of the rotation but keep, and the row keeps every bit.
func observeGeneric[T chol.Float](r, w, p, t []T, n int) {
	var rotations [mostLanes]rotation[T]
	var root perLane[T]
	t = band(t, 0)
	for l, variance := range t {
		root[l] = num.Sqrt(variance)
	}
	for k := n - 1; k >= 0; k-- {
		for l, z := range band(p, k) {
			g := quarterTurn(root[l], z)
			large, small := g.turn(root[l], z)
			t[l] += z * z
			root[l] = num.Sqrt(t[l])
			length := max(root[l], num.LeastNormal[T]()) // So that t = 0 is not 0/0.
			g.sine, g.tangent = small/length, small/(length+large)
			rotations[l] = g
		}
		clear(band(w, k))
		for j := k; j < n; j++ {
			rotateBands(&rotations, band(w, j), band(r, place(n, k, j)))
		}
	}
	for l := range t {
		inverse := 1 / root[l]
		for j := range n {
			band(p, j)[l] = inverse * band(w, j)[l]
		}
	}
}
