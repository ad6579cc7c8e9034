package lsq

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

// plain draws three regressors, whose sums and differences are exact.
func plain(rng *rand.Rand) weighted {
	o := observe(rng, 4, 1)
	for k, v := range o.x {
		o.x[k] = math.Round(v*0x1p30) * 0x1p-30
	}
	return weighted{observation{o.x[1:], o.y}, 1}
}

func missing() weighted {
	return weighted{observation{[]float64{math.NaN(), 1, math.Inf(1)}, math.NaN()}, 0}
}

// patchy is uneven weights, with one row in five missing.
func patchy(rng *rand.Rand) weighted {
	if rng.IntN(5) == 0 {
		return missing()
	}
	return weighted{plain(rng).observation, math.Exp(rng.NormFloat64())}
}

// during changes the patchy rows of steps [from, to).
func during(from, to int, change func(*weighted, int)) func(*rand.Rand, int) weighted {
	return func(rng *rand.Rand, step int) weighted {
		row := patchy(rng)
		if from <= step && step < to && row.weight > 0 {
			change(&row, step)
		}
		return row
	}
}

var streams = map[string]func(*rand.Rand, int) weighted{
	"plain":         func(rng *rand.Rand, _ int) weighted { return plain(rng) },
	"patchy":        func(rng *rand.Rand, _ int) weighted { return patchy(rng) },
	"late start":    during(0, 30, func(row *weighted, _ int) { *row = missing() }),
	"long gap":      during(25, 60, func(row *weighted, _ int) { *row = missing() }),
	"zero column":   during(20, 70, func(row *weighted, _ int) { row.x[0] = 0 }),
	"constant":      during(20, 70, func(row *weighted, _ int) { row.x[1] = 0.3 }),
	"aliased spell": during(20, 70, func(row *weighted, _ int) { row.x[1] = 2 * row.x[0] }),
	"aliased start": during(0, 50, func(row *weighted, _ int) { row.x[2] = row.x[0] - row.x[1] }),
	"dummies": during(0, 1000, func(row *weighted, step int) {
		clear(row.x)
		row.x[step*step/5%3] = 1
	}),
	"heavy rows": during(0, 1000, func(row *weighted, step int) { row.weight *= math.Pow(100, float64(step%23/21-step%7/6)) }),
}

func TestEveryStepAgreesWithAFreshFit(t *testing.T) {
	for name, next := range streams {
		if testing.Short() && name != "aliased spell" {
			continue
		}
		for _, o := range everyCombination() {
			for _, s := range []*trial{windowTrial(o, 3, 17), windowTrial(o, 3, 2), regressionTrial(o, 3, 0)} {
				rng := newRand()
				for step := range 90 {
					require.NoError(t, s.push(next(rng, step)))
					require.NoError(t, s.compare(plain(rng).x, 1e-11), "%s, %v, step %d", name, s, step)
				}
			}
		}
	}
}

func TestManyColumnsOnEveryPath(t *testing.T) {
	const inputs, size = 21, 90
	onEveryPath(t, func(t *testing.T) {
		for _, o := range everyCombination() {
			if testing.Short() && (!o.Intercept || o.Decay == 0) {
				continue
			}
			for _, s := range []*trial{windowTrial(o, inputs, size), regressionTrial(o, inputs, size)} {
				rng := newRand()
				for range 2*size + 40 {
					row := observe(rng, inputs+1, 20)
					require.NoError(t, s.push(weighted{observation{row.x[1:], row.y}, math.Exp(rng.NormFloat64())}))
				}
				s.reload(t)
				require.NoError(t, s.compare(observe(rng, inputs, 1).x, 1e-12), s)
			}
		}
	})
}

func TestRemovalsWithOptions(t *testing.T) {
	for _, o := range everyCombination() {
		rng, s := newRand(), regressionTrial(o, 3, 25)
		for step := range 100 {
			require.NoError(t, s.push(patchy(rng)))
			require.NoError(t, s.compare(plain(rng).x, 1e-11), "%v, step %d", s, step)
		}
	}
}

// With a ridge, any number of rows determine the fit.
func TestRemoveEveryRowUnderARidge(t *testing.T) {
	for _, lambda := range []float64{1, 1e-40} {
		for _, intercept := range []bool{false, true} {
			rng, s := newRand(), regressionTrial(Options{Intercept: intercept, Ridge: 0.5}, 3, 0)
			r := s.fitter.(*Regression)
			require.NoError(t, r.Forget(lambda))
			for range 6 {
				require.NoError(t, s.push(plain(rng)))
			}
			for _, row := range s.kept {
				err := r.Remove(row.x, row.y)
				if intercept && len(s.kept) == 1 {
					require.ErrorIs(t, err, ErrCancellation)
				} else {
					require.NoError(t, err)
					s.kept, s.removed = s.kept[1:], s.removed+row.y*row.y
				}
				require.NoError(t, s.compare(plain(rng).x, 1e-11), s)
			}
		}
	}
}

