package lsq

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStdErrorsAfterRemovingAnOldRow(t *testing.T) {
	for _, weight := range []float64{1, 4, 0.1} {
		r, x, got := New(1), []float64{1}, make([]float64, 1)
		require.NoError(t, errors.Join(r.AddWeighted(x, 1, weight), r.Forget(0.25), r.Add(x, 0), r.Add(x, 2)))
		require.NoError(t, errors.Join(r.RemoveWeighted(x, 1, weight/4), r.StdErrors(got)))
		require.InEpsilon(t, 1, got[0], 1e-14)
	}
}

func TestFreedomAfterRemovals(t *testing.T) {
	const p = 2
	uneven := func(rng *rand.Rand) float64 { return math.Exp(rng.NormFloat64()) }
	for name, c := range map[string]struct {
		weight            func(*rand.Rand) float64
		lambda, tolerance float64
		kept, reach       int // a removal takes one of the newest reach rows
	}{
		"unweighted":    {func(*rand.Rand) float64 { return 1 }, 0.99, 1e-11, 200, 200},
		"one weight":    {func(*rand.Rand) float64 { return 7 }, 0.99, 1e-11, 200, 200},
		"no forgetting": {uneven, 1, 1e-11, 200, 200},
		"recent rows":   {uneven, 0.999, 1e-10, 200, 2},
		"old rows":      {uneven, 0.99, 0.1, 200, 200},
	} {
		type row struct {
			observation
			weight, discount float64
		}
		var rows []row
		rng, r := newRand(), New(p)
		for step := range 1500 {
			for i := range rows {
				rows[i].discount *= c.lambda
			}
			added := row{observe(rng, p, 1), c.weight(rng), 1}
			require.NoError(t, errors.Join(r.Forget(c.lambda), r.AddWeighted(added.x, added.y, added.weight)))
			rows = append(rows, added)
			if len(rows) <= c.kept {
				continue
			}
			i := len(rows) - 1 - rng.IntN(c.reach)
			require.NoError(t, r.RemoveWeighted(rows[i].x, rows[i].y, rows[i].weight*rows[i].discount))
			rows = slices.Delete(rows, i, i+1)
			if step%100 != 0 {
				continue
			}
			e, n := newExact(p, 128), 0.0
			for _, o := range rows {
				e.add(o.observation, o.weight*o.discount)
				n += o.discount
			}
			require.InEpsilonSlice(t, e.answer(n).stdErrors, answerOf(t, r, p).stdErrors, c.tolerance, "%s, step %d", name, step)
		}
	}
}
