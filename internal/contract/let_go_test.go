package contract

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

// hungryCalls are those that work in memory of the factor's size, apart from those in
// TestLargeSolvesAndFactorizationsAreLetGo. Each is given an identity factor, and the identity
// matrix a with a stride of N.
var hungryCalls = map[string]func(f *chol.Factor[float64], a []float64) error{
	"RankK": func(f *chol.Factor[float64], a []float64) error {
		return f.RankK(slices.Repeat([]float64{-0.5}, 8), a, f.N)
	},
	"Trapezoid.RankK": func(f *chol.Factor[float64], a []float64) error {
		t := chol.Trapezoid[float64]{N: f.N - 4, Cols: f.N, Stride: f.Stride, Data: f.Data}
		return t.RankK(slices.Repeat([]float64{-0.5}, 8), a, f.N, nil, 0)
	},
	"Transform": func(f *chol.Factor[float64], a []float64) error { return f.Transform(a, f.N) },
	"FactorizeShifted": func(f *chol.Factor[float64], a []float64) error {
		_, err := f.FactorizeShifted(a, f.N, 1, 1)
		return err
	},
	"LDL.Factorize": func(f *chol.Factor[float64], a []float64) error {
		return (&chol.LDL[float64]{N: f.N, Stride: f.Stride, Data: f.Data}).Factorize(a, f.N)
	},
	"Gram":                  func(f *chol.Factor[float64], a []float64) error { return f.Gram(a, f.N) },
	"CopyFrom its own Data": func(f *chol.Factor[float64], _ []float64) error { return f.CopyFrom(f) },
}

func TestLargeCallsAreLetGo(t *testing.T) {
	if testing.Short() {
		t.Skip("the calls must be large")
	}
	// Each thread has its own part of a pool. With one, the small calls find what the large one left.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const large, small = 600, 24
	const triangleBytes = 8 * large * large / 2
	for name, call := range hungryCalls {
		callAt := func(n int) {
			a := make([]float64, n*n)
			for k := range n {
				a[k*n+k] = 1
			}
			require.NoError(t, call(&chol.Factor[float64]{N: n, Stride: n, Data: slices.Clone(a)}, a), name)
		}
		// A pool drops what has gone unused for two collections.
		liveAfterSmallCalls := func() int64 {
			for range 3 {
				callAt(small)
				runtime.GC()
			}
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			return int64(stats.HeapAlloc)
		}
		before := liveAfterSmallCalls()
		callAt(large)
		require.Less(t, liveAfterSmallCalls()-before, int64(triangleBytes/4), name)
	}
}
