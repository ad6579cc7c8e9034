package chol_test

import (
	"math"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// fuzzTrapezoid makes a change in two calls, split at any row.
func fuzzTrapezoid[T chol.Float](t *testing.T, c fuzzCase) {
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	signs := make([]float64, c.count())
	for i := range signs {
		signs[i] = math.Copysign(1, float64(c.bias%5)/4-rng.Float64())
	}
	// Beyond singular, the downdates have a hundred times the reach that is safe.
	reach := c.reach()
	if c.has(beyondSingular) {
		reach *= 100
	}
	asked, rows := fixture.RandomChange(rng, r, signs, reach), rng.IntN(len(r)+1)
	asked.Alpha, asked.X = check.Rounded[T](check.Dense{asked.Alpha})[0], check.Rounded[T](asked.X)
	ref := newReference[T](asked)
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		change, err := f.RankKInTwo(t, asked, rows)
		if err == nil {
			requireFuzzedResult(t, f, change)
		}
		ref.requireAgrees(t, change, f.R(), err)
	})
}

var trapezoidTarget = target{fuzzTrapezoid[float32], fuzzTrapezoid[float64]}

func FuzzTrapezoid(f *testing.F) { trapezoidTarget.fuzz(f) }
