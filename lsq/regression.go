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
	row   []float64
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
	r.changed()
	r.count++
	r.total++
	r.tally.add(x, y, weight)
	r.fit.stage(r.row, x, y, root)
	return r.fit.add(r.row, 1)
}

// wouldOverflow is asked first, because an overflow part-way would spoil the factor.
func (r *Regression) wouldOverflow(x []float64, y, root float64) bool {
	f := r.fit
	r.row[f.first+copy(r.row[f.first:], x)] = y
	for k := f.first; k <= f.p; k++ {
		length := root*math.Abs(r.row[k]) + f.history.columns[k]
		if f.hasIntercept() {
			length += f.history.columns[0] * math.Abs(f.origin.point[k])
		}
		if !(length < 0x1p1020) {
			return true
		}
	}
	return false
}

// Remove takes out an observation that was added, and whose weight is still 1.
//
// Rounding errors are relative to the largest that the fit has been, so they stay
// when a large row goes. Remove estimates their size relative to what would
// remain, and returns [ErrCancellation] if fewer than three digits would be
// right. That happens for a row about a million times the size of all the others
// together, and whenever the others do not determine the fit. Fit those afresh.
func (r *Regression) Remove(x []float64, y float64) error { return r.RemoveWeighted(x, y, 1) }

// RemoveWeighted is [Regression.Remove] for an observation that now has the given
// weight: the one it was added with, times each lambda or Decay that it has seen.
func (r *Regression) RemoveWeighted(x []float64, y, weight float64) error {
	if _, err := r.checkRow(x, y, weight); err != nil || weight == 0 {
		return err
	}
	if r.count <= int64(r.fit.unpenalised(r.fit.p)) {
		return errLastRows
	}
	r.fit.load(r.row, x, y, math.Sqrt(weight))
	if !r.canRemoveRow(r.copyToSpare()) {
		// What was forgotten of the ridge may be all that the other rows lack.
		if !r.fit.lacksRidge() || r.copyToSpare().restoreRidge() != nil || !r.canRemoveRow(r.spare) {
			return errNotInFit
		}
	}
	if r.count--; r.count == 0 {
		r.Reset()
		return nil
	}
	r.changed()
	r.fit, r.spare = r.spare, r.fit
	count := float64(r.count)
	r.total = min(max(r.total-r.tally.remove(x, y, weight), r.tally.oldest*count), count)
	return nil
}

// canRemoveRow removes the loaded row from trial. The last row leaves no digits to judge.
func (r *Regression) canRemoveRow(trial *fit) bool {
	return trial.remove(r.row) && (r.count == 1 || trial.hasMeaningfulDigits())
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
