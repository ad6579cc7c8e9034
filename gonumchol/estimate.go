package gonumchol

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/internal/onenorm"
)

// conditionError is the error of a solve.
func (s *state) conditionError() error {
	// An estimate, once Cond has given it out, overrules the bounds.
	if s.estimated.Load() == nil && s.carried.isTolerable(s.factor.N) {
		return nil
	}
	if number := s.estimatedCondition().number; number > mat.ConditionTolerance {
		return mat.Condition(number)
	}
	return nil
}

// estimatedCondition returns a condition whose number is known. Readers that race
// here do the same work and publish the same result.
func (s *state) estimatedCondition() condition {
	if known := s.condition(); known.number != 0 {
		return known
	}
	known := s.estimate()
	s.estimated.Store(&known)
	return known
}

func (s *state) estimate() condition {
	n := s.factor.N
	buffer := takeScratch(3, n)
	defer buffer.release()
	work := buffer.vector(3 * n)

	norm := s.carried.norm
	if norm == 0 {
		norm = s.normFromFactor(work)
	}
	known := conditionOfNorm(norm)
	inverseNorm := s.inverseNorm(work[:n], work[n:2*n])
	known.number = norm * inverseNorm
	if !(known.number > 0 && inverseNorm < 1e300) {
		// LAPACK's solves rescale as they go, and near overflow it has its own rule for +Inf.
		buffer.signs = slices.Grow(buffer.signs[:0], n)[:n]
		known.number = 1 / lapack64.Pocon(s.symmetric(), norm, work, buffer.signs)
		return known
	}
	// The estimator can overlook two variables that are nearly equal, but a pivot
	// shows them, and the square of its reciprocal is at most ‖A⁻¹‖₂.
	least := s.leastPivot()
	known.inverse = max(inverseNorm, 1/(least*least))
	return known
}

// normFromFactor returns ‖U‖₁‖U‖∞, which is at least ‖A‖₁.
func (s *state) normFromFactor(work []float64) float64 {
	u := s.u.RawTriangular()
	return lapack64.Lantr(mat.CondNorm, u, work) * lapack64.Lantr(mat.CondNormTrans, u, work)
}

// inverseNorm is gonum's estimate of ‖A⁻¹‖₁, or +Inf if a solve fails. Factor.Cond
// searches further, and so would not agree with gonum.
func (s *state) inverseNorm(x, signs []float64) float64 {
	root := onenorm.AsLAPACK(x, signs, func() float64 {
		if s.factor.Solve(x) != nil {
			return math.Inf(1)
		}
		return 1
	})
	return root * root
}

func (s *state) leastPivot() float64 {
	least := math.Inf(1)
	for k := range s.factor.N {
		least = min(least, math.Abs(s.pivot(k)))
	}
	return least
}
