package lsq

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

func regressionOf(t *testing.T, rows []observation) *Regression {
	r := New(len(rows[0].x))
	for _, o := range rows {
		require.NoError(t, r.Add(o.x, o.y))
	}
	return r
}

func TestAddAndRemove(t *testing.T) {
	for _, p := range []int{1, 2, 7, 40, 130} {
		rows := sample(newRand(), 4*p+10, p, 1)
		r := regressionOf(t, rows)
		tolerance := 1e-13 * float64(p) // ‖y‖ grows with p, and the residual does not.
		requireFit(t, r, rows, tolerance)
		for _, o := range rows[:2*p] {
			require.NoError(t, r.Remove(o.x, o.y))
		}
		requireFit(t, r, rows[2*p:], tolerance)
	}
}

func TestWeights(t *testing.T) {
	rng, r := newRand(), New(4)
	var weighted []observation
	for _, o := range sample(rng, 30, 4, 1) {
		weight := math.Exp(rng.NormFloat64())
		require.NoError(t, errors.Join(r.AddWeighted(o.x, o.y, weight), r.AddWeighted(o.x, 5, 0)))
		require.NoError(t, errors.Join(r.AddWeighted(o.x, 7, 3), r.RemoveWeighted(o.x, 5, 0)))
		weighted = append(weighted, o.times(math.Sqrt(weight)), observation{o.x, 7}.times(math.Sqrt(3)))
		if r.Count() > 20 {
			require.NoError(t, r.RemoveWeighted(o.x, 7, 3))
			weighted = weighted[:len(weighted)-1]
		}
	}
	requireFit(t, r, weighted, 1e-13)
}

func TestForgetting(t *testing.T) {
	const lambda, p = 0.9, 3
	rows, r := sample(newRand(), 500, p, 1), New(p)
	for i, o := range rows {
		require.NoError(t, errors.Join(r.Forget(lambda), r.Add(o.x, o.y)))
		rows[i] = o.times(math.Pow(lambda, float64(len(rows)-1-i)/2))
	}
	got, want := answerOf(t, r, p), byQR(t, rows)
	require.Less(t, distance(got.beta, want.beta), 1e-14)
	require.InEpsilon(t, want.rss, got.rss, 1e-13)
	require.InEpsilon(t, want.stdErrors[0]*math.Sqrt((500-p)/(1/(1-lambda)-p)), got.stdErrors[0], 1e-12)
	require.NoError(t, r.Forget(0))
	requireUndetermined(t, r, p, "fewer rows")
}