// A ridge far below the rounding of XᵀX cannot tell collinear columns apart.
func TestWeakRidgeGivesNoGarbage(t *testing.T) {
	for ridge := 1.0; ridge > 1e-40; ridge /= 30 {
		rng, s := newRand(), regressionTrial(Options{Ridge: ridge}, 3, 0)
		s.bits = 400
		for step := range 50 {
			require.NoError(t, s.push(streams["aliased start"](rng, step)))
		}
		want, _ := s.truth(make([]float64, 3))
		beta := make([]float64, 3)
		if err := s.Coefficients(beta); err == nil || ridge > 1e-11 {
			require.NoError(t, err)
			require.Less(t, distance(beta, want.Coefficients), min(0.02, 1e-13/ridge))
		} else {
			require.ErrorIs(t, err, ErrRankDeficient)
			require.Equal(t, []bool{false, false, true}, summaryOf(t, s).Aliased)
		}
	}
}

// An answer from the first row on, however many the columns and unlike their units.
func TestRidgeAnswersAtOnce(t *testing.T) {
	for _, o := range []Options{{false, 1e-6, 0}, {true, 1e-6, 0}, {true, 1e3, 0.9}} {
		rng, s := newRand(), windowTrial(o, 12, 5)
		for range 12 {
			row := observe(rng, 12, 1)
			row.x[3] += 1.7e12
			require.NoError(t, s.push(weighted{row, 1}))
			want, _ := s.truth(row.x)
			y, _, err := s.Predict(row.x)
			require.NoError(t, err, s)
			require.InEpsilon(t, want.forecast, y, 1e-9, s)
		}
	}
}

func TestLongRuns(t *testing.T) {
	steps := 200_000
	if testing.Short() {
		steps = 2000
	}
	for _, o := range everyCombination() {
		rng, s := newRand(), windowTrial(o, 3, 150)
		if o.Decay > 0 {
			s = windowTrial(Options{o.Intercept, o.Ridge, 0.99}, 3, 150)
		}
		for step := range steps {
			row := patchy(rng)
			if step%997 == 0 {
				row.weight *= 1e24
			} else if step%1499 == 0 {
				row.y *= 1e12
			}
			if err := s.push(row); err != nil {
				t.Fatal(err)
			}
			if step%997 >= 150 && step%1499 >= 150 && step%(steps/25+1) == 0 {
				require.NoError(t, s.compare(plain(rng).x, 1e-12), "%v, step %d", s, step)
			}
		}
	}
}

func TestOptionsDoNotRebuildAtEveryPush(t *testing.T) {
	const size, steps = 100, 3000
	for name, next := range streams {
		for _, o := range everyCombination() {
			rng, w, rebuilds := newRand(), o.NewWindow(3, size), 0
			for step := range steps {
				_, _, leaving := w.rows.at(0)
				if err := pushTo(w, next(rng, step/10%100)); err != nil {
					t.Fatal(err)
				}
				if leaving > 0 && w.removals == 0 {
					rebuilds++
				}
			}
			require.Less(t, rebuilds, 2*steps/size, "%s, %+v", name, o)
		}
	}
}

func TestBadOptions(t *testing.T) {
	x := []float64{1}
	for _, c := range []struct {
		options Options
		p       int
		message string
	}{
		{Options{Ridge: -1}, 1, "Ridge = -1 is negative"},
		{Options{Ridge: math.Inf(1)}, 1, "Ridge = +Inf"},
		{Options{Decay: math.NaN()}, 1, "Decay = NaN"},
		{Options{Decay: 1.5}, 1, "Decay = 1.5 is outside [0, 1]"},
		{Options{Decay: -0.5}, 1, "Decay = -0.5 is outside [0, 1]"},
		{Options{Intercept: true}, -1, "p = -1"},
		{Options{Intercept: true}, math.MaxInt, "more than the limit"},
		{Options{}, 0, "p = 0"},
	} {
		r := c.options.New(c.p)
		r.Reset()
		for _, m := range []fitter{r, c.options.NewWindow(c.p, 5)} {
			_, err := m.MarshalText()
			for _, err := range append(errorsOf(m, x), err, r.Forget(1), r.Remove(x, 1)) {
				require.ErrorIs(t, err, chol.ErrShape)
				require.ErrorContains(t, err, c.message)
			}
			require.Zero(t, m.Count())
		}
	}
	require.ErrorContains(t, New(1<<20).Add(x, 1), "p = 1048576 needs more")
	require.ErrorContains(t, NewWindow(1<<12, 1<<30).Push(x, 1), "size = 1073741824")
	require.ErrorContains(t, NewWindow(1, math.MaxInt).Push(x, 1), "more than the limit")
	for _, err := range append(errorsOf(new(Window), x), errorsOf(new(Regression), x)...) {
		require.ErrorIs(t, err, chol.ErrShape)
	}
}

