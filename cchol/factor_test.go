package cchol_test

import (
	"errors"
	"math"
	"math/cmplx"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestNew(t *testing.T) {
	for _, n := range []int{1, 7, 64, 256} {
		single, double := cchol.New[complex64](n), cchol.New[complex128](n)
		require.Zero(t, uintptr(unsafe.Pointer(&single.Data[0]))%64+uintptr(unsafe.Pointer(&double.Data[0]))%64)
		require.Equal(t, []int{64, 64}, []int{single.Stride * 8 % 128, double.Stride * 16 % 128})
		require.Equal(t, make([]complex64, n*single.Stride), single.Data)
		require.Equal(t, make([]complex128, n*double.Stride), double.Data)
	}
}

func TestNewRefusesAbsurdOrders(t *testing.T) {
	for _, n := range []int{1 << 30, math.MaxInt} {
		require.ErrorIs(t, cchol.New[complex64](n).Scale(1), chol.ErrShape)
		require.ErrorContains(t, cchol.New[complex128](n).Update(nil), "limit")
	}
}

func TestCloneScaleAndLogDet(t *testing.T) {
	fixture.Each(t, smallMethods[complex64], smallMethods[complex128])
}

func smallMethods[T cchol.Complex](t *testing.T, l fixture.Layout) {
	large := fixture.PickComplex[T](1e28, 1e290)
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		var logDet float64
		for k := range r {
			logDet += 2 * math.Log(real(r[k][k]))
		}
		for _, scale := range []float64{1, large, 1 / large} {
			got := fixture.PlaceComplex[T](withPhases(r).Scaled(scale), l).LogDet()
			require.InEpsilon(t, logDet+2*float64(n)*math.Log(scale), got, 20*fixture.ComplexEps[T]())
		}

		f := fixture.PlaceComplex[T](r, l)
		before, clone := f.R(), fixture.Complex[T]{Factor: *f.Clone()}
		require.NoError(t, f.Scale(4))
		require.Equal(t, before, clone.R())
		require.Equal(t, before.Scaled(2), f.R())
		require.False(t, slices.ContainsFunc(clone.Data, func(v T) bool { return cmplx.IsNaN(complex128(v)) }))

		unchanged := f.Snapshot()
		require.ErrorIs(t, f.Scale(-1), chol.ErrNotPositiveDefinite)
		require.ErrorIs(t, f.Scale(math.NaN()), chol.ErrNotFinite)
		require.True(t, unchanged())
		require.NoError(t, f.Scale(0))
		require.Equal(t, math.Inf(-1), f.LogDet())
		f.RequireFenced(t)
		require.ErrorIs(t, fixture.PlaceComplex[T](r.Scaled(large), l).Scale(1e100), chol.ErrNotFinite)
	}
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestLargeCallsAreLetGo(t *testing.T) {
	const n, triangleBytes = 400, 400 * 400 * 8
	large, small, x := cchol.New[complex128](n), cchol.New[complex128](2), make([]complex128, 2*n)
	require.NoError(t, errors.Join(large.SetDiagonal(fixture.Signs(n, 1)), small.SetDiagonal([]float64{1, 1})))
	afterSmallCalls := func() int64 {
		for range 3 {
			require.NoError(t, small.RankK([]float64{-1, -1}, x, 2))
			runtime.GC()
		}
		return heapInUse()
	}
	before := afterSmallCalls()
	require.NoError(t, large.RankK([]float64{-1, -1}, x, n))
	require.Less(t, afterSmallCalls()-before, int64(triangleBytes/2))
	runtime.KeepAlive(large)
}

func TestRankKDoesNotCopyItsVectors(t *testing.T) {
	const n, k = 4, 5000
	f, alpha, x := cchol.New[complex128](n), fixture.Signs(k, 1), slices.Concat(check.ComplexNormal(check.Rand(1), k, n)...)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	before := heapInUse()
	require.NoError(t, f.RankK(alpha, x, n))
	require.Less(t, heapInUse()-before, int64(n*k*16/4))
}
