package qr_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/chol/chol" // It also offers the paths to the tests of the twins.
	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/qr"
)

// BenchmarkRoutes times this package's reduction against package rankk's.
func BenchmarkRoutes(b *testing.B) {
	for _, n := range []int{4, 16, 64, 128, 180, 256} {
		rows := slices.Concat(check.Normal(check.Rand(1), 2*n, n)...)
		f, start, ones := chol.New[float64](n), chol.New[float64](n), slices.Repeat([]float64{1}, 2*n)
		if err := start.RankK(ones, rows, n); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprint("zero factor/n=", n), func(b *testing.B) {
			calibrate.Gain(b, qr.MostBytes, math.MaxInt, 0, func() error {
				clear(f.Data)
				return f.RankK(ones, rows, n)
			})
		})
		b.Run(fmt.Sprint("Transform/n=", n), func(b *testing.B) {
			calibrate.Gain(b, qr.MostBytes, math.MaxInt, 0, func() error {
				copy(f.Data, start.Data)
				return f.Transform(rows, n)
			})
		})
	}
}
