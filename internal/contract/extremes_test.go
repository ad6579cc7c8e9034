package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// In these tests the result is in range, but a number on the way to it need not be.

func TestHugeWeightOnSubnormalVector(t *testing.T) {
	fixture.Each(t, hugeWeight[float32], hugeWeight[float64])
}

// Unless x is weighted first, what the solve subtracts from it is subnormal too, and has few digits.
func hugeWeight[T chol.Float](t *testing.T, l fixture.Layout) {
	size, root := check.Pick[T](0x1p-80, 0x1p-560), check.Pick[T](0x1p60, 0x1p500)
	for _, n := range []int{2, 3, 4, 5, 13} {
		r, x := randomProblem(n, 0.8)
		x = check.Dense{x}.Scaled(size / root)[0]
		for _, alpha := range []float64{root * root, -root * root} {
			m := fixture.Method[T]{Name: "RankOne", Alpha: alpha, Call: func(f *chol.Factor[T], x []T) error { return f.RankOne(T(alpha), x) }}
			m.RequireSuccess(t, fixture.Place[T](r.Scaled(size), l), x)
			fixture.RequireRankK[T](t, check.Change{R: r.Scaled(size), Alpha: []float64{alpha / 2, alpha / 2}, X: check.Dense{x, x}}, l)
		}
	}
}

func TestLongWhitenedVector(t *testing.T) {
	fixture.Each(t, longWhitened[float32], longWhitened[float64])
}

// The square of z's length comes up to the largest number, and passes it.
func longWhitened[T chol.Float](t *testing.T, l fixture.Layout) {
	longest := math.Sqrt(check.Pick[T](math.MaxFloat32, math.MaxFloat64))
	for _, n := range []int{3, 21} {
		r, _ := randomProblem(n, 0)
		direction := check.Normal(check.Rand(1), 1, n)
		for _, share := range []float64{1e-9, 0.1, 0.7, 0.99, 2} {
			f, z := fixture.Place[T](r, l), check.Rounded[T](direction.Scaled(share * longest / direction.Norm()))[0]
			change := check.RankOne(f.R(), 1, f.R().Transposed().Times(z))
			require.NoError(t, f.RankOneWhitened(1, check.Convert[T](z)))
			// The rounding of x = Rᵀz is relative to ‖z‖, which may be several times an element of x.
			f.RequireResultWithin(t, change, 8*fixture.Tolerance[T](n, 1))
		}
	}
}

func TestDivisorsWithoutReciprocals(t *testing.T) {
	fixture.Each(t, noReciprocals[float32], noReciprocals[float64])
}

func noReciprocals[T chol.Float](t *testing.T, l fixture.Layout) {
	tiny := check.Pick[T](0x1p-140, 0x1p-1060)
	for _, n := range []int{2, 70} {
		r, vector := check.Identity(n), make([]T, n+1)
		r[n/2][n/2] = tiny

		f := fixture.Place[T](r, l)
		vector[n/2], vector[n] = T(tiny/2), 1
		require.NoError(t, f.Insert(n, vector))
		require.Equal(t, T(0.5), *f.At(n/2, n))

		// An exact measurement of one variable gives it a gain of 1.
		h, gain := make([]T, n), make([]T, n)
		h[n/2] = 1
		_, err := fixture.Place[T](r, l).Observe(h, 0, gain)
		require.NoError(t, err)
		require.Equal(t, h, gain)
	}
}

// The last vector is finite until it is weighted, which must be seen before the first is applied.
func TestComplexWeightThatOverflows(t *testing.T) {
	for _, alpha := range [][]float64{{1, 1e300}, {-0.1, 1e300}} {
		f := cchol.New[complex128](2)
		require.NoError(t, f.SetDiagonal([]float64{4, 9}))
		before := slices.Clone(f.Data)
		require.ErrorIs(t, f.RankK(alpha, []complex128{1, 1i, 1, 1e200i}, 2), chol.ErrNotFinite)
		require.Equal(t, before, f.Data)
	}
}
