package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func eachUpper(t *testing.T, single, double func(*testing.T, fixture.Layout)) {
	upperOnly := func(test func(*testing.T, fixture.Layout)) func(*testing.T, fixture.Layout) {
		return func(t *testing.T, l fixture.Layout) {
			// LDL has one layout, so the other turn goes to a factor without padding.
			if l.Lower {
				l = fixture.Layout{}
			}
			test(t, l)
		}
	}
	fixture.Each(t, upperOnly(single), upperOnly(double))
}

func TestLDL(t *testing.T) { eachUpper(t, ldl[float32], ldl[float64]) }

func ldl[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		for _, size := range []float64{1, check.Pick[T](1e14, 1e145), check.Pick[T](1e-14, 1e-145)} {
			r, x := randomProblem(n, 0.99)
			r, x = r.Scaled(size), check.Dense{x}.Scaled(size)[0]
			for _, alpha := range []float64{-1, -0.25, 0.5, 1e8} {
				fixture.Place[T](fixture.ToLDL(r), l).RequireLDLChange(t, alpha, x)
			}
		}
	}
}

func TestLDLFromNothing(t *testing.T) { eachUpper(t, ldlFromNothing[float32], ldlFromNothing[float64]) }

func ldlFromNothing[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(12)
	for _, n := range sizes[:3] {
		r, _ := randomProblem(n, 0)
		for _, start := range []check.Dense{check.Zeros(n, n), fixture.ToLDL(r.Scaled(1e-8))} {
			f := fixture.Place[T](start, l)
			sparse := func(_, _ int, v float64) float64 { return 1e8 * v * float64(rng.IntN(2)) }
			for _, x := range check.Normal(rng, n+3, n).Map(sparse) {
				f.RequireLDLChange(t, 1, x)
			}
		}
	}
}

func TestLDLRefusalsAndSolve(t *testing.T) { eachUpper(t, ldlRefusals[float32], ldlRefusals[float64]) }

func ldlRefusals[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, x := randomProblem(n, 1.01)
		f := fixture.Place[T](fixture.ToLDL(r), l)
		unchanged, b := f.Snapshot(), check.Convert[T](r.Transposed().Times(r.Times(x)))
		require.NoError(t, f.LDL().Solve(b))
		requireClose(t, x, b, "Solve")
		require.ErrorIs(t, f.LDL().RankOne(-1, check.Convert[T](x)), chol.ErrNotPositiveDefinite)
		b[n-1] = T(math.NaN())
		require.ErrorIs(t, f.LDL().RankOne(1, b), chol.ErrNotFinite)
		require.True(t, unchanged())

		b = check.Convert[T](x)
		*f.At(n-1, n-1) = 0
		require.ErrorIs(t, f.LDL().Solve(b), chol.ErrNotPositiveDefinite)
		require.Equal(t, check.Convert[T](x), b)
		*f.At(n-1, n-1) = -1
		require.ErrorIs(t, f.LDL().RankOne(1, b), chol.ErrNotPositiveDefinite)
		*f.At(n-1, n-1), *f.At(0, n-1) = 1, T(math.NaN())
		require.ErrorIs(t, f.LDL().RankOne(1, b), chol.ErrNotFinite)
		require.ErrorIs(t, f.LDL().RankOne(-0.01, b), chol.ErrNotFinite)
	}
}

func TestLDLOnTable1(t *testing.T) { eachUpper(t, ldlOnTable1[float32], ldlOnTable1[float64]) }

func ldlOnTable1[T chol.Float](t *testing.T, l fixture.Layout) {
	for power := 3.0; power <= check.Pick[T](9, 24); power += 3 {
		r, x := check.Table1(math.Exp2(-power))
		eachEmbedding(r.Scaled(1.7), check.Dense{x}.Scaled(1.7)[0], func(r check.Dense, x []float64, _ []int) {
			fixture.Place[T](fixture.ToLDL(r), l).RequireLDLChange(t, -1, x)
		})
	}
}
