package num

import "math"

// When a new variable counts as explained by the others.
//
// Let A = RᵀR gain a column c and the diagonal element a. With p = R⁻ᵀc, the part of a that
// the old variables leave unexplained is d = a − pᵀp, and √d is the new diagonal element
// of R. For a variable that they explain exactly d is 0, but rounding leaves something.
//
// Let β = R⁻¹p = A⁻¹c be the coefficients that best give the new variable from the old. Then
// d = vᵀA′v, where A′ is the enlarged matrix and v = (−β, 1). Rounding has changed each
// element (i, j) of A′ by about ε·√(A′(i, i)·A′(j, j)), with signs at random. That changes d
// by about ε times
//
//	weight = a + Σ β[j]²·A(j, j),
//
// which does not depend on the units of the old variables. Explained compares d with that.
//
// The weight costs two more passes through R, so a caller goes in three steps:
//
//  1. If Explained(d, a), refuse. The weight is at least a.
//  2. Unless MayBeExplained, accept. An ordinary insertion ends here.
//  3. Find the weight, and refuse if Explained(d, weight).

// Explained reports whether unexplained, the d above, is no more than rounding would leave
// in a factor of order n with elements of type T. It is also true for a NaN.
func Explained[T Float](unexplained, weight float64, n int) bool {
	// The errors of a sum of n terms grow as √n. The 4 covers the few roundings of a small order.
	rounding := (4 + math.Sqrt(float64(n))) * float64(Epsilon[T]())
	return !(unexplained > rounding*math.Abs(weight))
}

// MayBeExplained reports whether the weight could be large enough for Explained to hold.
// diagonal is the a above, and old describes the diagonal of R.
//
// Rounding leaves about the share ε·weight/a of a, and weight/a is at most the condition
// number of A in the best units. No test in O(n) can bound that, so this one is a judgement
// of how ill-conditioned A may be without showing it.
func MayBeExplained[T Float](unexplained, diagonal float64, old Diagonal) bool {
	// For rounding to leave a quarter of a, the old variables would have to be dependent to
	// within rounding themselves.
	return unexplained < diagonal/4 && mayBeRounding[T](unexplained/diagonal, old.Largest/old.Least)
}

// mayBeRounding reports whether rounding could have left the given share of a, in a factor
// whose largest diagonal element is spread times its least.
func mayBeRounding[T Float](share, spread float64) bool {
	// Float32 has no digits to spare. In float64, rounding leaves more than this share only if
	// the condition number is above 2³⁸. A Gaussian process whose noise is 1e-4 of its
	// variance, or more, always has more unexplained.
	const alwaysSuspect = 0x1p-14
	if SizeOf[T]() == 4 || share < alwaysSuspect {
		return true
	}
	// A matrix as nearly singular as that shows it in the spread of R's diagonal, whose
	// square is a lower bound on the condition number. Allow for its being short by 2¹⁶.
	const shortfall = 0x1p16
	return !(share > shortfall*float64(Epsilon[T]())*spread*spread)
}
