package contract

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestWhitenedChanges(t *testing.T) {
	fixture.Each(t, whitenedChanges[float32], whitenedChanges[float64])
}

// The weights reach mild rows, steep ones, and a t that is out of range. R and z are
// positive, because the residual is judged against x = Rᵀz, whose sums must not cancel.
func whitenedChanges[T chol.Float](t *testing.T, l fixture.Layout) {
	magnitude := func(_, _ int, v float64) float64 { return math.Abs(v) }
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		r = check.Rounded[T](r.Map(magnitude))
		z := check.Normal(check.Rand(2), 1, n).Map(magnitude)
		z = check.Rounded[T](z.Scaled(1 / z.Norm()))
		for _, alpha := range []float64{-0.9990234375, -0.25, 0.5, 0x1p20, check.Pick[T](0x1p124, 0x1p1010)} {
			f := fixture.Place[T](r, l)
			require.NoError(t, f.RankOneWhitened(T(alpha), check.Convert[T](z[0])))
			f.RequireResult(t, check.RankOne(r, alpha, r.Transposed().Times(z[0])))
		}
	}
}

func TestWhitenedVerdictIsExact(t *testing.T) {
	t.Run("float32", whitenedVerdictIsExact[float32])
	t.Run("float64", whitenedVerdictIsExact[float64])
}

// alpha is −1/zᵀz but for rounding, so the sign of 1 + alpha·zᵀz hangs on the last bits.
func whitenedVerdictIsExact[T chol.Float](t *testing.T) {
	rng, signs := check.Rand(3), map[int]int{}
	for trial := range 200 {
		n := 1 + trial%9
		z := check.Rounded[T](check.Normal(rng, 1, n).Map(func(_, _ int, v float64) float64 {
			if trial%4 == 0 {
				return math.Copysign(0.5, v)
			}
			return v
		}))[0]
		alpha, squares := T(-1/math.Pow(check.Norm(z), 2)), new(big.Rat)
		for _, element := range z {
			exact := new(big.Rat).SetFloat64(element)
			squares.Add(squares, exact.Mul(exact, exact))
		}
		rest := squares.Mul(squares, new(big.Rat).SetFloat64(float64(alpha)))
		signs[rest.Add(rest, big.NewRat(1, 1)).Sign()]++

		f := fixture.Place[T](check.Identity(n), fixture.Layout{})
		err := f.RankOneWhitened(alpha, check.Convert[T](z))
		if rest.Sign() <= 0 {
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
			continue
		}
		require.NoError(t, err)
		determinant, _ := rest.Float64()
		require.InDelta(t, math.Log(determinant), f.LogDet(), 40*check.Eps[T]())
	}
	require.Len(t, signs, 3)
}

// Each small change is made in float32 and in float64, whose own error is negligible.
func TestCovarianceMethodsDoNotDrift(t *testing.T) {
	fixture.SkipUnderRace(t)
	const steps = 20_000
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		for n, size := range map[int]float64{4: 1e-3, 5: 1e-2, 10: 1e-3, 11: 1e-2} {
			r, _ := randomProblem(n, 0)
			single, double := fixture.Place[float32](r, l), fixture.Place[float64](check.Rounded[float32](r), l)
			for step, z := range check.Rounded[float32](check.Normal(check.Rand(4), steps, n).Scaled(size)) {
				alpha := []float64{0, 2, -1}[step%3]
				if changeCovariance(single, alpha, z) != nil || changeCovariance(double, alpha, z) != nil {
					t.Fatal("refused at step ", step)
				}
			}
			want := wideCovarianceOf(double.R())
			require.Less(t, want.errorOf(single.R(), want), 4*math.Sqrt(steps)*check.Eps[float32](), size)
		}
	})
}

// changeCovariance is RankOneWhitened, or Observe if alpha is 0.
func changeCovariance[T chol.Float](f *fixture.Factor[T], alpha float64, z []float64) error {
	if alpha != 0 {
		return f.RankOneWhitened(T(alpha), check.Convert[T](z))
	}
	_, err := f.Observe(check.Convert[T](z), 1, nil)
	return err
}
