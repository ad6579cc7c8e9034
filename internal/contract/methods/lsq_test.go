package methods

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/lsq"
)

// The types of lsq own their storage, so they have a table of their own, with the rules that
// apply to them. Their saved form shows whether they have changed.

// A fit has the methods that a Regression and a Window share.
type fit interface {
	Coefficients([]float64) error
	StdErrors([]float64) error
	Covariance([]float64) error
	Predict([]float64) (float64, float64, error)
	RSS() (float64, error)
	Count() int
	Summary() (*lsq.Summary, error)
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// A fitCall holds the arguments of any method. in is x, then y, the weight and lambda.
type fitCall struct {
	in      []float64
	x, dst  []float64
	results [2]float64
}

func (c *fitCall) y() float64      { return c.in[regressors] }
func (c *fitCall) weight() float64 { return c.in[regressors+1] }
func (c *fitCall) lambda() float64 { return c.in[regressors+2] }

const regressors = 3

type fitRow struct {
	name   string
	traits traits
	reads  []int // the elements of in
	power  int   // dst has the number of coefficients to this power, or 0 for no dst
	do     func(fit, *fitCall) error
}

func fitRows() []fitRow {
	x, xy, weighted := []int{0, 1, 2}, []int{0, 1, 2, 3}, []int{0, 1, 2, 3, 4}
	reloaded := func(save func() ([]byte, error), load func([]byte) error) error {
		saved, err := save()
		if err != nil {
			return err
		}
		return load(saved)
	}
	return []fitRow{
		{"Add", changes, xy, 0, func(f fit, c *fitCall) error { return f.(*lsq.Regression).Add(c.x, c.y()) }},
		{"AddWeighted", changes, weighted, 0, func(f fit, c *fitCall) error { return f.(*lsq.Regression).AddWeighted(c.x, c.y(), c.weight()) }},
		{"Remove", changes, xy, 0, func(f fit, c *fitCall) error { return f.(*lsq.Regression).Remove(c.x, c.y()) }},
		{"RemoveWeighted", changes, weighted, 0, func(f fit, c *fitCall) error { return f.(*lsq.Regression).RemoveWeighted(c.x, c.y(), c.weight()) }},
		{"Forget", changes, []int{5}, 0, func(f fit, c *fitCall) error { return f.(*lsq.Regression).Forget(c.lambda()) }},
		{"Reset", changes | noError, nil, 0, func(f fit, _ *fitCall) error {
			f.(*lsq.Regression).Reset()
			return nil
		}},
		{"Push", changes, xy, 0, func(f fit, c *fitCall) error { return f.(*lsq.Window).Push(c.x, c.y()) }},
		{"PushWeighted", changes, weighted, 0, func(f fit, c *fitCall) error { return f.(*lsq.Window).PushWeighted(c.x, c.y(), c.weight()) }},
		{"Coefficients", needsInverse, nil, 1, func(f fit, c *fitCall) error { return f.Coefficients(c.dst) }},
		{"StdErrors", needsInverse, nil, 1, func(f fit, c *fitCall) error { return f.StdErrors(c.dst) }},
		{"Covariance", needsInverse, nil, 2, func(f fit, c *fitCall) error { return f.Covariance(c.dst) }},
		{"Predict", needsInverse, x, 0, func(f fit, c *fitCall) (err error) { c.results[0], c.results[1], err = f.Predict(c.x); return err }},
		{"RSS", needsInverse, nil, 0, func(f fit, c *fitCall) (err error) { c.results[0], err = f.RSS(); return err }},
		{"Count", noError, nil, 0, func(f fit, c *fitCall) error { c.results[0] = float64(f.Count()); return nil }},
		{"Summary", needsInverse | allocates, nil, 0, func(f fit, _ *fitCall) error { _, err := f.Summary(); return err }},
		{"MarshalBinary", allocates | noError, nil, 0, func(f fit, _ *fitCall) error { _, err := f.MarshalBinary(); return err }},
		{"MarshalText", allocates | noError, nil, 0, func(f fit, _ *fitCall) error { _, err := f.MarshalText(); return err }},
		{"UnmarshalBinary", allocates | noError, nil, 0, func(f fit, _ *fitCall) error { return reloaded(f.MarshalBinary, f.UnmarshalBinary) }},
		{"UnmarshalText", allocates | noError, nil, 0, func(f fit, _ *fitCall) error { return reloaded(f.MarshalText, f.UnmarshalText) }},
	}
}

// A fitTrial is one row, on one type, with one set of options.
type fitTrial struct {
	*testing.T
	fitRow
	options lsq.Options
	window  bool
}

func eachFitRow(t *testing.T, rule func(fitTrial)) {
	for _, f := range []fit{new(lsq.Regression), new(lsq.Window)} {
		pointer := reflect.TypeOf(f)
		for i := range pointer.NumMethod() {
			name := pointer.Method(i).Name
			t.Run(pointer.Elem().Name()+"."+name, func(t *testing.T) {
				at := slices.IndexFunc(fitRows(), func(r fitRow) bool { return r.name == name })
				require.NotEqual(t, -1, at, "the method has no row")
				for _, options := range []lsq.Options{{}, {Intercept: true}, {Intercept: true, Ridge: 0.5, Decay: 0.99}} {
					rule(fitTrial{t, fitRows()[at], options, pointer.Elem().Name() == "Window"})
				}
			})
		}
	}
}

func (t fitTrial) newFit(p int) fit {
	if t.window {
		return t.options.NewWindow(p, 10)
	}
	return t.options.New(p)
}

// start returns a fit of some rows, and a call whose row is the last of them.
func (t fitTrial) start(rows int) (fit, *fitCall) {
	f, c := t.newFit(regressors), &fitCall{in: []float64{1, 2, 3, 4, 1, 0.5}}
	c.x = c.in[:regressors]
	for _, row := range check.Normal(check.Rand(1), rows, regressors+1) {
		copy(c.in, row)
		if t.window {
			require.NoError(t, f.(*lsq.Window).Push(c.x, c.y()))
		} else {
			require.NoError(t, f.(*lsq.Regression).Add(c.x, c.y()))
		}
	}
	coefficients := regressors
	if t.options.Intercept {
		coefficients++
	}
	c.dst = slices.Repeat([]float64{math.NaN()}, []int{0, coefficients, coefficients * coefficients}[t.power])
	return f, c
}

// try makes the call, and holds it to the rules that every call must keep.
func (t fitTrial) try(f fit, c *fitCall) error {
	state := func() string {
		saved, _ := f.MarshalBinary() // A fit of a bad shape may have no saved form.
		return string(saved)
	}
	before, inputs, dst := state(), fixture.Bytes(c.in), fixture.Bytes(c.dst)
	err := t.do(f, c)
	how := fmt.Sprintf("%+v, arguments %v, error %v", t.options, c.in, err)
	require.True(t, inputs == fixture.Bytes(c.in), "an input was written: %s", how)
	if err != nil {
		require.True(t, dst == fixture.Bytes(c.dst), "dst was written: %s", how)
	} else {
		require.False(t, slices.ContainsFunc(append(c.results[:], c.dst...), math.IsNaN), "a result is NaN: %s", how)
	}
	if err != nil || !t.traits.has(changes) {
		require.True(t, before == state(), "the fit changed: %s", how)
	}
	return err
}

func TestFitWithBadValues(t *testing.T) {
	eachFitRow(t, func(t fitTrial) {
		require.NoError(t, t.try(t.start(13)))
		for _, at := range t.reads {
			for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -1e200, 5e-324} {
				f, c := t.start(13)
				c.in[at] = bad
				err := t.try(f, c)
				if bad*0 != 0 {
					require.ErrorIs(t, err, chol.ErrNotFinite, "%v at %d", bad, at)
				}
				// Whatever was accepted, a query gives numbers or an error.
				dst := make([]float64, regressors+1)
				if !t.options.Intercept {
					dst = dst[:regressors]
				}
				if f.Coefficients(dst) == nil {
					require.True(t, isFinite(complex(check.Norm(dst)/2, 0)), "%v at %d gives the coefficients %v", bad, at, dst)
				}
			}
		}
	})
}

