package contract

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestShiftedTriesItsShiftsInOrder(t *testing.T) {
	fixture.Each(t, shiftedTriesItsShiftsInOrder[float32], shiftedTriesItsShiftsInOrder[float64])
}

func shiftedTriesItsShiftsInOrder[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{2, 7, sizes[2]} {
		// The least eigenvalue is −0.03, and shows only at the last pivot.
		a := check.Identity(n)
		a[0][n-1] = 1.03
		for _, c := range []struct{ least, most, want float64 }{
			{0.5, 9, 0.5}, {0.5, 0.5, 0.5}, {0.002, 9, 0.2}, {0.002, 0.05, 0.05}, {4e-30, 9, 0.04},
		} {
			shift, err := fixture.CheckShifted[T](t, l, a, c.least, c.most)
			require.NoError(t, err)
			require.InEpsilon(t, c.want, shift, 1e-5, "n = %d, %+v", n, c)
		}
		for _, most := range []float64{0, 0.029} {
			_, err := fixture.CheckShifted[T](t, l, a, 0, most)
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
		}

		shift, err := fixture.CheckShifted[T](t, l, check.Identity(n), 0, 1)
		require.NoError(t, err)
		require.Zero(t, shift)

		singular := check.Identity(n).Scaled(8)
		singular[n-1][n-1] = 0
		shift, err = fixture.CheckShifted[T](t, l, singular, 0, 1)
		require.NoError(t, err)
		require.Equal(t, float64(n)*check.Eps[T]()*8, shift)

		shift, err = fixture.CheckShifted[T](t, l, check.Zeros(n, n), 0, 2)
		require.NoError(t, err)
		require.Equal(t, float64(n)*check.Eps[T]()*2, shift)
	}
}

func TestShiftedAtTheEndsOfTheRange(t *testing.T) {
	fixture.Each(t, shiftedAtTheEndsOfTheRange[float32], shiftedAtTheEndsOfTheRange[float64])
}

func shiftedAtTheEndsOfTheRange[T chol.Float](t *testing.T, l fixture.Layout) {
	huge, tiny := check.Pick[T](math.MaxFloat32, math.MaxFloat64), check.Pick[T](0x1p-149, 0x1p-1074)
	for _, n := range []int{2, 6, 13} {
		a := check.Identity(n).Scaled(tiny)
		a[0][0] = 0
		shift, err := fixture.CheckShifted[T](t, l, a, 0, huge)
		require.NoError(t, err)
		require.Equal(t, tiny, shift, "n·ε·tiny underflows")

		a[n-1][n-1] = huge
		_, err = fixture.CheckShifted[T](t, l, a, huge, huge)
		require.ErrorIs(t, err, chol.ErrNotFinite)
	}
}

func TestShiftedChecksItsShifts(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, n := range []int{0, 1} {
		for _, c := range []struct {
			least, most      float64
			shape, notFinite bool
		}{
			{0, 0, false, false}, {-1, 1, true, false}, {2, 1, true, false}, {0, inf, false, true},
			{nan, 1, true, true}, {0, nan, true, true}, {-inf, 1, true, true},
		} {
			_, err := chol.New[float64](n).FactorizeShifted([]float64{1}, 1, c.least, c.most)
			require.Equal(t, c.shape, errors.Is(err, chol.ErrShape), "%+v", c)
			require.Equal(t, c.notFinite, errors.Is(err, chol.ErrNotFinite), "%+v", c)
		}
	}
}
