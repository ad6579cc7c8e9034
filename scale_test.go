package chol_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/num"
)

func TestScaleDoesNotDrift(t *testing.T) {
	fixture.Each(t, scaleDoesNotDrift[float32], scaleDoesNotDrift[float64])
}

func scaleDoesNotDrift[T chol.Float](t *testing.T, l fixture.Layout) {
	const calls = 20_000
	huge := num.ByPrecision[T](3e30, 3e300)
	for _, cycle := range [][]T{{0.99995}, {1.00007}, {0.995}, {0.3, 3.3337}, {7, 0.21, 0.68}, {huge, 1.001 / huge}} {
		f := chol.Factor[T]{N: 1, Stride: 1, Data: []T{1}, Lower: l.Lower}
		want := big.NewFloat(1).SetPrec(200)
		for i := range calls {
			alpha := cycle[i%len(cycle)]
			if err := f.Scale(alpha); err != nil {
				t.Fatal(err)
			}
			want.Mul(want, big.NewFloat(float64(alpha)))
		}
		got := big.NewFloat(float64(f.Data[0])).SetPrec(200)
		got.Mul(got, got).Sub(got, want).Quo(got, want)
		relative, _ := got.Float64()
		require.Less(t, math.Abs(relative)/float64(num.Epsilon[T]()), 4*math.Sqrt(calls), "alphas %v", cycle)
	}
}

// Scale gives each element of a large factor the bits that it gives a factor of order 1, so
// the vector loops are as free of drift.
func TestScaleTreatsAllElementsAlike(t *testing.T) {
	fixture.Each(t, scalesAlike[float32], scalesAlike[float64])
}

func scalesAlike[T chol.Float](t *testing.T, l fixture.Layout) {
	const alpha = 0.99995
	f := fixture.Place[T](check.RandomFactor(check.Rand(1), 23), l)
	root := num.RootOf[T](float64(T(alpha)))
	want := f.R().Map(func(_, _ int, r float64) float64 { return float64(root.Times(T(r))) })
	require.NoError(t, f.Scale(alpha))
	require.Equal(t, want, f.R())
}

func TestScaleAtTheEndsOfTheRange(t *testing.T) {
	fixture.Each(t, scaleAtTheEnds[float32], scaleAtTheEnds[float64])
}

func scaleAtTheEnds[T chol.Float](t *testing.T, l fixture.Layout) {
	least := num.ByPrecision[T](math.SmallestNonzeroFloat32, math.SmallestNonzeroFloat64)
	most := num.ByPrecision[T](math.MaxFloat32, math.MaxFloat64)
	for _, c := range []struct{ r, alpha T }{{most, 1}, {most, 0.9}, {most, 0}, {most, 3 * least}, {least, 1}, {0.7, most}, {0, 3}} {
		f := chol.Factor[T]{N: 1, Stride: 1, Data: []T{c.r}, Lower: l.Lower}
		require.NoError(t, f.Scale(c.alpha))
		want := float64(c.r) * math.Sqrt(float64(c.alpha))
		require.InDelta(t, want, float64(f.Data[0]), 2*float64(num.Epsilon[T]())*want, "%v", c)
	}
	f := chol.Factor[T]{N: 1, Stride: 1, Data: []T{most}, Lower: l.Lower}
	require.ErrorIs(t, f.Scale(1.1), chol.ErrNotFinite)
}
