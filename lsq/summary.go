package lsq

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Summary holds the usual statistics of a fit. No figure is NaN: where the fit is
// perfect T and F are infinite, and a ratio of zero to zero is 0.
type Summary struct {
	// T is each coefficient over its standard error.
	Coefficients, StdErrors, T []float64

	// Aliased marks each column that is a combination of earlier ones, or that only
	// forgotten rows tell from one. Its figures are 0, and the rest is fitted without it.
	Aliased []bool

	// DF is the residual degrees of freedom, and Sigma is √(RSS/DF). R2 and F are
	// about the mean of y with [Options.Intercept], and otherwise about 0.
	DF, RSS, Sigma, R2, AdjustedR2, F float64

	intercept bool
	modelDF   float64 // of F's numerator
}

func (m *model) summary() (*Summary, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	whole, err := m.withWholeRidge()
	if err != nil {
		return nil, err
	}
	reduced := newModel(m.options, whole.inputs())
	reduced.fit.copyFrom(whole)
	reduced.count, reduced.total = m.count, m.total
	aliased, err := reduced.dropAliased()
	if err != nil {
		return nil, err
	}
	s, err := reduced.statistics()
	if err != nil {
		return nil, err
	}
	s.Aliased = aliased
	for k, dropped := range aliased {
		if dropped {
			s.Coefficients, s.StdErrors, s.T = slices.Insert(s.Coefficients, k, 0), slices.Insert(s.StdErrors, k, 0), slices.Insert(s.T, k, 0)
		}
	}
	return s, nil
}

// dropAliased deletes each column with which those before it would have no answer.
func (m *model) dropAliased() (aliased []bool, err error) {
	f := m.fit
	aliased = make([]bool, f.p)
	if m.count == 0 {
		return nil, errTooFewRows
	}
	if !f.isCollinear() {
		return aliased, nil
	}
	kept := 0
	for k := range aliased {
		defect := f.defect(kept + 1)
		switch {
		case defect == nil:
			kept++
		case k < f.first:
			return nil, defect
		default:
			if err := f.deleteColumn(kept); err != nil {
				return nil, err
			}
			aliased[k] = true
		}
	}
	return aliased, nil
}

func (m *model) statistics() (*Summary, error) {
	f, spread, err := m.withScatter()
	if err != nil {
		return nil, err
	}
	s := &Summary{
		Coefficients: make([]float64, f.p), StdErrors: make([]float64, f.p), T: make([]float64, f.p),
		DF: spread.freedom, intercept: f.hasIntercept(), modelDF: spread.parameters - float64(f.first),
	}
	if err := m.stdErrors(s.StdErrors); err != nil {
		return nil, err
	}
	if err := m.coefficients(s.Coefficients); err != nil {
		return nil, err
	}
	if s.RSS, err = m.rss(); err != nil {
		return nil, err
	}
	for k, beta := range s.Coefficients {
		s.T[k] = ratio(beta, s.StdErrors[k])
	}
	s.Sigma = spread.sigma() / f.scale
	// A ridge's rows have y = 0, so ρ and z together are as long as y.
	explained := math.Hypot(spread.penalty, norm(f.response()[f.first:]))
	s.R2 = square(ratio(explained, math.Hypot(explained, spread.residual)))
	s.AdjustedR2 = s.R2 - (1-s.R2)*s.modelDF/s.DF
	if s.modelDF > 0 {
		s.F = square(ratio(explained, spread.sigma())) / s.modelDF
	}
	return s, nil
}

func ratio(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return a / b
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
	if s.modelDF > 0 {
		fmt.Fprintf(&text, " on %.7g and %.7g degrees of freedom", s.modelDF, s.DF)
	}
	return text.String()
}

func (s *Summary) name(k int) string {
	switch {
	case !s.intercept:
		return fmt.Sprint("x", k+1)
	case k == 0:
		return "(Intercept)"
	}
	return fmt.Sprint("x", k)
}
