package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// A small change must reach a pivot by one rounded addition. A ratio or a root near 1 would be
// rounded first, and with a bias. A long run shows that bias only after many thousands of steps,
// and these tests show its cause in one. All the pivots are between 1 and 2, so ε is their last place.

func TestLDLRoundsASmallChangeOnce(t *testing.T) {
	rng := check.Rand(1)
	for range 50 {
		old, x := 1+rng.Float64(), 1e-5*rng.Float64()
		for _, alpha := range []float64{1, -1} {
			f := chol.LDL[float64]{N: 1, Stride: 1, Data: []float64{old}}
			require.NoError(t, f.RankOne(alpha, []float64{x}))
			require.InDelta(t, alpha*x*x, f.Data[0]-old, 0.51*check.Eps[float64]())
		}
	}
}

func TestRankKRoundsASmallChangeOnce(t *testing.T) {
	const n, k = 16, 8
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		rng := check.Rand(2)
		// A second variable that is always zero sends the first rows by another route.
		for _, second := range slices.Repeat([]float64{1, 0}, 10) {
			scale := func(_, j int, v float64) float64 {
				if j == 1 {
					return second * v
				}
				return v
			}
			r, x := check.RandomFactor(rng, n).Map(scale), check.Normal(rng, k, n).Scaled(1e-5).Map(scale)
			f := fixture.Place[float64](r, l)
			_, err := f.RankK(t, check.Change{Alpha: fixture.Signs(k, 1), X: x})
			require.NoError(t, err)
			old, added := r[0][0], math.Pow(check.Norm(x.Column(0)), 2)
			require.InDelta(t, added/(old+math.Sqrt(old*old+added)), *f.At(0, 0)-old, 0.51*check.Eps[float64]())
		}
	})
}
