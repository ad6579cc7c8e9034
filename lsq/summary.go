package lsq

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Summary holds the usual statistics of a fit. With [Options.Intercept], the first element
// of each list is for the constant.
//
// No figure is NaN: a ratio of zero to zero is given as 0. For a perfect fit, T and F are
// infinite, which encoding/json refuses to encode.
type Summary struct {
	// T is each coefficient divided by its standard error.
	Coefficients, StdErrors, T []float64

	// Aliased marks the columns that were left out of the fit. Each is a combination of
	// earlier columns, or differs from one only in rows that have been forgotten. Its
	// coefficient, standard error and T are 0.
	Aliased []bool

	// DF is the residual degrees of freedom, and Sigma is √(RSS/DF). R2 and F compare the
	// fit with the mean of y if there is an intercept, and with zero if there is not.
	DF, RSS, Sigma, R2, AdjustedR2, F float64

	// ModelDF is the degrees of freedom of F's numerator: the number of coefficients that
	// are fitted, without the constant. A ridge makes it smaller, and not a whole number.
	ModelDF float64

	// Intercept is [Options.Intercept]: whether the first coefficient is the constant.
	Intercept bool
}

func (m *model) summary() (*Summary, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.count == 0 {
		return nil, errTooFewRows
	}
	aliased := make([]bool, m.fit.p)
	reduced := m
	if _, err := m.determined(); err != nil {
		reduced, err = m.withoutAliased(aliased)
		if err != nil {
			return nil, err
		}
	}
	s, err := reduced.statistics()
	if err != nil {
		return nil, err
	}
	s.Aliased = aliased
	for k, dropped := range aliased {
		if dropped {
			s.Coefficients = slices.Insert(s.Coefficients, k, 0)
			s.StdErrors = slices.Insert(s.StdErrors, k, 0)
			s.T = slices.Insert(s.T, k, 0)
		}
	}
	return s, nil
}

// withoutAliased returns a copy of m from which columns are deleted until it has an answer,
// and marks those columns.
func (m *model) withoutAliased(aliased []bool) (*model, error) {
	reduced := newModel(m.options, m.fit.inputs())
	reduced.count, reduced.total = m.count, m.total
	reduced.sums, reduced.keepsSums = newSums(m.fit.p+1, m.fit.first), true
	f := reduced.fit
	f.copyFrom(m.fit)
	if err := errors.Join(f.restoreRidge(), m.copySums(reduced.sums)); err != nil {
		return nil, err
	}

	// First go the columns that are collinear with those kept before them.
	for k := 0; k < f.p; {
		if !f.meansCollinear(f.leadingCondition(k + 1)) {
			k++
		} else if err := reduced.deleteColumn(k, aliased); err != nil {
			return nil, err
		}
	}
	// What is left may still be too nearly collinear for the sums to give three digits.
	for {
		_, err := reduced.determined()
		if !errors.Is(err, ErrRankDeficient) || reduced.refactoring == nil || f.p == 0 {
			return &reduced, err
		}
		if err := reduced.deleteColumn(reduced.refactoring.weakest, aliased); err != nil {
			return nil, err
		}
	}
}

// deleteColumn deletes column k, and marks its place among the original columns in aliased.
func (m *model) deleteColumn(k int, aliased []bool) error {
	if k < m.fit.first {
		return errFaded // The rows weigh nothing any more.
	}
	original := 0
	for kept := 0; aliased[original] || kept < k; original++ {
		if !aliased[original] {
			kept++
		}
	}
	aliased[original] = true
	m.spare, m.refactoring = nil, nil
	m.cache = cache{coefficients: m.cache.coefficients[:m.fit.p-1]}
	return errors.Join(m.fit.deleteColumn(k), m.sums.deleteColumn(k))
}

func (m *model) statistics() (*Summary, error) {
	f, spread, err := m.withScatter()
	if err != nil {
		return nil, err
	}
	s := &Summary{
		Coefficients: make([]float64, f.p), StdErrors: make([]float64, f.p), T: make([]float64, f.p),
		DF: spread.freedom, Intercept: f.hasIntercept(), ModelDF: spread.parameters - float64(f.first),
	}
	if err := m.stdErrors(s.StdErrors); err != nil {
		return nil, err
	}
	if err := m.coefficients(s.Coefficients); err != nil {
		return nil, err
	}
	s.RSS, err = m.rss()
	if err != nil {
		return nil, err
	}
	for k, beta := range s.Coefficients {
		s.T[k] = ratio(beta, s.StdErrors[k])
	}
	s.Sigma = spread.sigma() / f.scale
	// A ridge's rows have y = 0, so ρ and z together are as long as y.
	explained := math.Hypot(spread.penalty, norm(f.response()[f.first:]))
	s.R2 = square(ratio(explained, math.Hypot(explained, spread.residual)))
	s.AdjustedR2 = s.R2 - (1-s.R2)*s.ModelDF/s.DF
	if s.ModelDF > 0 {
		s.F = square(ratio(explained, spread.sigma())) / s.ModelDF
	}
	return s, nil
}

// String returns a table of the coefficients, and the figures of the whole fit
// below it. The regressors are named x1, x2 and so on.
func (s *Summary) String() string {
	if s == nil {
		return "<nil>"
	}
	cells := [][4]string{{"Term", "Estimate", "Std. Error", "t value"}}
	for k := range min(len(s.Coefficients), len(s.StdErrors), len(s.T)) {
		if k < len(s.Aliased) && s.Aliased[k] {
			cells = append(cells, [4]string{s.name(k), "aliased", "-", "-"})
		} else {
			cells = append(cells, [4]string{s.name(k), fmt.Sprintf("%.7g", s.Coefficients[k]), fmt.Sprintf("%.5g", s.StdErrors[k]), fmt.Sprintf("%.4g", s.T[k])})
		}
	}
	var text strings.Builder
	for _, row := range cells {
		fmt.Fprintf(&text, "%-11s %14s %12s %11s\n", row[0], row[1], row[2], row[3])
	}
	fmt.Fprintf(&text, "\nResidual standard error: %.5g on %.7g degrees of freedom\n", s.Sigma, s.DF)
	fmt.Fprintf(&text, "R-squared: %.4f, adjusted: %.4f\n", s.R2, s.AdjustedR2)
	fmt.Fprintf(&text, "F-statistic: %.5g", s.F)
	if s.ModelDF > 0 {
		fmt.Fprintf(&text, " on %.7g and %.7g degrees of freedom", s.ModelDF, s.DF)
	}
	return text.String()
}

func (s *Summary) name(k int) string {
	switch {
	case !s.Intercept:
		return fmt.Sprint("x", k+1)
	case k == 0:
		return "(Intercept)"
	}
	return fmt.Sprint("x", k)
}
