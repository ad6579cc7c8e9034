package lsq

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

// requireExact holds each coefficient of m to those of e.
func requireExact(t *testing.T, m fitter, e *exact, tolerance float64, step int) {
	t.Helper()
	p := len(e.gram) - 1
	want, got := e.truth(Options{}, 0, make([]float64, p)).Coefficients, make([]float64, p)
	require.NoError(t, m.Coefficients(got), "%T, step %d", m, step)
	require.InEpsilonSlice(t, want, got, tolerance, "%T, step %d", m, step)
}

// Only the first 100 rows tell the step from the column of ones, and they fade to 10⁻²³.
func TestStepUnderForgetting(t *testing.T) {
	o := Options{Decay: 0.99}
	for _, m := range []fitter{o.New(2), o.NewWindow(2, 6000)} {
		rng, e := newRand(), newExact(2, 300)
		for step := range 5400 {
			row := observation{[]float64{1, float64(min(step/100, 1))}, 0}
			row.y = 1 + 2*row.x[1] + rng.NormFloat64()
			e.forget(o.Decay)
			e.add(row, 1)
			require.NoError(t, pushTo(m, weighted{row, 1}))
			if step > 100 && step%50 == 0 {
				requireExact(t, m, e, 1e-6, step)
			}
		}
	}
}

func TestTwoRestsBesideAYear(t *testing.T) {
	steps := 27_000 // The weights fall to 2⁻²⁰⁰⁰.
	if testing.Short() {
		steps = 600
	}
	rng, r, e := newRand(), New(4), newExact(4, 2300)
	for step := range steps {
		row := observation{[]float64{1, 2000 + float64(step)/12, 0, 0}, 0}
		if step < 100 {
			row.x[2], row.x[3] = 3+rng.NormFloat64(), 3+rng.NormFloat64()
		}
		row.y = 5 + row.x[1]/4 + row.x[2] - 2*row.x[3] + rng.NormFloat64()
		e.forget(0.95)
		e.add(row, 1)
		require.NoError(t, errors.Join(r.Forget(0.95), r.Add(row.x, row.y)))
		if step%(steps/50) == 10 {
			requireExact(t, r, e, 1e-8, step)
		}
	}
}

func TestSlidingOverATrend(t *testing.T) {
	steps := 120_000
	if testing.Short() {
		steps = 12_000
	}
	for _, c := range []struct {
		intercept bool
		start     float64
		size      int
	}{{false, 1.7e9, 20}, {true, 0, 10}} {
		row := func(t int) observation {
			return observation{[]float64{1, c.start + float64(t)}, 1e6 + float64(t)/2 + float64((t%5)*(t%5)%5-2)}
		}
		r, first := New(2), 0
		if c.intercept {
			r, first = Options{Intercept: true}.New(1), 1
		}
		for step := range steps {
			o := row(step)
			err := r.Add(o.x[first:], o.y)
			if step >= c.size {
				old := row(step - c.size)
				err = errors.Join(err, r.Remove(old.x[first:], old.y))
			}
			if err != nil {
				t.Fatal(step, err)
			}
			if step%997 == 30 {
				e := newExact(2, 200)
				for i := range c.size {
					e.add(row(step-i), 1)
				}
				requireExact(t, r, e, 1e-7, step)
			}
		}
	}
}

func TestSpikeLeavesAWeakRidge(t *testing.T) {
	rows := []observation{{[]float64{8, 4}, 1}, {[]float64{2, 9}, 7}, {[]float64{8, 9}, 4}, {[]float64{1e5, 7}, 3e5}}
	r, beta := Options{Ridge: 1e-6}.New(2), make([]float64, 2)
	for _, o := range rows {
		require.NoError(t, r.Add(o.x, o.y))
	}
	for i := 3; i > 0; i-- {
		require.NoError(t, r.Remove(rows[i].x, rows[i].y))
	}
	require.NoError(t, r.Coefficients(beta))
	require.InEpsilonSlice(t, []float64{8 / (80 + 1e-6), 4 / (80 + 1e-6)}, beta, 1e-12)
}

// A bandit keeps its last rows, and most have no reward.
func TestOnlyZerosRemainInY(t *testing.T) {
	r, beta := Options{Ridge: 1}.New(1), []float64{1}
	require.NoError(t, errors.Join(r.Add([]float64{1}, 1), r.Add([]float64{2}, 0), r.Add([]float64{3}, 0)))
	require.NoError(t, errors.Join(r.Remove([]float64{1}, 1), r.Coefficients(beta)))
	require.Equal(t, []float64{0}, beta)

	for _, o := range everyCombination() {
		rng, s := newRand(), regressionTrial(o, 3, 12)
		beta := make([]float64, len(s.withOne(plain(rng).x)))
		for step := range 200 {
			row := plain(rng)
			row.y = 0
			if step%40 == 15 || step%40 == 18 {
				row.y = rng.Float64()
			}
			require.NoError(t, s.push(row), "%v, step %d", s, step)
			switch step % 40 {
			case 30:
				require.NoError(t, s.Coefficients(beta))
				require.Zero(t, largest(beta, 0), "%v, step %d", s, step)
			case 20:
				require.NoError(t, s.compare(plain(rng).x, 1e-11), "%v, step %d", s, step)
			}
		}
	}
}

