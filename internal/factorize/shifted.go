package factorize

import (
	"errors"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Shifted sets r to the factor of a + shift·I, for the first shift that works of least,
// 10·least, 100·least and so on up to most. 0 ≤ least ≤ most, and both are finite. r and
// a are as for Factorize, but an error never changes anything.
func Shifted[T num.Float](r, a *tile.Matrix[T], n int, least, most T) (T, error) {
	for shift := least; ; shift = nextShift(a, n, shift, most) {
		if overflows(a, n, shift) {
			return 0, fault.ErrNotFinite
		}
		err := factorizeOrKeep(r, a, n, shift)
		if err == nil {
			return shift, nil
		}
		if shift == most || !errors.Is(err, fault.ErrNotPositiveDefinite) {
			return 0, err
		}
	}
}

// overflows reports whether shift takes an element of a's diagonal beyond T's range. That needs
// half a unit in the last place of the largest number, which is 2¹⁰³ or 2⁹⁷⁰.
func overflows[T num.Float](a *tile.Matrix[T], n int, shift T) bool {
	if shift < num.ByPrecision[T](0x1p103, 0x1p970) {
		return false
	}
	for k := range n {
		if !num.IsFinite(*a.At(k, k) + shift) {
			return true
		}
	}
	return false
}

// nextShift returns the shift to try after one that failed. It passes over those that are
// lost in rounding the diagonal, since they would fail in the same way.
func nextShift[T num.Float](a *tile.Matrix[T], n int, failed, most T) T {
	shift := 10 * failed
	if failed == 0 {
		shift = firstShift(a, n, most)
	}
	for ; shift < most; shift *= 10 {
		for k := range n {
			if d := *a.At(k, k); d+shift != d+failed {
				return shift
			}
		}
	}
	return most
}

// firstShift is about as large as the rounding errors of the factorization: n·ε times
// the largest diagonal element. If none is positive, most is the only scale there is.
func firstShift[T num.Float](a *tile.Matrix[T], n int, most T) T {
	var largest T
	for k := range n {
		largest = max(largest, *a.At(k, k))
	}
	if largest == 0 {
		largest = most
	}
	leastPositive := num.LeastNormal[T]() * num.Epsilon[T]()
	return max(T(n)*num.Epsilon[T]()*largest, leastPositive)
}
