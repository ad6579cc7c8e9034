package gonumchol

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/internal/num"
)

// SymRankOne sets c to the factorization of A + alpha·xxᵀ, where orig holds A, in
// O(n²). If a downdate is not positive definite, or a value is not finite, it
// returns false and c is as it was. It panics if x is not a column of A's order,
// if c is neither empty nor of that order, or on a downdate of a singular factor.
//
// It is fastest when c is orig: it then copies no factor and does not allocate,
// except once after [Cholesky.ExtendVecSym].
func (c *Cholesky) SymRankOne(orig *Cholesky, alpha float64, x mat.Vector) (ok bool) {
	from := orig.read()
	n := from.factor.N
	if elements := contiguousElements(x); len(elements) == n {
		return c.rankOne(from, alpha, elements)
	}
	mustBeColumn(x, n)
	buffer := takeScratch(1, n)
	defer buffer.release()
	return c.rankOne(from, alpha, buffer.gather(x, n))
}

func mustBeColumn(x mat.Vector, n int) {
	if rows, cols := x.Dims(); rows != n || cols != 1 {
		panic(mat.ErrShape)
	}
}

func (c *Cholesky) rankOne(from *state, alpha float64, x []float64) bool {
	known := from.condition()
	if alpha > 0 {
		// The least normal number makes up for squares that underflow.
		known = known.updated(alpha * (floats.Dot(x, x) + num.LeastNormal[float64]()))
	}
	if c.state == from && known.isFinite() {
		from.own()
		return from.rankOne(alpha, x, known)
	}

	// The change is tried on a copy, so that a failure leaves c as it was. Either c holds another
	// factor than orig, or the change may overflow half-way.
	c.mustFit(len(x))
	buffer := takeScratch(len(x), len(x))
	defer buffer.release()
	trial := &buffer.trial
	trial.copyFrom(from)
	if !trial.rankOne(alpha, x, known) {
		return false
	}
	if alpha != 0 && !known.isFinite() {
		// Only the bound may have overflowed. If so, the next call can be fast again.
		trial.setCondition(conditionOfNorm(trial.normFromFactor(trial.work)))
	}
	c.write().copyFrom(trial)
	return true
}

// rankOne changes s in place. For an update, known is the condition after it. For a downdate,
// it is the condition before it.
func (s *state) rankOne(alpha float64, x []float64, known condition) bool {
	if alpha < 0 {
		return s.downdate(alpha, x, known)
	}
	if s.factor.RankOne(alpha, x) != nil {
		return false
	}
	s.setCondition(known)
	return true
}

func (s *state) downdate(alpha float64, x []float64, known condition) bool {
	// Bounds that are already too loose are not worth two passes down the diagonal.
	tracked := known.isTolerable(len(x))
	if tracked {
		s.savePivots()
	}
	if s.factor.RankOne(alpha, x) != nil {
		if s.leastPivot() == 0 {
			panic(panicEmpty)
		}
		return false
	}
	ratio := 0.0
	if tracked {
		ratio = s.determinantRatio()
	}
	s.setCondition(known.downdated(ratio))
	return true
}

func (s *state) savePivots() {
	for k := range s.factor.N {
		s.work[k] = s.pivot(k)
	}
}

// determinantRatio returns the determinant of A over what it was at savePivots.
func (s *state) determinantRatio() float64 {
	product := 1.0
	for k, old := range s.work[:s.factor.N] {
		product *= s.pivot(k) / old
	}
	return product * product
}

// Scale sets c to the factorization of f·A, where orig holds A. It panics if f ≤ 0,
// or if c is neither empty nor of A's order.
func (c *Cholesky) Scale(f float64, orig *Cholesky) {
	from := orig.read()
	if f <= 0 {
		panic(panicScale)
	}
	c.mustFit(from.factor.N)
	before := from.condition()
	known := before.scaled(f)
	if !before.isModerate() || !known.isModerate() {
		// Scaling keeps the estimate, but the estimator may overflow at one scale only.
		known = from.estimatedCondition().scaled(f)
	}
	s := c.write()
	s.resize(from.factor.N)
	if before.isFinite() && known.isFinite() {
		if s != from {
			s.u.Copy(&from.u)
		}
		// Unlike a product with the rounded root, this does not drift when it is repeated.
		_ = s.factor.Scale(f) // The bounds rule out an overflow.
	} else {
		// Unlike chol, this delivers the NaN and Inf that gonum's callers expect.
		s.u.ScaleTri(math.Sqrt(f), &from.u)
	}
	s.setCondition(known)
}
