package gonumchol

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/internal/num"
)

// A solve must return a mat.Condition error when gonum's estimate of the condition number is
// above its tolerance. That estimate costs several solves, so it is avoided where it can be.
// Two upper bounds, on ‖A‖₂ and on ‖A⁻¹‖₂, are carried through each change in O(n). Their
// product bounds the estimate, and for most matrices it is far below the tolerance. Only when
// it is not is the estimate made, and that also gives the bounds a fresh start.

const (
	// margin is how far the estimate that seeds the bounds may fall short. It is
	// seldom short by more than a factor of 3.
	margin = 100

	// drift covers the rounding of one change. That moves the least singular value
	// of U by a few ε·κ(U) of itself, and κ(U) < 1e7 wherever the bounds are used.
	drift = 1 + 0x1p-20
)

// condition is what is known of the condition of A.
type condition struct {
	largest float64 // at least ‖A‖₂
	inverse float64 // at least ‖A⁻¹‖₂/margin, or +Inf

	norm   float64 // what gonum takes for ‖A‖₁, or 0 if that is not yet known
	number float64 // what Cond returns, or 0 if that is not yet known
}

func conditionOfNorm(norm float64) condition {
	return condition{largest: norm, inverse: math.Inf(1), norm: norm}
}

// isTolerable reports whether the bounds keep gonum's estimate within its
// tolerance. That estimate is at most ‖U‖₁‖U‖∞·‖A⁻¹‖₁ ≤ n‖A‖₂·√n‖A⁻¹‖₂,
// unless one of the norms overflows.
func (k condition) isTolerable(n int) bool {
	const limit = mat.ConditionTolerance / margin
	order := float64(n)
	bound := k.largest * k.inverse * order
	return bound*bound*order < limit*limit && k.isModerate()
}

// updated is the condition of A + xxᵀ, given ‖x‖². No eigenvalue falls.
func (k condition) updated(squaredLength float64) condition {
	return condition{largest: k.largest + squaredLength, inverse: k.inverse * drift}
}

// downdated is the condition of A − xxᵀ, given the ratio of its determinant to A's.
// That ratio is 1 − xᵀA⁻¹x, and A − xxᵀ ⪰ (1 − xᵀA⁻¹x)·A.
func (k condition) downdated(ratio float64) condition {
	return condition{largest: k.largest, inverse: k.inverse * drift / ratio}
}

// extended is the condition of A with a new column (w, corner), given U's new pivot.
// The inverse gains vvᵀ/pivot² with v = (−A⁻¹w, 1), and ‖A⁻¹w‖² ≤ ‖A⁻¹‖(corner − pivot²).
func (k condition) extended(corner, pivot float64) condition {
	return condition{largest: k.largest + corner, inverse: (k.inverse*corner + 1) * drift / (pivot * pivot)}
}

// scaled is the condition of f·A.
func (k condition) scaled(f float64) condition {
	// The least normal number makes up for what has underflowed.
	largest := (k.largest + num.LeastNormal[float64]()) * f
	return condition{largest: largest, inverse: k.inverse * drift / f, norm: k.norm * f, number: k.number}
}

// isModerate reports whether A is far from overflow and underflow.
func (k condition) isModerate() bool { return 1e-150 < k.largest && k.largest < 1e150 }

// isFinite reports whether A is known to be finite. The elements of U are then
// below the square root of the largest float, and no rotation can overflow.
func (k condition) isFinite() bool { return k.largest <= math.MaxFloat64 }
