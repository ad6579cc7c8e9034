package bundle

import (
	"fmt"
	"testing"

	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/tile"
)

// BenchmarkRoutes times each threshold of tuning.go against another value, in a forward solve of
// 64 vectors with an upper factor. A gain above 1 speaks for the present value.
func BenchmarkRoutes(b *testing.B) {
	compare(b, "bundleDepth", &bundleDepth, 32, 128, 1000)
	compare(b, "bundleDepth", &bundleDepth, 128, 128, 1000)
	compare(b, "slabRows", &slabRows, 16, 512, 1000)
	compare(b, "slabColumns", &slabColumns, 0, 512, 1024)
	compare(b, "transferColumns", &transferColumns, 0, 128, 256, 512)
}

func compare(b *testing.B, name string, threshold *int, other int, orders ...int) {
	const k = 64
	for _, n := range orders {
		b.Run(fmt.Sprintf("%s/n=%d/against=%v", name, n, other), func(b *testing.B) {
			r := tile.Matrix[float64]{Data: check.Normal(check.Rand(1), 1, n*n)[0], RowStep: n, ColStep: 1}
			for i := range n {
				*r.At(i, i) = float64(n)
			}
			given := check.Normal(check.Rand(2), 1, n*k)[0]
			v := tile.Matrix[float64]{Data: make([]float64, n*k), RowStep: 1, ColStep: n}
			calibrate.Gain(b, threshold, *threshold, other, func() error {
				copy(v.Data, given)
				return Solve(&r, n, &v, k, true, false)
			})
		})
	}
}
