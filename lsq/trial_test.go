package lsq

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type weighted struct {
	observation
	weight float64
}

// A trial is a fit of either type beside a plain list of its rows.
type trial struct {
	fitter
	options      Options
	inputs, size int // A Regression keeps to a size by Remove, unless it is 0.
	kept         []weighted
	bits         uint    // of the reference
	removed      float64 // the sum of squares of y that left a Regression, where it is most of it
}

func windowTrial(o Options, inputs, size int) *trial {
	return &trial{fitter: o.NewWindow(inputs, size), options: o, inputs: inputs, size: size, bits: 256}
}

func regressionTrial(o Options, inputs, size int) *trial {
	return &trial{fitter: o.New(inputs), options: o, inputs: inputs, size: size, bits: 256}
}

func (s *trial) String() string { return fmt.Sprintf("%T %+v, size %d", s.fitter, s.options, s.size) }

func (s *trial) decay() float64 {
	if s.options.Decay == 0 {
		return 1
	}
	return s.options.Decay
}

func pushTo(m fitter, row weighted) error {
	if w, ok := m.(*Window); ok {
		return w.PushWeighted(row.x, row.y, row.weight)
	}
	return m.(*Regression).AddWeighted(row.x, row.y, row.weight)
}

func (s *trial) push(row weighted) error {
	err := pushTo(s.fitter, row)
	s.kept = append(s.kept, row)
	if err != nil || s.size == 0 || len(s.kept) <= s.size {
		return err
	}
	row, s.kept = s.kept[0], s.kept[1:]
	if r, ok := s.fitter.(*Regression); ok {
		return r.RemoveWeighted(row.x, row.y, row.weight*math.Pow(s.decay(), float64(s.size)))
	}
	return nil
}

func (s *trial) withOne(x []float64) []float64 {
	if s.options.Intercept {
		return append([]float64{1}, x...)
	}
	return x
}

// truth fits the rows afresh.
func (s *trial) truth(at []float64) (want truth, count int) {
	at = s.withOne(at)
	e, n := newExact(len(at), s.bits), 0.0
	for _, row := range s.kept {
		n *= s.decay()
		if s.decay() < 1 {
			e.forget(s.decay())
		}
		if row.weight > 0 {
			e.add(observation{s.withOne(row.x), row.y}, row.weight)
			n, count = n+1, count+1
		}
	}
	return e.truth(s.options, n, at), count
}

// A comparison collects the figures that are further off than tolerance × size.
type comparison struct {
	tolerance float64
	err       error
}

func (c *comparison) near(name string, want, got, size float64) {
	if !(math.Abs(got-want) <= c.tolerance*size) {
		c.err = errors.Join(c.err, fmt.Errorf("%s is %g, not %g: off by %.1e", name, got, want, math.Abs(got-want)/size))
	}
}

func (c *comparison) is(name string, err, want error) bool {
	if !errors.Is(err, want) {
		c.err = errors.Join(c.err, fmt.Errorf("%s returned %w, not %w", name, err, want))
	}
	return err == nil && want == nil
}

func refusedIf(refused bool) error {
	if refused {
		return ErrRankDeficient
	}
	return nil
}

// compare holds every query to a fresh fit. The data's coefficients are about 1.
func (s *trial) compare(at []float64, tolerance float64) error {
	want, count := s.truth(at)
	c, p := comparison{tolerance: tolerance}, len(want.Coefficients)
	c.near("Count", float64(count), float64(s.Count()), 0)
	singular, free := slices.Contains(want.Aliased, true), want.DF > leastFreedom
	// A small RSS is only as accurate as ‖y‖·ρ allows, and what needs σ inherits that.
	rssSize := want.RSS + 1e-2*(want.total+s.removed) + 1e-20
	spread := rssSize/want.RSS + 1/want.DF
	coefficients := func(name string, got []float64) {
		for k, beta := range want.Coefficients {
			c.near(name, beta, got[k], math.Abs(beta)+largest(want.Coefficients[p-s.inputs:], 1))
		}
	}
	stdErrors := func(name string, got []float64) {
		for k, se := range want.StdErrors {
			c.near(name, se, got[k], spread*se)
		}
	}
	got := make([]float64, p*p)
	if c.is("Coefficients", s.Coefficients(got[:p]), refusedIf(singular)) {
		coefficients("a coefficient", got)
	}
	if rss, err := s.RSS(); c.is("RSS", err, refusedIf(singular)) {
		c.near("RSS", want.RSS, rss, rssSize)
	}
	if c.is("StdErrors", s.StdErrors(got[:p]), refusedIf(singular || !free)) {
		stdErrors("a standard error", got)
	}
	if c.is("Covariance", s.Covariance(got), refusedIf(singular || !free)) {
		for i, v := range want.covariance {
			c.near("a covariance", v, got[i], spread*want.StdErrors[i/p]*want.StdErrors[i%p])
		}
	}
	if y, stdErr, err := s.Predict(at); c.is("Predict", err, refusedIf(singular)) {
		c.near("the forecast", want.forecast, y, math.Abs(want.forecast)+largest(want.Coefficients[p-s.inputs:], 1))
		if free {
			c.near("its standard error", want.stdErr, stdErr, spread*want.stdErr)
		} else {
			c.near("1/its standard error", 0, 1/stdErr, 0)
		}
	}
	if sum, err := s.Summary(); c.is("Summary", err, refusedIf(!free)) {
		if !slices.Equal(want.Aliased, sum.Aliased) {
			return fmt.Errorf("aliased: %v, not %v", sum.Aliased, want.Aliased)
		}
		coefficients("a coefficient of the summary", sum.Coefficients)
		stdErrors("a standard error of the summary", sum.StdErrors)
		for k, t := range sum.T {
			c.near("t × standard error", sum.Coefficients[k], t*sum.StdErrors[k], math.Abs(sum.Coefficients[k]))
		}
		c.near("DF", want.DF, sum.DF, want.DF+float64(p))
		c.near("the summary's RSS", want.RSS, sum.RSS, rssSize)
		c.near("Sigma", want.Sigma, sum.Sigma, spread*want.Sigma)
		c.near("R2", want.R2, sum.R2, 1)
		c.near("AdjustedR2", want.AdjustedR2, sum.AdjustedR2, spread*(1+math.Abs(want.AdjustedR2)))
		if sum.ModelDF > 1e-3 {
			c.near("F", want.F, sum.F, (spread+1/sum.ModelDF)*(1+want.F))
		}
	}
	return c.err
}

// reload replaces the fit by its saved state.
func (s *trial) reload(t *testing.T) {
	data, err := s.MarshalBinary()
	require.NoError(t, err, s)
	s.fitter = zeroLike(s.fitter)
	require.NoError(t, s.UnmarshalBinary(data), s)
}

func zeroLike(m fitter) fitter {
	if _, ok := m.(*Window); ok {
		return new(Window)
	}
	return new(Regression)
}

func everyCombination() (all []Options) {
	for _, intercept := range []bool{false, true} {
		for _, ridge := range []float64{0, 0.3} {
			for _, decay := range []float64{0, 0.93} {
				all = append(all, Options{intercept, ridge, decay})
			}
		}
	}
	return all
}
