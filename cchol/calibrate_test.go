package cchol

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/tile"
)

// BenchmarkRoutes times each choice in tuning.go against its absence. A gain above 1 means
// that it pays.
func BenchmarkRoutes(b *testing.B) {
	run := func(name string, n int, lower bool, measure func(b *testing.B, f *Factor[complex128], a, x []complex128)) {
		b.Run(fmt.Sprintf("route=%s/n=%d/lower=%v", name, n, lower), func(b *testing.B) {
			a := slices.Repeat([]complex128{0.3 + 0.4i}, n*n)
			for k := range n {
				a[k*n+k] = complex(float64(n), 0)
			}
			f := &Factor[complex128]{N: n, Stride: n, Data: make([]complex128, n*n), Lower: lower}
			require.NoError(b, f.Factorize(a, n))
			// The vector is so small that a downdate can be repeated without end.
			measure(b, f, a, slices.Repeat([]complex128{1e-7 - 2e-7i}, n))
		})
	}
	for _, lower := range []bool{false, true} {
		for _, n := range []int{6, 16, 32, 64, 88} {
			run("direct", n, lower, func(b *testing.B, f *Factor[complex128], _, x []complex128) {
				calibrate.Gain(b, &mostDirectOrder, n, 0, func() error { return f.Downdate(x) })
			})
		}
		for _, n := range []int{32, 64, 128, 256, 1000} {
			run("one-pass", n, lower, func(b *testing.B, f *Factor[complex128], _, x []complex128) {
				alpha, vectors := slices.Repeat([]float64{-1}, 8), slices.Repeat(x, 8)
				calibrate.Gain(b, &leastOnePassOrder, n, n+1, func() error { return f.RankK(alpha, vectors, n) })
			})
		}
		for _, n := range []int{64, 256, 600} {
			run("panel", n, lower, func(b *testing.B, f *Factor[complex128], a, _ []complex128) {
				calibrate.Gain(b, &panelColumns, panelColumns, tile.Quad, func() error { return f.Factorize(a, n) })
			})
		}
	}
	for _, n := range []int{100, 300, 1000} {
		run("strip", n, true, func(b *testing.B, f *Factor[complex128], _, x []complex128) {
			calibrate.Gain(b, &widestStrip, widestStrip, tile.CacheWays, func() error { return f.Downdate(x) })
		})
	}
}
