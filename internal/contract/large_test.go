package contract

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// Long assembly calls and strides that crowd the cache are cut into smaller tiles.
func TestCutsChangeNoBit(t *testing.T) { fixture.Each(t, cuts[float32], cuts[float64]) }

func cuts[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{75, 261} {
		r, vector := randomProblem(n, 0.3)
		x := check.Convert[T](vector)
		run := func(stride int) check.Dense {
			f, b := fixture.Place[T](r, fixture.Layout{Lower: l.Lower, Pad: stride - n}), slices.Clone(x)
			for _, m := range fixture.Methods[T]() {
				require.NoError(t, m.Call(&f.Factor, x), m.Name)
			}
			unchanged := f.Snapshot()
			late := append(slices.Clone(x[:n-1]), 100)
			require.ErrorIs(t, fixture.Split(&f.Factor, -1, late), chol.ErrNotPositiveDefinite)
			require.ErrorIs(t, f.Factor.RankK([]T{-1, -1}, slices.Concat(x, late), n), chol.ErrNotPositiveDefinite)
			require.True(t, unchanged())
			results := f.R()
			for k := range n {
				*f.At(k, k) += T(n)
			}
			require.NoError(t, errors.Join(f.Factorize(f.Data, f.Stride), f.Solve(b)))
			f.RequireFenced(t, n)
			return append(results, check.Convert[float64](b))
		}
		want := run(n)
		restore := paths.AsIfLarge()
		t.Cleanup(restore)
		require.Equal(t, want, run(n), "n = %d", n)
		require.Equal(t, want, run(512), "n = %d", n)
		restore()
	}
}

func TestLargeFactor(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow under an emulator")
	}
	const n = 1301
	r, x := randomProblem(n, 0.9)
	want, _ := check.Downdate(r, x)
	change := check.RankOne(r, -1, x)
	for _, lower := range []bool{false, true} {
		f := fixture.Place[float64](r, fixture.Layout{Lower: lower})
		f.Workers = 2
		for _, m := range fixture.StableDowndates[float64]() {
			require.NoError(t, errors.Join(m.Call(&f.Factor, x), f.Update(x)), m.Name)
		}
		require.NoError(t, errors.Join(f.Factor.RankK([]float64{0.5, -1}, slices.Repeat(x, 2), n), f.RankOne(-0.5, x)))
		require.Less(t, change.Distance(f.R(), want), 1e-12)
	}
}
