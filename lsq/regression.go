package lsq

import (
	"fmt"
	"math"

	"github.com/chol/chol"
)

// A Regression is the weighted least-squares fit to the rows that have been added
// and not removed. It does not store them. Make one with [New] or [Options.New], or load
// a saved one into the zero value.
type Regression struct {
	model
	tally tally

	// responses is the number of rows whose y is not zero. It is too high in a regression
	// that was saved in version 1, which did not count them.
	responses int64

	row []float64 // work space
}

// Add adds the observation y ≈ x·β.
func (r *Regression) Add(x []float64, y float64) error { return r.AddWeighted(x, y, 1) }

// AddWeighted adds an observation whose squared residual counts weight times, which suits
// a variance of σ²/weight.
//
// A weight of 0 marks a missing row. Its values may be NaN, and its only effect is that
// [Options.Decay] acts on the other rows. A negative weight gives an error that matches
// [chol.ErrNotPositiveDefinite].
func (r *Regression) AddWeighted(x []float64, y, weight float64) error {
	size, err := r.checkRow(x, y, weight)
	if err != nil {
		return err
	}
	root := math.Sqrt(weight)
	// Fewer than 2⁶³ rows that are each below 2⁹⁰⁰ cannot overflow together.
	if root*size > 0x1p900 && r.wouldOverflow(x, y, root) {
		return errOverflow
	}
	if r.options.Decay < 1 {
		err = r.Forget(r.options.Decay)
	}
	if err != nil || weight == 0 {
		return err
	}
	if y != 0 {
		r.responses++
	}
	r.tally.add(x, y, weight)
	return r.add(r.row, x, y, weight)
}

// wouldOverflow reports whether a row, multiplied by root, would bring a column's length near
// the largest float64. An overflow part-way through an update would spoil the factor.
func (r *Regression) wouldOverflow(x []float64, y, root float64) bool {
	f := r.fit
	r.row[f.first+copy(r.row[f.first:], x)] = y
	for k := f.first; k <= f.p; k++ {
		length := root*math.Abs(r.row[k]) + f.history.lengths[k]
		if f.hasIntercept() {
			length += f.history.lengths[0] * math.Abs(f.origin.point[k])
		}
		if !(length < 0x1p1020) {
			return true
		}
	}
	return false
}

// Forget multiplies the weights of all the rows so far by lambda, as [Options.Decay] does
// before each row. A lambda of 0 empties the regression, and one outside [0, 1] is an error.
func (r *Regression) Forget(lambda float64) error {
	if err := r.check(); err != nil {
		return err
	}
	switch {
	case 0 < lambda && lambda <= 1:
		r.tally.forget(lambda)
		return r.forget(lambda)
	case lambda == 0:
		r.Reset()
		return nil
	}
	if err := checkWeight("lambda", lambda); err != nil {
		return err
	}
	return fmt.Errorf("lsq: lambda = %g is outside [0, 1]: %w", lambda, chol.ErrShape)
}

// Reset removes all the rows, and the rounding errors that they left. The options stay.
func (r *Regression) Reset() {
	if r.check() == nil {
		r.reset()
		r.tally.reset()
		r.responses = 0
	}
}

// Count returns the number of rows that have been added and not removed. Missing
// rows do not count.
func (r *Regression) Count() int { return r.rowCount() }

// Coefficients sets dst to the β that fits best. dst must be p long, or p+1 with an
// intercept. If there are too few rows or the columns are collinear, it returns
// [ErrRankDeficient], and so do the other queries.
//
// It costs O(p²). If the fit is too ill-conditioned for float64 to give eight digits, the
// first query after the rows have changed works in doubled precision, and costs O(p³).
func (r *Regression) Coefficients(dst []float64) error { return r.coefficients(dst) }

// RSS returns the weighted residual sum of squares. It does not include a ridge's penalty.
func (r *Regression) RSS() (float64, error) { return r.rss() }

// StdErrors sets dst to the coefficients' standard errors, in O(p³). They are the
// square roots of the diagonal of [Regression.Covariance].
func (r *Regression) StdErrors(dst []float64) error { return r.stdErrors(dst) }

// Covariance sets dst to the coefficients' covariance matrix σ²·(XᵀWX + Ridge·I)⁻¹, in
// O(p³). For q coefficients, dst must be q·q long.
//
// σ² is estimated as RSS/DF, where the degrees of freedom DF are n − q. Under forgetting, n
// counts each row by the share of its weight that is left. Under a ridge, q is the effective
// number of coefficients, the trace of the hat matrix. If DF is not positive, Covariance
// returns [ErrRankDeficient].
func (r *Regression) Covariance(dst []float64) error { return r.covariance(dst) }

// Predict returns the fitted mean at x, and the standard error of that mean. The variance of
// a new observation at x is stdErr² + σ². While there are no degrees of freedom from which
// to estimate σ, stdErr is +Inf.
//
// It costs O(p²). With a ridge, the first call after the rows have changed costs O(p³).
func (r *Regression) Predict(x []float64) (y, stdErr float64, err error) { return r.predict(x) }

// Summary returns the usual statistics of a regression, in O(p³). It is the only query that
// allocates. If columns are collinear, it leaves some out and fits the rest. Like
// [Regression.Covariance], it returns [ErrRankDeficient] if there are no degrees of freedom.
func (r *Regression) Summary() (*Summary, error) { return r.summary() }
