package move_test

import (
	"fmt"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/move"
)

// BenchmarkRoutes times each route of tuning.go against its absence, on both sides of its threshold.
func BenchmarkRoutes(b *testing.B) {
	b.Run("float64", routes[float64])
	b.Run("float32", routes[float32])
}

func routes[T chol.Float](b *testing.B) {
	for layout, lower := range map[string]bool{"upper": false, "lower": true} {
		at := func(route string, orders []int, gain func(b *testing.B, f *chol.Factor[T], n int)) {
			for _, n := range orders {
				b.Run(fmt.Sprintf("%s/%s/n=%d", route, layout, n), func(b *testing.B) {
					r := check.RandomFactor(check.Rand(1), n)
					gain(b, fixture.Place[T](r, fixture.Layout{Lower: lower}).Clone(), n)
				})
			}
		}

		at("plainAppend", []int{3, 7, 9, 11, 13, 15, 17}, func(b *testing.B, f *chol.Factor[T], n int) {
			column := check.Convert[T](check.RandomFactor(check.Rand(1), n).Gram()[n-1])
			calibrate.Gain(b, move.MostPlainAppend.For(lower), move.PlainAppendRoom, -1, func() error {
				f.N = n - 1
				return f.Insert(n-1, column)
			})
		})

		// A move by one place is nearly all reading.
		at("smallKernel", []int{4, 16, 64, 96, 128, 192}, func(b *testing.B, f *chol.Factor[T], n int) {
			calibrate.Gain(b, move.MostSmallOrder.For(lower), n, 0, func() error { return f.Move(n/2, n/2+1) })
		})

		// A move across the whole factor rotates n²/2 elements.
		across := []int{4, 8, 16, 20, 24, 28, 32}
		at("smallDescent", across, func(b *testing.B, f *chol.Factor[T], n int) {
			calibrate.Gain(b, move.MostSmallDescent, n*n, 0, func() error { return f.Move(0, n-1) })
		})
		at("smallAscent", across, func(b *testing.B, f *chol.Factor[T], n int) {
			calibrate.Gain(b, move.MostSmallAscent, n*n, 0, func() error { return f.Move(n-1, 0) })
		})
	}
}
