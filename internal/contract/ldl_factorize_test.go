package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestLDLFactorize(t *testing.T) { fixture.Each(t, ldlFactorize[float32], ldlFactorize[float64]) }

func ldlFactorize[T chol.Float](t *testing.T, l fixture.Layout) {
	if l.Lower {
		t.Skip("an LDL is upper")
	}
	for _, n := range sizes {
		r := check.RandomFactor(check.Rand(1), n)
		a := r.Gram()
		f := fixture.Place[T](a, l)
		require.NoError(t, f.LDL().Factorize(f.Data, f.Stride))
		require.LessOrEqual(t, check.Change{R: r}.Residual(fixture.FromLDL(f.R())), fixture.Tolerance[T](n, 0))
		require.InDelta(t, fixture.Place[float64](r, l).LogDet(), f.LDL().LogDet(), 4*float64(n)*check.Eps[T]())
		f.RequireFenced(t, n)

		a[n-1][n-1] = 0
		f = fixture.Place[T](a, l)
		unchanged := f.Snapshot()
		require.ErrorIs(t, f.LDL().Factorize(f.Data, f.Stride), chol.ErrNotPositiveDefinite)
		require.True(t, unchanged())
	}

	// R is in range, but U(0, 1) is not.
	f := fixture.Place[T](check.Dense{{check.Pick[T](1e-40, 1e-310), 0.1}, {0, check.Pick[T](3e38, 1.5e308)}}, l)
	unchanged := f.Snapshot()
	require.ErrorIs(t, f.LDL().Factorize(f.Data, f.Stride), chol.ErrNotFinite)
	require.True(t, unchanged())
}

func TestLDLLogDet(t *testing.T) {
	logDet := func(d0, d1 float64) float64 {
		return (&chol.LDL[float64]{N: 2, Stride: 2, Data: []float64{d0, 7, 7, d1}}).LogDet()
	}
	require.InEpsilon(t, 600*math.Ln10, logDet(1e300, 1e300), 1e-15)
	require.Equal(t, math.Inf(-1), logDet(0, 2))
	require.True(t, math.IsNaN(logDet(-1, -2)))
	require.True(t, math.IsNaN((&chol.LDL[float64]{N: 2}).LogDet()))
	require.Zero(t, new(chol.LDL[float64]).LogDet())
}
