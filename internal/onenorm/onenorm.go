// Package onenorm estimates ‖B‖₁ for a symmetric B that is known only by its products
// with vectors. The method is Hager's: the signs of one product, multiplied by B, point
// to a column that is at least as long.
//
// Sizes are passed as their square roots, which are in range wherever a Cholesky factor is.
package onenorm

import (
	"math"

	"github.com/chol/chol/internal/num"
)

// A Product overwrites the search's vector x with Bx/root². A root that is not finite
// ends the search, with an estimate of +Inf.
type Product func() (root float64)

// mostColumns is LAPACK's limit on a climb.
const mostColumns = 4

// Climb returns a lower bound on √‖B‖₁. It starts from x, which is not zero, and moves
// from column to column while the next promises more than toBeat. signs is scratch of
// x's length.
func Climb[T num.Float](x, signs []T, toBeat float64, multiply Product) float64 {
	estimate, column := growth(x, multiply), -1
	for range mostColumns {
		changed := takeSigns(x, signs)
		if !changed && column >= 0 || math.IsInf(estimate, 1) {
			break
		}
		root, next := multiply(), largestAt(x)
		promise := root * math.Sqrt(float64(num.Abs(x[next])))
		if !num.IsFinite(promise) {
			return math.Inf(1)
		}
		if promise <= toBeat || column >= 0 && x[column] == num.Abs(x[next]) {
			break
		}
		clear(x)
		x[next], column = 1, next
		length := growth(x, multiply)
		if length <= estimate {
			break
		}
		estimate = length
	}
	return estimate
}

// AsLAPACK is [Climb] from the vectors that dlacn2 tries, and gives the root of its estimate.
func AsLAPACK(x, signs []float64, multiply Product) float64 {
	for i := range x {
		x[i] = 1 / float64(len(x))
	}
	if len(x) == 1 {
		return growth(x, multiply)
	}
	estimate := Climb(x, signs, 0, multiply)
	for i := range x {
		x[i] = float64(1-2*(i%2)) * (1 + float64(i)/float64(len(x)-1))
	}
	return max(estimate, growth(x, multiply))
}

// growth multiplies x, and returns the root of the factor by which its 1-norm grows.
func growth[T num.Float](x []T, multiply Product) float64 {
	before := sumOfMagnitudes(x)
	root := multiply()
	root *= math.Sqrt(sumOfMagnitudes(x) / before)
	if num.IsFinite(root) {
		return root
	}
	return math.Inf(1)
}

func sumOfMagnitudes[T num.Float](x []T) (sum float64) {
	for _, v := range x {
		sum += math.Abs(float64(v))
	}
	return sum
}

// takeSigns sets x and signs to x's signs, and reports whether that changed signs.
func takeSigns[T num.Float](x, signs []T) (changed bool) {
	for i, v := range x {
		sign := T(math.Copysign(1, float64(v)))
		changed = changed || sign != signs[i]
		x[i], signs[i] = sign, sign
	}
	return changed
}

// largestAt returns the first place of x's largest magnitude.
func largestAt[T num.Float](x []T) (at int) {
	var largest T
	for i, v := range x {
		if size := num.Abs(v); size > largest {
			largest, at = size, i
		}
	}
	return at
}
