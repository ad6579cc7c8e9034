package contract

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// RankK takes up to three vectors by a method of their own, and more on a tiny factor.

var fewSigns = [][]float64{{1, -1}, {-1, -1}, {1, 1}, {-1, 1, 1}, {-1, 0, -1}, {1, -1, -1, 1}, {-1, -1, -1, -1}, {1, 1, 1, 1}}

func TestFewAtEveryOrder(t *testing.T) {
	fixture.Each(t, fewAtEveryOrder[float32], fewAtEveryOrder[float64])
}

func fewAtEveryOrder[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(20)
	for _, n := range []int{2, 4, 6, 11, 12, 13, 16, 31, 32, 33, 66} {
		r := check.RandomFactor(rng, n)
		for _, signs := range append(fewSigns, fixture.Signs(12, -1, 1)) {
			change := fixture.RandomChange(rng, r, signs, 0.9)
			fixture.RequireRankK[T](t, change, l)

			f, last := fixture.Place[T](r, l), len(signs)-1
			unchanged := f.Snapshot()
			// The last is finite, but not once it is weighted.
			for _, c := range []struct {
				alpha, x float64
				want     error
			}{{-1, 1e3, chol.ErrNotPositiveDefinite}, {1, math.NaN(), chol.ErrNotFinite}, {0, math.Inf(1), chol.ErrNotFinite},
				{math.NaN(), 0, chol.ErrNotFinite}, {1e30, check.Pick[T](1e30, 1e300), chol.ErrNotFinite}} {
				change.Alpha[last], change.X[last][n-1] = c.alpha, c.x
				_, err := f.RankK(t, change)
				require.ErrorIs(t, err, c.want, "n = %d, %v, %v", n, signs, c)
				require.True(t, unchanged(), "n = %d, %v, %v", n, signs, c)
			}
		}
	}
}

func TestFewThenReflections(t *testing.T) {
	fixture.Each(t, fewThenReflections[float32], fewThenReflections[float64])
}

// The vectors have mixed by the block at which one is too large, and must be parted again.
func fewThenReflections[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 103
	rng := check.Rand(21)
	r := check.RandomFactor(rng, n)
	for _, signs := range fewSigns {
		for _, at := range []int{5, 40, n - 1} {
			change := fixture.RandomChange(rng, r, signs, 0.9)
			change.Alpha[0] = 1
			change.X[0][at] = 50
			for _, x := range change.X[1:] {
				x[at] *= 0.5
			}
			fixture.RequireRankK[T](t, change, l)
			requireInTwo[T](t, change, 70, l)
		}
	}
}

func TestFewNearlyEqual(t *testing.T) {
	fixture.Each(t, fewNearlyEqual[float32], fewNearlyEqual[float64])
}

// Long vectors that cancel, or only repeat each other, make the method's small matrix
// nearly singular. Their weights must not be lost in it.
func fewNearlyEqual[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 70
	rng := check.Rand(22)
	r := check.RandomFactor(rng, n)
	for length := 0.5; length < 300; length *= 2.5 {
		x, small := check.VectorOfReach(rng, r, length), check.VectorOfReach(rng, r, 0.1/(1+length))
		y := slices.Clone(x)
		for j := range y {
			y[j] += small[j]
		}
		for _, alpha := range [][]float64{{1, -1}, {1, 1}, {1, 1, -1}, {-1, 1, -1, 1}} {
			fixture.RequireRankK[T](t, check.Change{R: r, Alpha: alpha, X: check.Dense{x, y, x, y}[:len(alpha)]}, l)
		}
	}
}

func TestLongSlideByFew(t *testing.T) { fixture.Each(t, longSlide[float32], longSlide[float64]) }

// Each call adds one or two rows, and drops as many. The sizes are those of longWindow.
func longSlide[T chol.Float](t *testing.T, l fixture.Layout) {
	const window = 96
	m := longRun() / 8
	for _, c := range []struct {
		n, step int
		size    float64
	}{{6, 1, 0}, {13, 1, 0}, {14, 1, check.Pick[T](100, 1e5)}, {15, 2, check.Pick[T](100, 1e5)}, {35, 1, 0}, {35, 2, 0}} {
		n, x, start := c.n, stream[T](check.Rand(23), m, c.n, 1), check.Identity(c.n).Scaled(c.size)
		f, alpha := fixture.Place[T](start, l), append(slices.Repeat([]T{1}, c.step), slices.Repeat([]T{-1}, c.step)...)
		require.NoError(t, f.Factor.RankK(slices.Repeat([]T{1}, window), x, n))
		for i := window; i < m; i += c.step {
			require.True(t, f.Factor.RankK(alpha, slices.Concat(x[i*n:][:c.step*n], x[(i-window)*n:][:c.step*n]), n) == nil)
		}
		requireNoDrift[T](t, sumOf(start, x[(m-window)*n:]), f.R(), 2*m, fmt.Sprintf("%+v", c))
	}
}
