package chol

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/chol/chol/internal/calibrate"
)

// BenchmarkRoutes times each route of tuning.go against its absence, on both sides of its threshold.
func BenchmarkRoutes(b *testing.B) {
	b.Run("float64", rankOneRoutes[float64])
	b.Run("float32", rankOneRoutes[float32])
	b.Run("many/float64", bundleRoute[float64])
	b.Run("many/float32", bundleRoute[float32])
	b.Run("inTurn", inTurnRoute)
}

func rankOneRoutes[T Float](b *testing.B) {
	gain := make([]T, tinyObserveRoom)
	observe := func(f *Factor[T], h []T) error {
		_, err := f.Observe(h, 1, gain[:len(h)])
		return err
	}
	for _, route := range []struct {
		name           string
		threshold      *int
		taken, avoided int
		orders         []int
		call           func(*Factor[T], []T) error
	}{
		{"unrolled", &mostUnrolled, mostUnrolled, 0, []int{2, 3, 4}, (*Factor[T]).Downdate},
		{"tiny", &mostTiny, tinyOrder, 0, []int{5, 8, 9, 11, 12}, (*Factor[T]).Downdate},
		{"tinyObserve", &mostTinyObserve, tinyObserveRoom, 0, []int{2, 4, 6, 7, 8}, observe},
		{"onePass", &leastOnePass, 0, math.MaxInt, []int{48, 64, 96, 128, 256}, (*Factor[T]).DowndateC},
	} {
		for _, n := range route.orders {
			b.Run(fmt.Sprintf("%s/n=%d", route.name, n), func(b *testing.B) {
				f, x := calibrationProblem[T](n)
				calibrate.Gain(b, route.threshold, route.taken, route.avoided, func() error { return route.call(f, x) })
			})
		}
	}
}

// inTurnRoute takes each order with the most vectors that go in turn, and with one more.
func inTurnRoute(b *testing.B) {
	for n := 2; n <= tinyOrder; n++ {
		for k := mostInTurn[n]; k <= min(mostInTurn[n]+1, inTurnLimit); k++ {
			b.Run(fmt.Sprintf("n=%d/k=%d", n, k), func(b *testing.B) {
				f, x := calibrationProblem[float64](n)
				alpha, vectors := slices.Repeat([]float64{1, -1}, k)[:k], slices.Repeat(x, k)
				calibrate.Gain(b, &mostInTurn[n], inTurnLimit, 0, func() error { return f.RankK(alpha, vectors, n) })
			})
		}
	}
}

func bundleRoute[T Float](b *testing.B) {
	for _, n := range []int{16, 128, 512, 1000} {
		for _, k := range []int{2, 3, 4, 6, 8} {
			f, _ := calibrationProblem[T](n)
			zeros := make([]T, k*n) // They stay as they are, however often they are solved for.
			b.Run(fmt.Sprintf("bundled/Forward/n=%d/k=%d", n, k), func(b *testing.B) {
				calibrate.Gain(b, &leastBundled, -100, 100, func() error { return f.ForwardK(k, zeros, n) })
			})
			b.Run(fmt.Sprintf("bundled/Backward/n=%d/k=%d", n, k), func(b *testing.B) {
				calibrate.Gain(b, &leastBundled, -100, 100, func() error { return f.BackwardK(k, zeros, n) })
			})
		}
	}
}

// calibrationProblem returns a full factor, and a vector so short that any number of downdates succeed.
func calibrationProblem[T Float](n int) (*Factor[T], []T) {
	f, x := New[T](n), make([]T, n)
	for i := range n {
		x[i], f.Data[i*f.Stride+i] = 1e-7, 1
		for j := i + 1; j < n; j++ {
			f.Data[i*f.Stride+j] = 0.5 / T(n)
		}
	}
	return f, x
}
