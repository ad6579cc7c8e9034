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

func everyCall(f *cchol.Factor[complex128], x []complex128) []error {
	_, distanceErr := f.Mahalanobis(x)
	_, condErr := f.Cond()
	return []error{distanceErr, condErr, f.MulL(x), f.MulR(x), f.Gram(x, len(x)), f.Inverse(x, len(x)), f.CopyFrom(f),
		f.SetDiagonal(make([]float64, len(x))), f.Update(x), f.Downdate(x), f.RankOne(0, x), f.Solve(x), f.Forward(x), f.Backward(x),
		f.RankK([]float64{1, -1}, x, len(x)), f.Factorize(x, len(x)), f.Scale(2)}
}

func TestShapes(t *testing.T) {
	data := make([]complex128, 9)
	for message, f := range map[string]*cchol.Factor[complex128]{
		"N = -1":               cchol.New[complex128](-1),
		"limit":                cchol.New[complex128](math.MaxInt),
		"N = 1073741824 needs": cchol.New[complex128](1 << 30),
		"Stride = 2":           {N: 3, Stride: 2, Data: data},
		"len(Data) = 8":        {N: 3, Stride: 3, Data: data[:8]},
		"len(Data) = 9":        {N: 3, Stride: math.MaxInt, Data: data},
	} {
		for _, err := range append(everyCall(f, data[:3]), f.Insert(0, data[:4]), f.Delete(0), f.Move(0, 0)) {
			require.ErrorIs(t, err, chol.ErrShape)
			require.ErrorContains(t, err, message)
		}
		require.True(t, math.IsNaN(f.LogDet()))
		require.ErrorIs(t, f.Clone().Scale(1), chol.ErrShape)
	}
	f := cchol.New[complex128](3)
	for message, err := range map[string]error{
		"len(x) = 2, but N = 3": f.Update(data[:2]), "len(b) = 4": f.Solve(data[:4]),
		"ldx = 2": f.RankK(update, data, 2), "len(x) = 9": f.RankK([]float64{1, 1, 1}, data, math.MaxInt),
		"lda = 2": f.Factorize(data, 2), "len(a) = 8": f.Factorize(data[:8], 3),
		"len(col) = 3": f.Insert(0, data[:3]), "i = 4": f.Insert(4, data[:4]), "i = 3": f.Delete(3),
		"from = -1": f.Move(-1, 0), "to = 3": f.Move(0, 3), "len(d) = 0": f.SetDiagonal(nil),
		"src is nil": f.CopyFrom(nil), "src.N = 2": f.CopyFrom(cchol.New[complex128](2)),
	} {
		require.ErrorIs(t, err, chol.ErrShape)
		require.ErrorContains(t, err, message)
	}

	empty := cchol.New[complex128](0)
	require.NoError(t, errors.Join(append(everyCall(empty.Clone(), nil), f.RankK(nil, nil, 0))...))
	require.Zero(t, empty.LogDet())
}

func TestGuardPages(t *testing.T) {
	fixture.Each(t, guardPages[complex64, float32], guardPages[complex128, float64])
}

func guardPages[T cchol.Complex, Part chol.Float](t *testing.T, l fixture.Layout) {
	l = fixture.Layout{Lower: l.Lower}
	guarded := func(n int, atEnd bool) ([]T, func()) {
		parts, free := check.Guarded[Part](t, 2*n, atEnd)
		return unsafe.Slice((*T)(unsafe.Pointer(&parts[0])), n), free
	}
	// The last sizes have every tail beside a whole block.
	for n := 1; n <= 32+17; n++ {
		r, vector := randomProblem(n, 0.25)
		var results []string
		for _, atEnd := range []bool{false, true} {
			memory, freeMemory := guarded(l.Span(n), atEnd)
			x, freeX := guarded(n, atEnd)
			copy(x, fixture.ConvertComplex[T](vector[0]))
			f := fixture.PlaceComplexIn(memory, r, l)
			require.NoError(t, errors.Join(f.Downdate(x), f.RankK(update, x, n), f.Scale(4), f.Scale(0.25)))
			if atEnd {
				f.RequireResult(t, check.ComplexChange(r, []float64{-1, 1}, slices.Repeat(vector, 2)))
			}
			require.NoError(t, errors.Join(f.RankK([]float64{-1, 1}, slices.Repeat(x, 2), n), f.Solve(x)))
			require.NoError(t, errors.Join(f.Move(0, n-1), f.Move(n/2, n/5), f.Move(n/5, n/2), f.Move(n-1, 0), f.MulL(x), f.MulR(x)))
			for k := range n {
				f.Set(k, k, complex(float64(n), 1))
			}
			require.NoError(t, errors.Join(f.Forward(x), f.Factorize(memory, n)))
			f.RequireFenced(t)
			results = append(results, fixture.ComplexBytes(memory)+fixture.ComplexBytes(x))
			freeMemory()
			freeX()
		}
		require.True(t, results[0] == results[1], "n = %d", n)
	}
}

func TestNoAllocations(t *testing.T) {
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes sync.Pool drop its contents at random")
	}
	fixture.Each(t, noAllocations[complex64], noAllocations[complex128])
}

func noAllocations[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, vector := randomProblem(n, 0.05)
		f, a := fixture.PlaceComplex[T](r, l), fixture.PlaceComplex[T](r.Gram(), l)
		x, large := slices.Repeat(fixture.ConvertComplex[T](vector[0]), 20), slices.Repeat([]T{100i}, 20*n)
		mixed, negative := fixture.Signs(20, 1, -1), fixture.Signs(20, -1)
		square, variances := make([]T, n*n), fixture.Signs(n, 2)
		var wrong int
		expect := func(want error, errs ...error) {
			for _, err := range errs {
				if !errors.Is(err, want) {
					wrong++
				}
			}
		}
		require.Zero(t, testing.AllocsPerRun(5, func() {
			var onStack [71]T
			expect(nil, f.Scale(0), f.Update(x[:n]), f.Factorize(a.Data, a.Stride), f.Update(onStack[:n]), f.RankK(mixed, x, n))
			f.Data[0] *= -1i
			expect(nil, f.Solve(onStack[:n]), f.Downdate(x[:n]), f.Downdate(onStack[:n]), f.Forward(onStack[:n]), f.Backward(onStack[:n]))
			expect(chol.ErrNotPositiveDefinite, f.Downdate(large[:n]), f.RankK(negative, large, n))
			f.LogDet()
			_, distanceErr := f.Mahalanobis(x[:n])
			_, condErr := f.Cond()
			expect(nil, distanceErr, condErr, f.MulL(onStack[:n]), f.MulR(onStack[:n]), f.Inverse(square, n), f.Gram(square, n))
			expect(nil, f.Move(0, n-1), f.Move(n-1, 0), f.Delete(0))
			for j := range n {
				onStack[j] = square[j*n]
			}
			expect(nil, f.Insert(0, onStack[:n]), f.CopyFrom(&f.Factor), f.SetDiagonal(variances))
		}), "n = %d", n)
		require.Zero(t, wrong)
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
