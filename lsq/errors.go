package lsq

import (
	"errors"
	"fmt"
	"math"

	"github.com/chol/chol"
)

// The errors of this package, for [errors.Is]. Bad arguments give [chol.ErrShape]
// or [chol.ErrNotFinite].
var (
	// ErrRankDeficient means that the rows do not determine the answer. Either there are
	// too few, or the columns are collinear to within rounding error, or the rows that
	// told them apart have been forgotten. The answer may come back with more rows.
	ErrRankDeficient = errors.New("lsq: the fit is not determined")

	// ErrCancellation means that a row cannot be removed. Either the other rows would not
	// determine the fit, or their fit would be lost in the row's rounding errors, or the
	// row was never added.
	ErrCancellation = errors.New("lsq: removing the row would leave no meaningful digits")
)

// These are routine, so they are made once.
var (
	errTooFewRows = fmt.Errorf("%w: fewer rows than coefficients", ErrRankDeficient)
	errCollinear  = fmt.Errorf("%w: the columns are collinear to within rounding error, or the rows that told them apart have been forgotten", ErrRankDeficient)
	errFaded      = fmt.Errorf("%w: the rows that determined a part of it have been forgotten", ErrRankDeficient)
	errNoFreedom  = fmt.Errorf("%w: standard errors need more rows than coefficients", ErrRankDeficient)

	errLastRows = fmt.Errorf("%w: the other rows do not determine the fit", ErrCancellation)
	errNotInFit = fmt.Errorf("%w: it outweighs or alone determines part of the fit, or was never added", ErrCancellation)

	errZeroValue    = fmt.Errorf("lsq: a zero value has no coefficients, until a saved state is loaded into it: %w", chol.ErrShape)
	errRowNotFinite = fmt.Errorf("lsq: the row holds NaN or Inf: %w", chol.ErrNotFinite)
	errOverflow     = fmt.Errorf("lsq: the result is too large for float64: %w", chol.ErrNotFinite)
)

func (m *model) check() error {
	switch {
	case m.fit != nil:
		return nil
	case m.invalid != nil:
		return m.invalid
	}
	return errZeroValue
}

// checkAnswer takes the place for a vector, of 1 dimension, or a matrix, of 2.
func (m *model) checkAnswer(dst []float64, dimensions int) error {
	if m.fit == nil {
		return m.check()
	}
	want := m.fit.p
	if dimensions == 2 {
		want *= want
	}
	if len(dst) != want {
		return wrongLength("dst", len(dst), want)
	}
	return nil
}

func wrongLength(name string, length, want int) error {
	return fmt.Errorf("lsq: len(%s) = %d, but the fit needs %d: %w", name, length, want, chol.ErrShape)
}

// checkRow returns the row's largest magnitude. A missing row may hold anything.
func (m *model) checkRow(x []float64, y, weight float64) (size float64, err error) {
	size = largest(x, y)
	if m.fit != nil && len(x) == m.fit.inputs() && size <= farthest && 0 <= weight && weight <= math.MaxFloat64 {
		return size, nil
	}
	if err := m.check(); err != nil {
		return 0, err
	}
	switch {
	case len(x) != m.fit.inputs():
		return 0, wrongLength("x", len(x), m.fit.inputs())
	case weight == 0:
		return 0, nil
	case !isFinite(size):
		return 0, errRowNotFinite
	case size > farthest && m.fit.hasIntercept():
		return 0, errOverflow
	}
	return size, checkWeight("weight", weight)
}

func checkWeight(name string, weight float64) error {
	if !isFinite(weight) {
		return fmt.Errorf("lsq: %s = %g: %w", name, weight, chol.ErrNotFinite)
	}
	if weight < 0 {
		return negativeWeightError{name, weight}
	}
	return nil
}

// A negativeWeightError is a [chol.ErrNotPositiveDefinite] without that error's words,
// which speak of a matrix.
type negativeWeightError struct {
	name   string
	weight float64
}

func (e negativeWeightError) Error() string {
	return fmt.Sprintf("lsq: %s = %g is negative, and must be zero or more", e.name, e.weight)
}

func (negativeWeightError) Unwrap() error { return chol.ErrNotPositiveDefinite }
