package batch

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
)

// BenchmarkRoutes times each threshold of tuning.go. The route pays where the gain is above 1.
func BenchmarkRoutes(b *testing.B) {
	for _, n := range []int{12, 24, 32, 40, 48} {
		b.Run(fmt.Sprint("route=lanes/n=", n), func(b *testing.B) {
			// New reads the threshold, so there is a batch for each setting.
			usual, batches := mostLaneOrder, map[int]*Factors[float64]{}
			for _, mostLaneOrder = range []int{0, n} {
				batches[mostLaneOrder] = randomBatch(b, 64, n)
			}
			mostLaneOrder = usual
			x := slices.Repeat([]float64{1e-6}, 64*n)
			calibrate.Gain(b, &mostLaneOrder, n, 0, func() error { return batches[mostLaneOrder].Downdate(x, nil) })
		})
	}
	for _, n := range []int{4, 8, 12, 16, 20, 24, 32} {
		b.Run(fmt.Sprint("route=transform/n=", n), func(b *testing.B) {
			factors, reversal := randomBatch(b, 64, n), make([]float64, n*n)
			for i := range n {
				reversal[i*n+n-1-i] = 1
			}
			calibrate.Gain(b, &mostTransformOrder, n, 0, func() error { return factors.Transform(reversal, nil) })
		})
	}
	for _, n := range []int{4, 6, 12, 24} {
		b.Run(fmt.Sprint("route=inplace/n=", n), func(b *testing.B) {
			factors, alpha := randomBatch(b, 256, n), slices.Repeat([]float64{1}, 256)
			calibrate.Gain(b, &leastInPlaceOrder, n, n+1, func() error { return factors.Scale(alpha, nil) })
		})
	}
	for _, n := range []int{2, 3, 6} {
		for _, other := range []int{1, 4 * chunkBands} {
			b.Run(fmt.Sprint("route=chunks/n=", n, "/against=", other), func(b *testing.B) {
				factors, x := randomBatch(b, 1024, n), slices.Repeat([]float64{1e-6}, 1024*n)
				calibrate.Gain(b, &chunkBands, chunkBands, other, func() error { return factors.Downdate(x, nil) })
			})
		}
	}
}

func randomBatch(b *testing.B, count, n int) *Factors[float64] {
	factors, a := New[float64](count, n), slices.Concat(check.RandomFactor(check.Rand(1), n).Gram()...)
	require.NoError(b, factors.Factorize(slices.Repeat(a, count), nil))
	return factors
}
