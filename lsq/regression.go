// Package lsq fits linear least squares one observation at a time, in O(p²) a
// step for p coefficients, and with no allocation once warm.
//
// A [Regression] keeps no rows, and refuses to remove one if that would leave
// only rounding error. A [Window] keeps its rows, and rebuilds itself from them
// before rounding error can build up.
//
// Callers supply their own column of ones for an intercept. An error changes
// nothing. Neither type is safe for concurrent use, even by readers.
package lsq

import (
	"fmt"
	"math"

	"github.com/chol/chol"
)

// A Regression is the weighted least-squares fit to the rows that have been added
// and not removed.
type Regression struct {
	fit   fit
	trial fit // where a removal is tried
	row   []float64

	count int
	tally tally
}

// New returns an empty regression with p coefficients. If p < 1, its methods
// return [chol.ErrShape].
func New(p int) *Regression {
	return &Regression{fit: newFit(p), trial: newFit(p), row: make([]float64, max(0, p+1)), tally: tally{oldest: 1}}
}

// Add adds the observation y ≈ x·β.
func (r *Regression) Add(x []float64, y float64) error { return r.AddWeighted(x, y, 1) }

// AddWeighted adds an observation whose squared residual counts weight times, as
// for a variance of σ²/weight. A weight of zero does nothing, and a negative one
// is [chol.ErrNotPositiveDefinite].
func (r *Regression) AddWeighted(x []float64, y, weight float64) error {
	if err := r.load(x, y, weight); err != nil || weight == 0 {
		return err
	}
	// An overflow part-way would spoil the factor.
	for k, v := range r.row {
		if !(math.Abs(v)+r.fit.history.columns[k] < 0x1p1020) {
			return errOverflow
		}
	}
	r.count++
	r.tally.add(x, y, weight)
	return r.fit.add(r.row)
}

// Remove takes out an observation that was added.
//
// Rounding errors are relative to the largest that the fit has been, so they stay
// when a large row goes. Remove estimates their size relative to what would
// remain, and returns [ErrCancellation] if fewer than three digits would be
// right. That happens for a row about a million times the size of all the others
// together, and whenever the others do not determine the fit. Fit those afresh.
func (r *Regression) Remove(x []float64, y float64) error { return r.RemoveWeighted(x, y, 1) }

// RemoveWeighted is [Regression.Remove] for an observation that now has the given
// weight: the one it was added with, times each lambda that it has seen.
func (r *Regression) RemoveWeighted(x []float64, y, weight float64) error {
	if err := r.load(x, y, weight); err != nil || weight == 0 {
		return err
	}
	if r.count <= r.fit.p {
		return errLastRows
	}
	r.trial.copyFrom(&r.fit)
	if !r.trial.remove(r.row) || !r.trial.hasMeaningfulDigits() {
		return errNotInFit
	}
	r.fit, r.trial = r.trial, r.fit
	r.count--
	r.tally.remove(x, y, weight, r.count)
	return nil
}

// load checks an observation, and leaves it weighted in row.
func (r *Regression) load(x []float64, y, weight float64) error {
	if err := r.fit.checkRow(x, y); err != nil {
		return err
	}
	if err := checkWeight("weight", weight); err != nil {
		return err
	}
	root := math.Sqrt(weight)
	for k, v := range x {
		r.row[k] = root * v
	}
	r.row[len(x)] = root * y
	return nil
}

func checkWeight(name string, weight float64) error {
	if weight*0 != 0 {
		return fmt.Errorf("lsq: %s = %g: %w", name, weight, chol.ErrNotFinite)
	}
	if weight < 0 {
		return fmt.Errorf("lsq: %s = %g is negative: %w", name, weight, chol.ErrNotPositiveDefinite)
	}
	return nil
}

// Forget multiplies the weights of all the rows so far by lambda. Call it before
// each Add for exponential forgetting. Zero empties the regression, and a lambda
// outside [0, 1] is an error.
func (r *Regression) Forget(lambda float64) error {
	if err := r.fit.checkOrder(); err != nil {
		return err
	}
	if err := checkWeight("lambda", lambda); err != nil {
		return err
	}
	switch {
	case lambda > 1:
		return fmt.Errorf("lsq: lambda = %g is outside [0, 1]: %w", lambda, chol.ErrShape)
	case lambda == 0:
		r.Reset()
		return nil
	}
	r.tally.forget(lambda)
	return r.fit.forget(lambda)
}

// Reset removes all the rows, and the rounding errors that they left.
func (r *Regression) Reset() {
	r.fit.reset()
	r.tally.reset()
	r.count = 0
}

// Count returns the number of rows that have been added and not removed.
func (r *Regression) Count() int { return r.count }

// Coefficients sets dst, of length p, to the β that fits best. Too few rows or
// collinear columns are [ErrRankDeficient].
func (r *Regression) Coefficients(dst []float64) error { return r.fit.coefficients(dst, r.count) }

// RSS returns the weighted residual sum of squares. It needs a determined fit, as
// [Regression.Coefficients] does.
func (r *Regression) RSS() (float64, error) { return r.fit.rss(r.count, 1) }

// StdErrors sets dst, of length p, to the coefficients' standard errors, in O(p³).
// It takes σ² as RSS/(n − p), where each row counts in n as far as
// [Regression.Forget] has left it. Unless n > p, it returns [ErrRankDeficient].
func (r *Regression) StdErrors(dst []float64) error {
	return r.fit.stdErrors(dst, r.count, r.tally.total-float64(r.fit.p))
}
