package lsq

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/paths"
)

func onEveryPath(t *testing.T, test func(*testing.T)) {
	for _, name := range paths.Available() {
		t.Run(name, func(t *testing.T) {
			defer paths.Use(name)()
			test(t)
		})
	}
}

// holdsSubnormal looks at every number that v can reach, apart from scratch space.
func holdsSubnormal(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Float64:
		return v.Float() != 0 && math.Abs(v.Float()) < 0x1p-1022
	case reflect.Pointer:
		return !v.IsNil() && holdsSubnormal(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			if holdsSubnormal(v.Index(i)) {
				return true
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if !slices.Contains([]string{"work", "outgoing", "spare", "refactoring", "cache", "row", "weighted"}, v.Type().Field(i).Name) && holdsSubnormal(v.Field(i)) {
				return true
			}
		}
	}
	return false
}

func TestFadedRowsGiveNoGarbage(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for name, c := range map[string]struct {
			first, repeated []observation
			want            []float64
			rightFor        int
		}{
			"second column": {[]observation{{[]float64{1, 1}, 5}}, []observation{{[]float64{1, 0}, 3}}, []float64{3, 2}, 2000},
			"first column":  {[]observation{{[]float64{1, 1}, 5}}, []observation{{[]float64{0, 1}, 3}}, []float64{2, 3}, 2000},
			"difference":    {[]observation{{[]float64{1, 0}, 2}}, []observation{{[]float64{1, 1}, 5}}, []float64{2, 3}, 70},
			"everything":    {[]observation{{[]float64{1, 0}, 2}, {[]float64{1, 1}, 5}}, nil, []float64{2, 3}, 2000},
			"small y":       {[]observation{{[]float64{1, 0}, 2e-250}, {[]float64{1, 1}, 5e-250}}, nil, []float64{2e-250, 3e-250}, 2000},
		} {
			r, beta := regressionOf(t, c.first), make([]float64, 2)
			for step := range 2500 {
				for _, o := range c.repeated {
					require.NoError(t, r.Add(o.x, o.y))
				}
				require.NoError(t, r.Forget(0.5))
				if err := r.Coefficients(beta); err == nil || step < c.rightFor {
					require.NoError(t, err, "%s, step %d", name, step)
					tolerance := 1e-8
					if step >= c.rightFor {
						tolerance = 1e-3
					}
					require.InEpsilonSlice(t, c.want, beta, tolerance, "%s, step %d", name, step)
				} else {
					requireUndetermined(t, r, 2, "forgotten")
				}
				require.False(t, step%10 == 0 && holdsSubnormal(reflect.ValueOf(r)), "%s, step %d", name, step)
			}
			require.NoError(t, errors.Join(r.Add([]float64{1, 2}, 9), r.Add([]float64{1, -1}, 6), r.Add([]float64{0, 0}, 0)))
			require.NoError(t, r.Coefficients(beta), name)
		}
	})
}

// With noise, the coefficient of a resting column must go on following the others.
func TestRestingRegressors(t *testing.T) {
	const p, lambda, rest, back = 4, 0.8, 30, 7500
	kinds := map[string]func(x []float64, step int){
		"two at different times": func(x []float64, step int) { x[1], x[3] = 0, x[3]*float64(max(0, min(1, 500-step))) },
		"constant":               func(x []float64, _ int) { x[2] = 0.3 },
		"combination":            func(x []float64, _ int) { x[1] = 0.25 + x[3]/1024 },
		"dying away":             func(x []float64, step int) { x[2] *= math.Pow(lambda, float64(step)) },
	}
	for k := range p {
		kinds[fmt.Sprint("column ", k)] = func(x []float64, _ int) { x[k] = 0 }
	}
	for name, change := range kinds {
		for _, unit := range []float64{1, 0x1p-700, 0x1p700} {
			if testing.Short() && (unit != 1 || name != "column 2") || unit != 1 && (name == "column 1" || name == "column 3") {
				continue
			}
			if name == "dying away" && unit < 1 {
				continue // The data itself would underflow.
			}
			rng, r, e, n := newRand(), New(p), newExact(p, 2600), 0.0
			for step := range back + 2*p {
				o := observe(rng, p, 1)
				if rest <= step && step < back {
					change(o.x, step)
				}
				weight := math.Exp(rng.NormFloat64())
				if step == 3000 { // The reference is slow, so it starts again shortly before the data come back.
					e = newExact(p, 2600)
				}
				if step < 3000 || step > back-300 {
					e.forget(lambda)
					e.add(o, weight)
				}
				n = lambda*n + 1
				scaled := o.times(unit)
				require.NoError(t, errors.Join(r.Forget(lambda), r.AddWeighted(scaled.x, scaled.y, weight)))
				if step < rest || step%23 != 0 && step < back+p {
					continue
				}
				where := fmt.Sprintf("%s, unit %g, step %d", name, unit, step)
				if name != "dying away" && unit == 1 {
					require.False(t, holdsSubnormal(reflect.ValueOf(r)), where)
				}
				got := answer{beta: make([]float64, p), stdErrors: make([]float64, p)}
				if r.Coefficients(got.beta) != nil {
					require.True(t, rest+30 < step && step < back, where)
					requireUndetermined(t, r, p, "not determined")
					continue
				}
				if 3000 <= step && step < back {
					continue
				}
				want := e.answer(n)
				// Only three digits are promised once the columns are collinear to 10⁻¹⁰.
				tolerance := 1e-8
				if (name == "constant" || name == "combination") && step > rest+200 && step < back {
					tolerance = 1e-3
				}
				require.Less(t, distance(got.beta, want.beta), tolerance, where)
				if err := r.StdErrors(got.stdErrors); err != nil {
					// A pivot has become subnormal.
					require.ErrorIs(t, err, chol.ErrNotFinite, where)
					require.Less(t, unit/largest(want.stdErrors, 0), 0x1p-1015, where)
					continue
				}
				require.InEpsilonSlice(t, want.stdErrors, got.stdErrors, tolerance, where)
				if unit == 1 {
					require.InEpsilon(t, want.rss, answerOf(t, r, p).rss, 1e-8, where)
				}
			}
		}
	}
}

