package chol_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestInsertRefusesAnExplainedVariable(t *testing.T) {
	fixture.Each(t, refusesExplained[float32], refusesExplained[float64])
}

func refusesExplained[T chol.Float](t *testing.T, l fixture.Layout) {
	f := chol.Factor[T]{Lower: l.Lower}
	require.NoError(t, f.Insert(0, []T{2}))
	require.NoError(t, f.Insert(1, []T{3, 5}))
	require.ErrorIs(t, f.Insert(2, []T{2, 2, 4}), chol.ErrNotPositiveDefinite)

	// Of n+1 vectors with n elements, at most n can get in. Their products are exact.
	rng := check.Rand(7)
	for _, c := range []struct{ n, trials int }{{2, 400}, {3, 200}, {7, 50}, {21, 20}} {
		full := 0
		for trial := range c.trials {
			f := chol.Factor[T]{Lower: l.Lower}
			var present check.Dense
			for range c.n + 1 {
				// Odd trials give each variable units of its own.
				unit := math.Exp2(float64(trial % 2 * (rng.IntN(41) - 20)))
				vector := check.Zeros(1, c.n).Map(func(int, int, float64) float64 { return unit * float64(rng.IntN(19)-9) })[0]
				i := rng.IntN(f.N + 1)
				enlarged := slices.Insert(slices.Clone(present), i, vector)
				before := fixture.Bytes(f.Data)
				err := f.Insert(i, check.Convert[T](enlarged.Times(vector)))
				if err == nil {
					present = enlarged
				} else if err != chol.ErrNotPositiveDefinite || before != fixture.Bytes(f.Data) { //nolint:errorlint // A refusal is not wrapped.
					t.Fatalf("n = %d, trial %d: %v, or the factor changed", c.n, trial, err)
				}
			}
			if f.N > c.n {
				t.Fatalf("%d vectors of %d elements got in, in trial %d", f.N, c.n, trial)
			}
			full += f.N / c.n
		}
		require.Greater(t, full, c.trials*9/10, "independent vectors were refused, n = %d", c.n)
	}
}

func TestInsertBesideNearlyEqualVariables(t *testing.T) {
	fixture.Each(t, besideNearlyEqual[float32], besideNearlyEqual[float64])
}

// The old variables are (1, 0, 0) and (1, θ, 0), and the new one is (0, 1, z). β is ±1/θ, so
// rounding can leave 2ε/θ² of it unexplained, and z² must be more than a few times that.
func besideNearlyEqual[T chol.Float](t *testing.T, l fixture.Layout) {
	theta := check.Pick[T](0x1p-7, 0x1p-21)
	rounding := 2 * check.Eps[T]() / (theta * theta)
	for _, unit := range []float64{1, check.Pick[T](0x1p93, 0x1p963), check.Pick[T](0x1p-93, 0x1p-963), check.Pick[T](0x1p-126, 0x1p-1022)} {
		for zSquared, want := range map[float64]error{4 * rounding: chol.ErrNotPositiveDefinite, 8 * rounding: nil} {
			f := fixture.Place[T](check.Dense{{1, 1}, {0, theta}}.Scaled(unit), l)
			require.Equal(t, want, f.Insert(2, check.Convert[T]([]float64{0, theta * unit, 1 + zSquared})), "unit %g", unit)
		}
	}
}

func TestInsertTakesASmoothKernel(t *testing.T) {
	fixture.Each(t, smoothKernel[float32], smoothKernel[float64])
}

// With a jitter on the diagonal, at least jitter·(1 + Σ β[j]²) is unexplained.
func smoothKernel[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 300
	jitter := check.Pick[T](1e-5, 1e-10)
	inOrder := make([]int, n)
	for i := range inOrder {
		inOrder[i] = i
	}
	for _, points := range [][]int{inOrder, check.Rand(2).Perm(n)} {
		f, column := chol.Factor[T]{Lower: l.Lower}, make([]T, n)
		for i, point := range points {
			for j, other := range points[:i] {
				distance := float64(point-other) / 30
				column[j] = T(math.Exp(-distance * distance / 2))
			}
			column[i] = T(1 + jitter)
			require.NoError(t, f.Insert(i, column[:i+1]), "point %d", i)
		}
	}
}
