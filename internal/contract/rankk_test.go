package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

var signPatterns = [][]float64{{1}, {-1}, {-1, 1}, {1, 0, -1, -1}}

func TestRankK(t *testing.T) { fixture.Each(t, rankK[float32], rankK[float64]) }

func rankK[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(5)
	for _, n := range sizes {
		r := check.RandomFactor(rng, n)
		for _, k := range []int{1, 2, 3, 7, 21, 141} {
			if n > 100 && k > 100 {
				continue
			}
			for _, pattern := range signPatterns {
				fixture.RequireRankK[T](t, fixture.RandomChange(rng, r, fixture.Signs(k, pattern...), 0.99), l)
			}
		}
	}
}

func TestSlidingStep(t *testing.T) { fixture.Each(t, slidingStep[float32], slidingStep[float64]) }

func slidingStep[T chol.Float](t *testing.T, l fixture.Layout) {
	defer paths.AsIfLarge()()
	for _, n := range sizes {
		r, x := randomProblem(n, 0.99)
		r = r.Map(func(i, _ int, v float64) float64 { return v * float64(1-i%3/2*2) })
		growing, twice := slices.Clone(x), check.Dense{x}.Scaled(2)[0]
		growing[n/2] = 1e7
		for _, vectors := range []check.Dense{{x, twice}, {x, growing}, {twice, twice}} {
			fixture.RequireRankK[T](t, check.Change{R: r, Alpha: []float64{-0.9, 1.5}, X: vectors}, l)
		}
	}
}

func TestOnlyTheSumMustBeDefinite(t *testing.T) {
	fixture.Each(t, onlyTheSum[float32], onlyTheSum[float64])
}

func onlyTheSum[T chol.Float](t *testing.T, l fixture.Layout) {
	eachEmbedding(check.Identity(2), []float64{2, 0}, func(r check.Dense, x []float64, places []int) {
		y := slices.Clone(x)
		y[places[1]] = 0.25
		for _, copies := range []int{1, 8} {
			share := 1 / float64(copies)
			change := check.Change{R: r, Alpha: slices.Repeat([]float64{-share, share}, copies), X: slices.Repeat(check.Dense{x, y}, copies)}
			fixture.RequireRankK[T](t, change, l)
		}
	})
}

func TestRefusalInALaterGroup(t *testing.T) {
	fixture.Each(t, laterGroup[float32], laterGroup[float64])
}

// The vectors go in groups, and the whole factor has changed before the last one is refused.
func laterGroup[T chol.Float](t *testing.T, l fixture.Layout) {
	const k = 70
	rng := check.Rand(6)
	for _, n := range sizes {
		f := fixture.Place[T](check.RandomFactor(rng, n), l)
		unchanged := f.Snapshot()
		for _, pattern := range signPatterns {
			change := fixture.RandomChange(rng, f.R(), fixture.Signs(k, pattern...), 0.5)
			for _, at := range []int{0, n / 2, n - 1} {
				for value, want := range map[float64]error{1e3: chol.ErrNotPositiveDefinite, math.Inf(1): chol.ErrNotFinite} {
					change.Alpha[k-1], change.X[k-1][at] = -1, value
					_, err := f.RankK(t, change)
					require.ErrorIs(t, err, want)
					require.True(t, unchanged(), "n = %d", n)
				}
				change.X[k-1][at] = 0
			}
		}
	}
}

func TestRankKOnSmallFactor(t *testing.T) {
	fixture.Each(t, rankKOnSmall[float32], rankKOnSmall[float64])
}

func rankKOnSmall[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(7)
	for _, n := range sizes[:3] {
		for _, size := range []float64{0, check.Pick[T](1e-23, 1e-162), 1e-4, 0.1} {
			r := check.RandomFactor(rng, n).Scaled(size)
			for _, k := range []int{2, 6, 2 * n} {
				x := check.Normal(rng, k, n).Map(func(_, j int, v float64) float64 { return v * float64(j%7) })
				fixture.RequireRankK[T](t, check.Change{R: r, Alpha: fixture.Signs(k, 1), X: x}, l)
			}
			x := check.Normal(rng, 3*n+3, n)
			change := check.Change{R: r, Alpha: append(fixture.Signs(n, -1), fixture.Signs(len(x), 1)...), X: append(x[:n:n], x...)}
			fixture.RequireRankK[T](t, change, l)
		}
	}
}

func TestRankKExponentRange(t *testing.T) { fixture.Each(t, rankKRange[float32], rankKRange[float64]) }

func rankKRange[T chol.Float](t *testing.T, l fixture.Layout) {
	rng, large := check.Rand(8), check.Pick[T](1e28, 1e290)
	for _, scales := range [][]float64{{large}, {1 / large}, {large, 1 / large, 1}} {
		scale := func(_, j int, v float64) float64 { return v * scales[j%len(scales)] }
		change := fixture.RandomChange(rng, check.RandomFactor(rng, 47), fixture.Signs(14, 1, -1), 0.9)
		change.R, change.X = change.R.Map(scale), change.X.Map(scale)
		fixture.RequireRankK[T](t, change, l)
		change.R, change.Alpha = change.R.Scaled(0), fixture.Signs(14, 1)
		fixture.RequireRankK[T](t, change, l)
	}
}