// The rounding errors of a repeated row must not pass for data.
func TestRepeatedRowUnderSlowForgetting(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	r, beta := regressionOf(t, []observation{{[]float64{1, 0}, 2}}), make([]float64, 2)
	for step := range 1_000_000 {
		if err := errors.Join(r.Forget(0.9999), r.Add([]float64{1, 0.7}, 4.1)); err != nil {
			t.Fatal(err)
		}
		if step%1000 == 0 && r.Coefficients(beta) == nil {
			require.InEpsilonSlice(t, []float64{2, 3}, beta, 1e-6, step)
		}
	}
	requireUndetermined(t, r, 2, "forgotten")
}

// Ties between live columns fade too, and so does y. Neither ends the answers.
func TestFadingThatLosesNothing(t *testing.T) {
	for _, y := range []float64{0, 1} {
		r, beta := regressionOf(t, sample(newRand(), 9, 2, 1)), make([]float64, 2)
		for step := range 2500 {
			require.NoError(t, errors.Join(r.Forget(0.5), r.Add([]float64{1, 0}, y), r.Add([]float64{0, 1}, 2*y), r.Coefficients(beta)))
			require.False(t, step%10 == 0 && holdsSubnormal(reflect.ValueOf(r)), step)
		}
		require.InDeltaSlice(t, []float64{y, 2 * y}, beta, 1e-15)
	}
}

// Under Decay, each answer is right or refused, with every option and in a window
// too. With a ridge it is never refused.
func TestRestingRegressorsWithOptions(t *testing.T) {
	const decay, rest, back = 0.6, 20, 3000
	for name, change := range map[string]func(*weighted, int){
		"zero":        func(row *weighted, _ int) { row.x[1] = 0 },
		"constant":    func(row *weighted, _ int) { row.x[0] = 0.3 },
		"far away":    func(row *weighted, _ int) { row.x[2] = 1000.1 },
		"combination": func(row *weighted, _ int) { row.x[2] = row.x[0] + row.x[1] },
		"all missing": func(row *weighted, _ int) { *row = missing() },
	} {
		if testing.Short() && name != "zero" {
			continue
		}
		for _, o := range []Options{{false, 0, decay}, {true, 0, decay}, {false, 0.3, decay}, {true, 0.3, decay}} {
			if testing.Short() && o.Intercept == (o.Ridge > 0) {
				continue
			}
			// The first window is made to rebuild while the regressor rests.
			rng, next := newRand(), during(rest, back, change)
			fits, n := []fitter{o.New(3), o.NewWindow(3, 2890), o.NewWindow(3, 4000)}, 0.0
			s := &trial{options: o}
			p := len(s.withOne(missing().x))
			e := newExact(p, 2600)
			for step := range back + 30 {
				row := next(rng, step)
				e.forget(decay)
				if row.weight > 0 {
					e.add(observation{s.withOne(row.x), row.y}, row.weight)
				}
				n = decay*n + min(1, math.Ceil(row.weight))
				checked := step >= rest && (step < 200 && step%3 == 0 || step%101 == 0) || step >= back+15
				var want []float64
				if checked {
					want = e.truth(o, n, make([]float64, p)).Coefficients
				}
				for i, m := range fits {
					if err := pushTo(m, row); err != nil || !checked {
						require.NoError(t, err)
						continue
					}
					where, beta := fmt.Sprintf("%s, %+v, fit %d, step %d", name, o, i, step), make([]float64, p)
					if w, ok := m.(*Window); ok && i == 1 {
						require.NoError(t, w.rebuild())
					}
					require.False(t, holdsSubnormal(reflect.ValueOf(m)), where)
					if err := m.Coefficients(beta); err != nil {
						require.ErrorIs(t, err, ErrRankDeficient, where)
						require.True(t, rest+10 < step && step < back && (o.Ridge == 0 || o.Intercept && name == "all missing"), where)
					} else {
						// Only three digits are promised once the columns are collinear to 10⁻¹⁰.
						tolerance := 1e-7
						if name != "zero" && o.Ridge == 0 && rest+90 < step && step < back {
							tolerance = 1e-3
						}
						require.InDeltaSlice(t, want, beta, tolerance*largest(want, 1), where)
					}
				}
			}
		}
	}
}

// The rows that determine a coefficient leave the window when they are very light.
func TestFadedRowsLeaveAWindow(t *testing.T) {
	for _, o := range []Options{{false, 0, 0.8}, {true, 0, 0.8}} {
		for _, size := range []int{40, 300, 700} {
			if testing.Short() && size > 40 {
				continue
			}
			rng, s, next := newRand(), windowTrial(o, 3, size), during(12, 3000, func(row *weighted, _ int) { row.x[1] = 0 })
			s.bits = 640
			for step := range size + 16 {
				require.NoError(t, s.push(next(rng, step)))
				if step >= size {
					require.NoError(t, s.compare(plain(rng).x, 1e-11), "%v, step %d", s, step)
				}
			}
		}
	}
}
