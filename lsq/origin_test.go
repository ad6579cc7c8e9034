package lsq

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTimestampsKeepTheirDigits(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for _, decay := range []float64{0, 0.9} {
			o := Options{Intercept: true, Decay: decay}
			for _, m := range []fitter{o.NewWindow(1, 60), o.New(1)} {
				beta, worst := make([]float64, 2), 0.0
				for i := 0.0; i < 10_000; i++ {
					if err := pushTo(m, weighted{observation{[]float64{1.7e12 + i}, 5 + i/4}, 1}); err != nil || i == 0 {
						require.NoError(t, err)
						continue
					}
					y, _, err := m.Predict([]float64{1.7e12 + i + 10})
					if err != nil || m.Coefficients(beta) != nil {
						t.Fatalf("no answer at step %g", i)
					}
					worst = max(worst, math.Abs(4*beta[1]-1), math.Abs(y/(5+(i+10)/4)-1), math.Abs(beta[0]/(5-1.7e12/4)-1))
				}
				require.Less(t, worst, 1e-13)
			}
		}
	})
}

// Far from zero, with drift and jumps, and after a first row that weighs nothing.
func TestOriginFollowsTheData(t *testing.T) {
	for _, o := range everyCombination() {
		if !o.Intercept {
			continue
		}
		for _, s := range []*trial{windowTrial(o, 3, 30), regressionTrial(o, 3, 0)} {
			rng := newRand()
			require.NoError(t, s.push(weighted{observation{[]float64{-1e15, 0, 1e15}, 0}, 1e-60}))
			for step := range 150 {
				row, at := patchy(rng), plain(rng).x
				for _, x := range [][]float64{row.x, at} {
					x[0], x[1], x[2] = x[0]+1.7e12+float64(step), x[1]-1e9, x[2]+1e6*float64(step/80)
				}
				row.y += 1e11 + 2*float64(step)
				require.NoError(t, s.push(row))
				if step > 10 && (step%4 == 0 || !testing.Short()) {
					require.NoError(t, s.compare(at, 1e-11), "%v, step %d", s, step)
				}
			}
		}
	}
}

func TestInterceptAloneIsTheMean(t *testing.T) {
	w := Options{Intercept: true}.NewWindow(0, 3)
	for _, y := range []float64{1e30, 1e15 + 1, 1e15 + 2, 1e15 + 6} {
		require.NoError(t, w.Push(nil, y))
	}
	s, err := w.Summary()
	require.NoError(t, err)
	require.Equal(t, []float64{1e15 + 3}, s.Coefficients)
	require.InDeltaSlice(t, []float64{14, 2, 0, 0}, []float64{s.RSS, s.DF, s.R2, s.F}, 1e-13)
}

// The origin has moved towards the outlier, which must not hide what it cost.
func TestRemoveOfHugeRowWithIntercept(t *testing.T) {
	for column := range 4 {
		for size := 10.0; size < 1e20; size *= 30 {
			rng, s := newRand(), regressionTrial(Options{Intercept: true}, 3, 0)
			for range 40 {
				require.NoError(t, s.push(plain(rng)))
			}
			r, row := s.fitter.(*Regression), []float64{1, 1, 1, 1}
			row[column] = size
			require.NoError(t, r.Add(row[:3], row[3]))
			if err := r.Remove(row[:3], row[3]); err == nil {
				require.NoError(t, s.compare(plain(rng).x, min(1e-2, 1e-15*size*size)), "column %d, size %g", column, size)
			} else {
				require.ErrorIs(t, err, ErrCancellation)
				require.Greater(t, size, 1e12)
			}
		}
	}
}

func TestSpikeLeavesSmallWindowWithIntercept(t *testing.T) {
	for start := 10; start < 16; start++ {
		rng, s := newRand(), windowTrial(Options{Intercept: true}, 2, 4)
		for step := range 30 {
			row := plain(rng)
			row.x = row.x[:2]
			if step == start {
				row.observation = row.times(1e30)
			}
			require.NoError(t, s.push(row))
			if step >= start+s.size {
				require.NoError(t, s.compare([]float64{1, 1}, 1e-10), step)
			}
		}
	}
}

func TestUnitsDoNotMatterWithOptions(t *testing.T) {
	for _, o := range everyCombination() {
		for _, unit := range []float64{0x1p-960, 0x1p985} {
			if o.Ridge > 0 {
				continue
			}
			rng, s, scaled := newRand(), windowTrial(o, 3, 20), o.NewWindow(3, 20)
			for range 70 {
				row := patchy(rng)
				require.NoError(t, s.push(row))
				require.NoError(t, pushTo(scaled, weighted{row.times(unit), row.weight}))
			}
			at := plain(rng)
			want, _ := s.truth(at.x)
			y, stdErr, err := scaled.Predict(at.times(unit).x)
			require.NoError(t, err)
			require.InEpsilonSlice(t, []float64{want.forecast, want.stdErr}, []float64{y / unit, stdErr / unit}, 1e-12)
			se := make([]float64, len(want.StdErrors))
			require.NoError(t, scaled.StdErrors(se))
			require.InEpsilon(t, want.StdErrors[len(se)-1], se[len(se)-1], 1e-12)
		}
	}
}