// Were the root of lambda rounded the same way each time, the first row's weight would be
// off by thousands of ε.
func TestForgettingDoesNotDrift(t *testing.T) {
	const lambda, steps = 0.99995, 20_000
	r, one := New(1), []float64{1}
	require.NoError(t, errors.Join(r.Add(one, 1), r.Add(one, -1)))
	want := big.NewFloat(2).SetPrec(200)
	for range steps {
		require.NoError(t, r.Forget(lambda))
		want.Mul(want, big.NewFloat(lambda))
	}
	rss, err := r.RSS()
	require.NoError(t, err)
	require.InEpsilon(t, rounded(want), rss, 4*math.Sqrt(steps)*epsilon)
}

// With unit weights and regressors that are independent of one another, Decay makes σ² high
// by the factor that the documentation gives.
func TestBiasOfSigmaUnderDecay(t *testing.T) {
	const p, decay, steps = 10, 0.95, 20_000
	rng, r, mean := newRand(), Options{Decay: decay}.New(p), 0.0
	for step := -200; step < steps; step++ {
		o := observe(rng, p, 1)
		require.NoError(t, r.Add(o.x, o.y))
		if step >= 0 && step%20 == 0 {
			mean += square(summaryOf(t, r).Sigma) * 20 / steps
		}
	}
	const n = 1 / (1 - decay)
	require.InEpsilon(t, (n-p/(1+decay))/(n-p), mean, 0.1)
}

// The sums cannot measure two errors: that of a rounded weight, and that of the factor which
// they began from. Either way, a spike leaves three digits or is refused.
func TestSpikesBeyondWhatTheSumsKnow(t *testing.T) {
	for name, afterSpike := range map[string]func(*Regression, *exact) (weight float64){
		"rounded weight": func(r *Regression, e *exact) float64 {
			for range 7 {
				require.NoError(t, r.Forget(0.9))
				e.forget(0.9)
			}
			return math.Pow(0.9, 7)
		},
		"version 1": func(r *Regression, _ *exact) float64 {
			old := peaks{pivots: make([]float64, r.fit.p+1)}
			old.record(r.fit)
			r.sums.reset()
			r.migrate(&old)
			return 1
		},
	} {
		rng := newRand()
		for size := 10.0; size < 1e14; size *= 2 {
			rows, spike, e := sample(rng, 20, 3, 1), observe(rng, 3, 1).times(size), newExact(3, 200)
			for _, o := range rows {
				e.add(o, 1)
			}
			r := regressionOf(t, append(rows, spike))
			if err := r.RemoveWeighted(spike.x, spike.y, afterSpike(r, e)); err != nil {
				require.ErrorIs(t, err, ErrCancellation)
				require.Greater(t, size, 1e5, name)
			} else {
				require.Less(t, distance(answerOf(t, r, 3).beta, e.answer(20).beta), 1e-3, "%s, size %g", name, size)
			}
		}
	}
}

// A very heavy row imposes a constraint. The sums keep some eight digits beside it, and the
// factor nearly all.
func TestHeavyRowKeepsTheFactorsDigits(t *testing.T) {
	rows, e := sample(newRand(), 30, 3, 1), newExact(3, 300)
	constraint := observation{[]float64{0.3, 0.7, 1.1}, 5}
	r := New(3)
	require.NoError(t, r.AddWeighted(constraint.x, constraint.y, 1.1e25))
	e.add(constraint, 1.1e25)
	for _, o := range rows {
		require.NoError(t, r.Add(o.x, o.y))
		e.add(o, 1)
	}
	requireExact(t, r, e, 1e-12, len(rows))
}

// The sums are squares, and must serve data whose squares are far out of range.
func TestSumsServeEveryUnit(t *testing.T) {
	for _, unit := range []float64{0x1p-960, 0x1p960} {
		for _, decay := range []float64{0, 0.9} {
			o := Options{Decay: decay}
			for _, s := range []*trial{regressionTrial(o, 2, 12), windowTrial(o, 2, 12)} {
				rng, got := newRand(), make([]float64, 2)
				for step := range 200 {
					row := observation{[]float64{1, 1e9 + float64(step)}, float64(step) + rng.NormFloat64()}
					require.NoError(t, s.push(weighted{row.times(unit), 1}), "%v, step %d", s, step)
				}
				want, _ := s.truth(got)
				require.NoError(t, s.Coefficients(got))
				require.InEpsilonSlice(t, want.Coefficients, got, 1e-9, s)
			}
		}
	}
}
