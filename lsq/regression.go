package lsq

import (
	"fmt"
	"math"

	"github.com/chol/chol"
)

// A Regression is the weighted least-squares fit to the rows that have been added
// and not removed. Make one with [New] or [Options.New], or load a saved one into
// the zero value.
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

// AddWeighted adds an observation whose squared residual counts weight times, as
// for a variance of σ²/weight. A negative weight is [chol.ErrNotPositiveDefinite].
// Weight 0 is a missing row: only [Options.Decay] acts, and its values may be NaN.
func (r *Regression) AddWeighted(x []float64, y, weight float64) error {
	size, err := r.checkRow(x, y, weight)
	if err != nil {
		return err
	}
	root := math.Sqrt(weight)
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

// wouldOverflow is asked first, because an overflow part-way would spoil the factor.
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

// Forget multiplies the weights of all the rows so far by lambda, as
// [Options.Decay] does before each row. Zero empties the regression, and a lambda
// outside [0, 1] is an error.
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

// Coefficients sets dst to the β that fits best. Its length is p, or p+1 with an
// intercept. Too few rows or collinear columns are [ErrRankDeficient].
func (r *Regression) Coefficients(dst []float64) error { return r.coefficients(dst) }

// RSS returns the weighted residual sum of squares, without a ridge's penalty. It
// needs a determined fit, as [Regression.Coefficients] does.
func (r *Regression) RSS() (float64, error) { return r.rss() }

// StdErrors sets dst to the coefficients' standard errors, in O(p³). They are the
// square roots of the diagonal of [Regression.Covariance].
func (r *Regression) StdErrors(dst []float64) error { return r.stdErrors(dst) }

// Covariance sets dst to the coefficients' covariance σ²·(XᵀWX + Ridge·I)⁻¹,
// row-major, in O(p³). Its length is the square of their number.
//
// It takes σ² as RSS/DF. The degrees of freedom are the rows, each counted as far
// as forgetting has left it, less the coefficients, each counted as far as a ridge
// leaves it to the data. Unless DF > 0, it returns [ErrRankDeficient].
func (r *Regression) Covariance(dst []float64) error { return r.covariance(dst) }

// Predict returns the fitted mean at x and its standard error, in O(p²) without a
// ridge. A new observation varies by σ² besides. While there are no degrees of
// freedom to estimate σ, stdErr is +Inf.
func (r *Regression) Predict(x []float64) (y, stdErr float64, err error) { return r.predict(x) }

// Summary returns the usual statistics, in O(p³). Unlike the other queries it
// allocates, and it answers for collinear columns by leaving some out. It needs
// degrees of freedom, as [Regression.Covariance] does.
func (r *Regression) Summary() (*Summary, error) { return r.summary() }
