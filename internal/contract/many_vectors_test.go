package contract

import (
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// At a stride of 4 KiB the factor is copied a slab at a time, and the vectors in another order.
func TestCrowdedStridesGiveTheSameBits(t *testing.T) {
	fixture.Each(t, crowdedStrides[float32], crowdedStrides[float64])
}

func crowdedStrides[T chol.Float](t *testing.T, l fixture.Layout) {
	const k = 11
	for _, n := range []int{3, 74} {
		r, vectors := check.RandomFactor(check.Rand(1), n), check.Normal(check.Rand(2), k, n)
		results := func(stride int) (all []T) {
			f := fixture.Place[T](r, fixture.Layout{Lower: l.Lower, Pad: stride - n})
			b, gram, inverse := make([]T, k*stride), make([]T, n*stride), make([]T, n*stride)
			for i, v := range vectors {
				copy(b[i*stride:], check.Convert[T](v))
			}
			require.NoError(t, errors.Join(f.SolveK(k, b, stride), f.Gram(gram, stride), f.Inverse(inverse, stride)))
			for row := range slices.Chunk(slices.Concat(b, gram, inverse), stride) {
				all = append(all, row[:n]...)
				require.False(t, slices.ContainsFunc(row[n:], func(v T) bool { return v != 0 }), "wrote to a gap")
			}
			return all
		}
		require.True(t, slices.Equal(results(n), results(int(check.Pick[T](1024, 512)))), "n = %d", n)
	}
}

func TestLargeSolvesAndFactorizationsAreLetGo(t *testing.T) {
	const large, small = 300, 16
	type call func(f *chol.Factor[float64], a []float64) error
	for name, method := range map[string]call{
		"Inverse":   func(f *chol.Factor[float64], a []float64) error { return f.Inverse(a, f.N) },
		"SolveK":    func(f *chol.Factor[float64], a []float64) error { return f.SolveK(f.N, a, f.N) },
		"Factorize": func(f *chol.Factor[float64], a []float64) error { return f.Factorize(a, f.N) },
		"FactorizeSemidefinite": func(f *chol.Factor[float64], a []float64) error {
			_, err := f.FactorizeSemidefinite(a, f.N, -1, make([]int, f.N))
			return err
		},
		"SolveK one by one": func(f *chol.Factor[float64], a []float64) error {
			f.Data[0], a[0] = 0x1p-1030, 0 // A subnormal pivot rules out the bundles.
			return f.SolveK(f.N, a, f.N)
		},
	} {
		run := func(n int) {
			f := chol.New[float64](n)
			require.NoError(t, f.SetDiagonal(fixture.Signs(n, 1)))
			require.NoError(t, method(f, slices.Concat(check.Identity(n)...)), name)
		}
		heapAfterSmallCalls := func() int64 {
			for range 3 {
				run(small)
				runtime.GC()
			}
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			return int64(stats.HeapAlloc)
		}
		// On one thread the small calls are sure to find what the large one pooled.
		threads := runtime.GOMAXPROCS(1)
		before := heapAfterSmallCalls()
		run(large)
		kept := heapAfterSmallCalls() - before
		runtime.GOMAXPROCS(threads)
		require.Less(t, kept, int64(large*large*8/2), name)
	}
}
