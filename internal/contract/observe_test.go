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

// A wideCovariance is a Kalman filter's covariance with more bits than any cancellation here takes.
type wideCovariance [][]*big.Float

func wide(x float64) *big.Float { return big.NewFloat(x).SetPrec(320) }

func wideCovarianceOf(r check.Dense) wideCovariance {
	a := make(wideCovariance, len(r))
	for i := range r {
		for j := range r {
			sum := wide(0)
			for k := range min(i, j) + 1 {
				sum.Add(sum, wide(0).Mul(wide(r[k][i]), wide(r[k][j])))
			}
			a[i] = append(a[i], sum)
		}
	}
	return a
}

// observe is the textbook's measurement update.
func (a wideCovariance) observe(h []float64, variance float64) (s float64, gain []float64) {
	ah, sum := make([]*big.Float, len(a)), wide(variance)
	for i, row := range a {
		ah[i] = wide(0)
		for j, element := range row {
			ah[i].Add(ah[i], wide(0).Mul(element, wide(h[j])))
		}
		sum.Add(sum, wide(0).Mul(ah[i], wide(h[i])))
	}
	for i, row := range a {
		k := wide(0).Quo(ah[i], sum)
		for j, element := range row {
			element.Sub(element, wide(0).Mul(k, ah[j]))
		}
		rounded, _ := k.Float64()
		gain = append(gain, rounded)
	}
	s, _ = sum.Float64()
	return s, gain
}

// errorOf is the largest error in uᵀu, relative to the two variables' deviations in sizes.
func (a wideCovariance) errorOf(u check.Dense, sizes wideCovariance) (worst float64) {
	got := wideCovarianceOf(u)
	for i, row := range a {
		for j, element := range row {
			difference := wide(0).Sub(got[i][j], element)
			if difference.Sign() != 0 {
				size := wide(0).Mul(sizes[i][i], sizes[j][j])
				relative, _ := difference.Quo(difference, size.Sqrt(size)).Float64()
				worst = max(worst, math.Abs(relative))
			}
		}
	}
	return worst
}

func TestObserveKeepsDigits(t *testing.T) {
	fixture.Each(t, observeKeepsDigits[float32], observeKeepsDigits[float64])
}

// Precise readings of a vague prior leave a covariance up to 10¹⁶ times smaller. Its error must
// be small beside itself, and not merely beside the prior.
func observeKeepsDigits[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, c := range []struct{ prior, variance float64 }{{1e6, 1}, {1e6, 0.01}, {1e6, 1e-6}, {1e10, 1e-6}} {
		for seed, n := range []int{4, 4, 4, 9} {
			f := fixture.Place[T](check.Identity(n).Scaled(math.Sqrt(c.prior)), l)
			want, variance := wideCovarianceOf(f.R()), T(c.variance)
			for _, h := range check.Rounded[T](check.Normal(check.Rand(uint64(seed)), 3*n, n)) {
				_, err := f.Observe(check.Convert[T](h), variance, nil)
				require.NoError(t, err)
				want.observe(h, float64(variance))
			}
			require.Less(t, want.errorOf(f.R(), want), 60*check.Eps[T](), "%+v, n = %d", c, n)
		}
	}
}

func TestObserveAtEveryVariance(t *testing.T) {
	fixture.Each(t, observeAtEveryVariance[float32], observeAtEveryVariance[float64])
}

// The variances reach both ways of finding the angles. The last rows of R or h are zero in turn,
// so that an exact constraint meets rotations of 0 by 0.
func observeAtEveryVariance[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{4, 11} {
		observeAtOrder[T](t, l, n)
	}
}

func observeAtOrder[T chol.Float](t *testing.T, l fixture.Layout, n int) {
	tiny, huge := check.Pick[T](1e-20, 1e-155), check.Pick[T](2e18, 2e151)
	for _, c := range []struct{ variance, scale float64 }{{1, 1}, {1e4, 1}, {0, 1}, {tiny * tiny, 1}, {tiny * tiny, tiny}, {0, tiny}, {1, huge}} {
		for _, zeros := range []struct{ rows, readings int }{{0, 0}, {n / 2, 0}, {0, n/2 + 1}} {
			r, _ := randomProblem(n, 0)
			h := check.Rounded[T](check.Normal(check.Rand(1), 1, n))[0]
			clear(h[n-zeros.readings:])
			for _, row := range r[n-zeros.rows:] {
				clear(row)
			}
			f, gain := fixture.Place[T](r.Scaled(c.scale), l), check.Convert[T](h)
			before, want := wideCovarianceOf(f.R()), wideCovarianceOf(f.R())
			wantS, wantGain := want.observe(h, float64(T(c.variance)))

			s, err := f.Observe(gain, T(c.variance), gain)
			require.NoError(t, err, "%+v", c)
			require.InDelta(t, wantS, s, 20*check.Eps[T]()*max(wantS, check.Pick[T](0x1p-126, 0x1p-1022)), "%+v", c)
			require.InDeltaSlice(t, wantGain, gain, 20*check.Eps[T]()*check.Norm(wantGain), "%+v", c)
			require.Less(t, want.errorOf(f.R(), before), 20*check.Eps[T](), "%+v, %+v", c, zeros)
		}
	}
}

func TestObserveRefusals(t *testing.T) {
	f := fixture.Place[float64](check.Dense{{1, 2}, {0, 0}}, fixture.Layout{})
	unchanged, gain := f.Snapshot(), []float64{7, 7}
	for _, c := range []struct {
		h        []float64
		variance float64
		want     error
	}{
		{[]float64{1, 1}, -1e-300, chol.ErrNotPositiveDefinite},
		{[]float64{2, -1}, 0, chol.ErrNotPositiveDefinite},
		{[]float64{1e200, 0}, 1, chol.ErrNotFinite},
	} {
		_, err := f.Observe(c.h, c.variance, gain)
		require.ErrorIs(t, err, c.want)
		require.True(t, unchanged())
		require.Equal(t, []float64{7, 7}, gain)
	}
}