// errorsOf calls each method that both types have with x.
func errorsOf(m fitter, x []float64) []error {
	_, rssErr := m.RSS()
	_, _, predictErr := m.Predict(x)
	_, summaryErr := m.Summary()
	return []error{rssErr, predictErr, summaryErr, m.Coefficients(x), m.StdErrors(x), m.Covariance(x), pushTo(m, weighted{observation{x, 1}, 1})}
}

func TestRefusedRowChangesNothing(t *testing.T) {
	x, nan := []float64{1, 2, 3}, math.NaN()
	for _, o := range everyCombination() {
		for _, m := range []fitter{filled(t, o.New(3), 9), filled(t, o.NewWindow(3, 7), 9)} {
			before := savedForm(t, m)
			_, _, short := m.Predict(x[:2])
			_, _, notFinite := m.Predict(missing().x)
			for want, errs := range map[error][]error{
				chol.ErrShape: {short, pushTo(m, weighted{observation{x[:2], 1}, 0}), m.Covariance(x), m.Coefficients(x[:2])},
				chol.ErrNotFinite: {
					notFinite, pushTo(m, weighted{observation{x, nan}, 1e-300}), pushTo(m, weighted{observation{x, 1}, nan}),
					pushTo(m, weighted{observation{x, 1}, math.Inf(1)}), pushTo(m, weighted{observation{x, 1e300}, 1e300}),
				},
				chol.ErrNotPositiveDefinite: {pushTo(m, weighted{observation{x, 1}, -1})},
			} {
				for i, err := range errs {
					require.ErrorIs(t, err, want, i)
				}
			}
			require.Equal(t, before, savedForm(t, m))
		}
	}
}

// Whatever passes through, the state can be saved, nil means a finite answer, and
// a window recovers.
func TestExtremeValuesAndWeights(t *testing.T) {
	values := []float64{0, 1, -3, -math.MaxFloat64, 1e307, -1e307, 1e300, 1e-300, math.SmallestNonzeroFloat64, 1e160}
	weights := []float64{0, 1, 1, math.MaxFloat64, 1e100, 1e-100, math.SmallestNonzeroFloat64}
	for _, o := range append(everyCombination(), Options{true, 1e300, 1e-300}, Options{false, 1e-300, 1e-20}) {
		rng := newRand()
		pick := func() float64 { return values[rng.IntN(len(values))] }
		for range 12 {
			w := windowTrial(o, 3, 9)
			for _, s := range []*trial{w, regressionTrial(o, 3, 0)} {
				for range rng.IntN(30) {
					row := weighted{observation{[]float64{pick(), pick(), pick()}, pick()}, weights[rng.IntN(len(weights))]}
					before := savedForm(t, s)
					if pushTo(s.fitter, row) != nil {
						require.Equal(t, before, savedForm(t, s), s)
					}
					s.reload(t)
					requireNoSilentNaN(t, s.fitter, 3)
				}
			}
			if o.Decay > 0 && o.Decay < 0.9 {
				continue
			}
			for range w.size {
				require.NoError(t, w.push(plain(rng)))
			}
			require.NoError(t, w.compare(plain(rng).x, 1e-11), w)
		}
	}
}

func requireNoSilentNaN(t *testing.T, m fitter, inputs int) {
	for _, p := range []int{inputs, inputs + 1} {
		beta, se, covariance := make([]float64, p), make([]float64, p), make([]float64, p*p)
		_ = errors.Join(m.Coefficients(beta), m.StdErrors(se), m.Covariance(covariance)) // An error leaves zeros.
		require.True(t, allFinite(beta) && allFinite(se) && allFinite(covariance))
	}
	rss, _ := m.RSS()
	y, stdErr, _ := m.Predict(make([]float64, inputs))
	require.True(t, isFinite(rss) && isFinite(y) && stdErr >= 0)
	if s, err := m.Summary(); err == nil {
		require.NotContains(t, s.String(), "NaN")
	}
}

func TestOptionsDoNotAllocate(t *testing.T) {
	rng, rows := newRand(), make([]weighted, 200)
	for i := range rows {
		rows[i] = streams["aliased spell"](rng, i)
	}
	for _, o := range everyCombination() {
		for _, m := range []fitter{o.New(3), o.NewWindow(3, 30)} {
			p := len((&trial{options: o}).withOne(rows[0].x))
			x, dst := plain(rng).x, make([]float64, p*p)
			var err error
			requireNoAllocations(t, func() {
				for _, row := range rows {
					pushErr := pushTo(m, row)
					_, _, err = m.Predict(x)
					if err == nil {
						err = pushErr
					}
				}
				err = errors.Join(err, m.Coefficients(dst[:p]), m.StdErrors(dst[:p]), m.Covariance(dst))
			})
			require.NoError(t, err)
		}
	}
}
