package lsq

import (
	"errors"
	"fmt"

	"github.com/chol/chol"
)

// The errors of this package, for [errors.Is]. Bad arguments give [chol.ErrShape]
// or [chol.ErrNotFinite].
var (
	// ErrRankDeficient means that the rows do not determine the answer: there are
	// too few, the columns are collinear to within rounding error, or the rows that
	// told them apart have been forgotten. More rows may mend it.
	ErrRankDeficient = errors.New("lsq: the fit is not determined")

	// ErrCancellation means that a row cannot be removed, because what would
	// remain is lost in rounding error.
	ErrCancellation = errors.New("lsq: removing the row would leave no meaningful digits")
)

// These are routine, so they are made once.
var (
	errTooFewRows = fmt.Errorf("%w: fewer rows than coefficients", ErrRankDeficient)
	errCollinear  = fmt.Errorf("%w: the columns are collinear", ErrRankDeficient)
	errFaded      = fmt.Errorf("%w: the rows that determined a part of it have been forgotten", ErrRankDeficient)
	errNoFreedom  = fmt.Errorf("%w: standard errors need more rows than coefficients", ErrRankDeficient)

	errLastRows = fmt.Errorf("%w: the other rows do not determine the fit", ErrCancellation)
	errNotInFit = fmt.Errorf("%w: it outweighs or alone determines part of the fit, or was never added", ErrCancellation)

	errRowNotFinite = fmt.Errorf("lsq: the row holds NaN or Inf: %w", chol.ErrNotFinite)
	errOverflow     = fmt.Errorf("lsq: the result is too large for float64: %w", chol.ErrNotFinite)
)

func (f *fit) checkOrder() error {
	if f.p < 1 {
		return fmt.Errorf("lsq: p = %d, but a fit needs a coefficient: %w", f.p, chol.ErrShape)
	}
	return nil
}

func (f *fit) checkLength(name string, length int) error {
	if err := f.checkOrder(); err != nil {
		return err
	}
	if length != f.p {
		return fmt.Errorf("lsq: len(%s) = %d, but p = %d: %w", name, length, f.p, chol.ErrShape)
	}
	return nil
}

func (f *fit) checkRow(x []float64, y float64) error {
	if err := f.checkLength("x", len(x)); err != nil {
		return err
	}
	if !allFinite(x) || y*0 != 0 {
		return errRowNotFinite
	}
	return nil
}

func allFinite(x []float64) bool {
	for _, v := range x {
		if v*0 != 0 {
			return false
		}
	}
	return true
}
