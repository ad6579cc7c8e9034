package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestFactorize(t *testing.T) { fixture.Each(t, factorize[float32], factorize[float64]) }

func factorize[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range append([]int{64, 203}, sizes...) {
		r, _ := randomProblem(n, 0)
		size := math.Pow(check.Pick[T](1e15, 1e150), float64(n%3-1))
		r = r.Scaled(size)
		a := fixture.Place[T](r.Gram(), fixture.Layout{Lower: l.Lower, Pad: 1})
		f, inputUnchanged := fixture.Place[T](check.Identity(n), l), a.Snapshot()
		require.NoError(t, f.Factorize(a.Data, a.Stride))
		require.True(t, inputUnchanged())
		f.RequireResult(t, check.Change{R: r})

		unchanged, corner := f.Snapshot(), *a.At(n-1, n-1)
		for value, want := range map[float64]error{0: chol.ErrNotPositiveDefinite, math.Inf(1): chol.ErrNotFinite} {
			*a.At(n-1, n-1) = T(value)
			require.ErrorIs(t, f.Factorize(a.Data, a.Stride), want)
			require.True(t, unchanged())
		}

		*a.At(n-1, n-1) = corner
		overlapping := fixture.Factor[T]{Factor: chol.Factor[T]{N: n, Stride: n, Data: check.Convert[T](a.Data), Lower: l.Lower}}
		require.NoError(t, overlapping.Factorize(overlapping.Data, a.Stride))
		require.Equal(t, f.R(), overlapping.R())
		require.NoError(t, a.Factorize(a.Data, a.Stride))
		require.Equal(t, f.R(), a.R())
		a.RequireFenced(t, n)
	}
}

func TestFactorizeEverySmallOrder(t *testing.T) {
	fixture.Each(t, factorizeSmall[float32], factorizeSmall[float64])
}

func factorizeSmall[T chol.Float](t *testing.T, l fixture.Layout) {
	for n := 1; n <= 13; n++ {
		r, _ := randomProblem(n, 0)
		a, f := fixture.Place[T](r.Gram(), l), fixture.Place[T](check.Identity(n), l)
		for j := range n {
			requireRefusal(t, f, a, j, j, 0, chol.ErrNotPositiveDefinite)
			for i := range j + 1 {
				requireRefusal(t, f, a, i, j, []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[(i+j+n)%3], chol.ErrNotFinite)
			}
		}
		require.NoError(t, f.Factorize(a.Data, a.Stride))
		f.RequireResult(t, check.Change{R: r})
		require.NoError(t, a.Factorize(a.Data, a.Stride))
		require.Equal(t, f.R(), a.R())
		a.RequireFenced(t, n)
	}
}

// requireRefusal factorizes a with one element replaced for the while.
func requireRefusal[T chol.Float](t *testing.T, f, a *fixture.Factor[T], i, j int, value float64, want error) {
	t.Helper()
	old := *a.At(i, j)
	*a.At(i, j) = T(value)
	unchanged, inputUnchanged := f.Snapshot(), a.Snapshot()
	require.ErrorIs(t, f.Factorize(a.Data, a.Stride), want, "(%d, %d) of %d", i, j, f.N)
	if value != 0 {
		require.ErrorIs(t, a.Factorize(a.Data, a.Stride), want, "(%d, %d) of %d, in place", i, j, f.N)
	}
	require.True(t, unchanged() && inputUnchanged())
	*a.At(i, j) = old
}

// The ratio of the first two elements overflows, but no element of the factor does.
func TestFactorizeRange(t *testing.T) {
	fixture.Each(t, factorizeRange[float32], factorizeRange[float64])
}

func factorizeRange[T chol.Float](t *testing.T, l fixture.Layout) {
	small, large := check.Pick[T](1e-40, 1e-310), check.Pick[T](3e38, 1.5e308)
	for n := 2; n <= 11; n++ {
		for at := range n - 1 {
			a, _ := embed(check.Dense{{small, 0.1}, {0.1, large}}, []float64{0, 0}, n, at, at+1)
			f := fixture.Place[T](a, l)
			a = f.R()
			require.NoError(t, f.Factorize(f.Data, f.Stride))
			beside := a[at][at+1] / math.Sqrt(a[at][at])
			require.InEpsilon(t, beside, *f.At(at, at+1), 4*check.Eps[T]())
			require.InEpsilon(t, math.Sqrt(a[at+1][at+1]-beside*beside), *f.At(at+1, at+1), 16*check.Eps[T]())
		}
	}
}