func TestAnswersComeBack(t *testing.T) {
	for name, third := range map[string]func(x []float64) float64{
		"zero":       func([]float64) float64 { return 0 },
		"constant":   func([]float64) float64 { return 0.1 },
		"multiple":   func(x []float64) float64 { return x[1] / 3 },
		"difference": func(x []float64) float64 { return x[1] - 1e6 },
	} {
		t.Run(name, func(t *testing.T) {
			rng, r := newRand(), New(3)
			rows := 200_000
			if testing.Short() {
				rows /= 10
			}
			for i := 1; i <= rows; i++ {
				o := observe(rng, 3, 1)
				o.x[1] += 1e6
				o.x[2] = third(o.x)
				require.NoError(t, r.Add(o.x, o.y))
				if i < 3 {
					requireUndetermined(t, r, 3, "fewer rows")
				} else if i < 50 || i%1000 == 0 {
					requireUndetermined(t, r, 3, "collinear")
				}
			}
			require.NoError(t, r.Add([]float64{1, 0, 1e3}, 1))
			require.NoError(t, r.Coefficients(make([]float64, 3)))
		})
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	rows, units := sample(newRand(), 20, 3, 1), []float64{1e-280, 1, 1e280}
	r := New(3)
	for _, o := range append(rows[:1:1], rows...) {
		require.NoError(t, r.Add([]float64{units[0] * o.x[0], o.x[1], units[2] * o.x[2]}, o.y))
	}
	o := rows[0]
	require.NoError(t, r.Remove([]float64{units[0] * o.x[0], o.x[1], units[2] * o.x[2]}, o.y))
	got, want := answerOf(t, r, 3), byQR(t, rows)
	for k, unit := range units {
		require.InEpsilon(t, want.beta[k], got.beta[k]*unit, 1e-13)
		require.InEpsilon(t, want.stdErrors[k], got.stdErrors[k]*unit, 1e-13)
	}
}

func TestRemoveFromPerfectFit(t *testing.T) {
	for _, slope := range []float64{0, 1} {
		rows := sample(newRand(), 40, 3, 0)
		for i := range rows {
			rows[i].y *= slope
		}
		outlier := observation{[]float64{1, 2, 3}, 100 * slope}
		r, beta := regressionOf(t, append(rows[:40:40], outlier)), make([]float64, 3)
		for _, o := range append([]observation{outlier}, rows[3:]...) {
			require.NoError(t, errors.Join(r.Remove(o.x, o.y), r.Coefficients(beta)))
			require.InDeltaSlice(t, []float64{slope, 2 * slope, 3 * slope}, beta, 1e-8)
			rss, err := r.RSS()
			require.NoError(t, err)
			require.Less(t, rss, 1e-10)
		}
		require.ErrorIs(t, r.StdErrors(beta), ErrRankDeficient)
		require.ErrorIs(t, r.Remove(rows[0].x, rows[0].y), ErrCancellation)
	}
}

// Whatever the outlier's size, Remove either leaves three digits or changes nothing.
func TestRemoveOfHugeRow(t *testing.T) {
	rng := newRand()
	for name, grow := range map[string]func(observation, float64) observation{
		"row":      observation.times,
		"response": func(o observation, c float64) observation { return observation{o.x, c} },
		"column":   func(o observation, c float64) observation { o.x[2] = c; return o },
	} {
		for size := 10.0; size < 1e20; size *= 3 {
			rows, outlier := sample(rng, 50, 4, 1), grow(observe(rng, 4, 1), size)
			r := regressionOf(t, slices.Insert(slices.Clone(rows), 25, outlier))
			before := slices.Clone(r.fit.factor.Data)
			if err := r.Remove(outlier.x, outlier.y); err == nil {
				got, want := answerOf(t, r, 4), byQR(t, rows)
				require.Less(t, distance(got.beta, want.beta), min(1e-3, 1e-15*size*size, 1e-8+1e-31*size*size), name)
				require.InDelta(t, want.rss, got.rss, 1e-3*50*31, "a thousandth of ‖y‖²")
				if name == "response" {
					require.InEpsilon(t, want.rss, got.rss, 1e-3)
				}
			} else {
				require.ErrorIs(t, err, ErrCancellation)
				require.Greater(t, size, 1e12, name)
				require.Equal(t, before, r.fit.factor.Data)
				require.Equal(t, 51, r.Count())
			}
		}
	}
}

// In an ill-conditioned fit, a row of ordinary size can outweigh all the others.
func TestRemoveFromPolynomialFit(t *testing.T) {
	const p = 10
	rng := newRand()
	powers := func() observation {
		o, at := observation{make([]float64, p), rng.NormFloat64()}, -3-6*rng.Float64()
		for k := range o.x {
			o.x[k] = math.Pow(at, float64(k))
		}
		return o
	}
	var rows []observation
	for range 80 {
		rows = append(rows, powers())
	}
	want, accepted := answerOf(t, regressionOf(t, rows), p), 0
	for intercept := 1e-6; intercept < 100; intercept *= 1.5 {
		r, outlier := regressionOf(t, rows), powers()
		outlier.x[0] += intercept
		require.NoError(t, r.Add(outlier.x, outlier.y))
		if r.Remove(outlier.x, outlier.y) == nil {
			require.Less(t, distance(answerOf(t, r, p).beta, want.beta), 1e-3, intercept)
			accepted++
		}
	}
	require.Greater(t, accepted, 10)
}

func TestRemoveRefusals(t *testing.T) {
	rng := newRand()
	for range 200 {
		rows := sample(rng, 12, 3, 1)
		for _, o := range rows[1:] {
			o.x[2] = 0.7
		}
		r := regressionOf(t, rows)
		require.ErrorIs(t, r.Remove(rows[0].x, rows[0].y), ErrCancellation, "the only row in which a column varies")
		require.ErrorIs(t, r.Remove(rows[1].x, 1e3), ErrCancellation, "a row that was never added")
		requireFit(t, r, rows, 1e-10)
	}
}

func TestBadInputChangesNothing(t *testing.T) {
	rows := sample(newRand(), 9, 2, 1)
	r, x, nan := regressionOf(t, rows), []float64{1, 2}, math.NaN()
	before := answerOf(t, r, 2)
	for want, errs := range map[error][]error{
		chol.ErrShape: {
			r.Add(x[:1], 1), r.Remove(nil, 1), r.Coefficients(x[:1]), r.StdErrors(nil), r.Forget(1.5),
			New(0).Add(nil, 1), New(-1).Forget(1), new(Regression).Coefficients(nil),
		},
		chol.ErrNotFinite: {
			r.Add([]float64{1, nan}, 1), r.Add(x, math.Inf(1)), r.Remove(x, nan), r.AddWeighted(x, 1, nan),
			r.Forget(nan), r.AddWeighted(x, 1e300, 1e300),
		},
		chol.ErrNotPositiveDefinite: {r.AddWeighted(x, 1, -1), r.RemoveWeighted(x, 1, -1), r.Forget(-1)},
	} {
		for i, err := range errs {
			require.ErrorIs(t, err, want, i)
		}
	}
	require.Equal(t, before, answerOf(t, r, 2))
	require.Equal(t, 9, r.Count())
}

func TestNegativeWeightSaysSo(t *testing.T) {
	x := []float64{1}
	for _, err := range []error{New(1).AddWeighted(x, 1, -2), New(1).RemoveWeighted(x, 1, -2), NewWindow(1, 1).PushWeighted(x, 1, -2)} {
		require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
		require.EqualError(t, err, "lsq: weight = -2 is negative, and must be zero or more")
	}
}

func TestRegressionDoesNotAllocate(t *testing.T) {
	rows, dst := sample(newRand(), 30, 6, 1), make([]float64, 6)
	r, o := regressionOf(t, rows), rows[0]
	var err, refusal error
	requireNoAllocations(t, func() {
		err = errors.Join(r.Forget(0.99), r.Add(o.x, o.y), r.Remove(o.x, o.y), r.Coefficients(dst), r.StdErrors(dst))
		refusal = r.Remove(o.x, 1e9)
	})
	require.NoError(t, err)
	require.Error(t, refusal)
}