func TestFitWithBadShapes(t *testing.T) {
	eachFitRow(t, func(t fitTrial) {
		for _, extra := range []int{-1, 1} {
			f, c := t.start(13)
			c.x = c.in[:regressors+extra]
			c.dst = make([]float64, max(0, len(c.dst)+extra))
			if t.power > 0 || slices.Contains(t.reads, 0) {
				require.ErrorIs(t, t.try(f, c), chol.ErrShape)
			}
		}
		for _, p := range []int{-1, huge, math.MaxInt} {
			_, c := t.start(0)
			c.dst = nil
			err := t.try(t.newFit(p), c)
			if !t.traits.has(noError) {
				require.ErrorIs(t, err, chol.ErrShape, "p = %d", p)
			}
		}
	})
}

func TestFitWithoutRows(t *testing.T) {
	eachFitRow(t, func(t fitTrial) {
		err := t.try(t.start(0))
		if t.traits.has(needsInverse) {
			require.ErrorIs(t, err, lsq.ErrRankDeficient)
		}
	})
}

func TestFitDoesNotAllocate(t *testing.T) {
	fixture.SkipUnderRace(t)
	eachFitRow(t, func(t fitTrial) {
		if t.traits.has(allocates) {
			return
		}
		f, c := t.start(13)
		// Repeated removals are refused, which must not allocate either. AllocsPerRun first runs
		// the loop once, which lets each route make its workspace.
		allocations := testing.AllocsPerRun(1, func() {
			for range 12 {
				_ = t.do(f, c)
			}
		})
		require.Zero(t, allocations, "%+v", t.options)
	})
}
