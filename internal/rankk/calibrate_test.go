package rankk

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/tile"
)

// BenchmarkRoutes times each route of tuning.go against its absence.
func BenchmarkRoutes(b *testing.B) {
	each := func(route string, threshold *int, taken, avoided int, sizes [][2]int, signs ...[]float64) {
		for _, size := range sizes {
			for _, pattern := range signs {
				n, k := size[0], size[1]
				b.Run(fmt.Sprintf("%s/n=%d/k=%d/signs=%v", route, n, k, pattern), func(b *testing.B) {
					calibrate.Gain(b, threshold, taken, avoided, smallChange(n, k, pattern))
				})
			}
		}
	}
	updates, both := []float64{1}, []float64{1, -1}
	each("sweep", &mostSwept, mostFew, 0, [][2]int{{16, 2}, {16, 3}, {64, 2}, {64, 3}, {256, 2}, {256, 3}, {1000, 2}, {1000, 3}}, updates, both)
	each("mixed", &mostMixed, groupLimit, 0, [][2]int{{16, 8}, {64, 8}, {64, 32}, {64, 64}, {256, 8}, {256, 32}, {256, 64}}, both)
}

// smallChange returns a change of a factor of order n, so small that it can be repeated.
func smallChange(n, k int, pattern []float64) func() error {
	rng, stride := check.Rand(1), tile.PaddedStride[float64](n)
	var m tile.Matrix[float64]
	m.View(tile.MakeAligned[float64](n*stride), stride, false)
	for i, row := range check.RandomFactor(rng, n) {
		copy(m.Data[i*stride:], row)
	}
	x := check.Normal(rng, k, n).Scaled(1e-6 / math.Sqrt(float64(n)))
	v := Vectors[float64]{Alpha: slices.Repeat(pattern, k)[:k], X: slices.Concat(x...), N: n, Ldx: n}
	v.CountSigns()
	return func() error { return RankK(&m, n, &v, 1) }
}
