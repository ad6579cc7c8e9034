package methods

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/batch"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/lsq"
)

// A long batch goes in parts, and the first part's results here land on the last part's inputs.
// The table's batches are too short for that.
func TestBatchOutputOverLaterInput(t *testing.T) {
	const count, n = 3000, 2
	for name, method := range map[string]func(b *batch.Factors[float64], in, out []float64) error{
		"Mahalanobis": func(b *batch.Factors[float64], x, dst []float64) error { return b.Mahalanobis(x, dst, nil) },
		"Observe": func(b *batch.Factors[float64], h, s []float64) error {
			return b.Observe(h, slices.Repeat([]float64{1}, count), nil, s, nil)
		},
	} {
		run := func(in, out []float64) []float64 {
			b := batch.New[float64](count, n)
			require.NoError(t, b.Factorize(slices.Repeat([]float64{4, 1, 1, 3}, count), nil))
			require.NoError(t, method(b, in, out))
			return out
		}
		in := check.Normal(check.Rand(1), 1, count*n)[0]
		want := run(in, make([]float64, count))
		require.True(t, slices.Equal(want, run(in, in[count:])), name)
	}
}

// After forgetting, a caller knows a row's weight only to within rounding. What that leaves of a
// large row must not pass for data.
func TestRemovalOfAForgottenSpike(t *testing.T) {
	const lambda, steps = 0.9, 7
	accepted := 0
	for spike := 10.0; spike < 1e13; spike *= 3 {
		with, without := lsq.New(2), lsq.New(2)
		require.NoError(t, with.Add([]float64{spike, 0.3 * spike}, -spike))
		for _, row := range check.Normal(check.Rand(1), steps, 3) {
			for _, r := range []*lsq.Regression{with, without} {
				require.NoError(t, r.Forget(lambda))
				require.NoError(t, r.Add(row[:2], row[0]+2*row[1]+row[2]/10))
			}
		}
		err := with.RemoveWeighted([]float64{spike, 0.3 * spike}, -spike, math.Pow(lambda, steps))
		if err != nil {
			require.ErrorIs(t, err, lsq.ErrCancellation)
			continue
		}
		accepted++
		got, want := make([]float64, 2), make([]float64, 2)
		require.NoError(t, without.Coefficients(want))
		require.NoError(t, with.Coefficients(got))
		require.InEpsilonSlice(t, want, got, 1e-3, "a spike of %g", spike)
	}
	require.GreaterOrEqual(t, accepted, 8, "spikes up to 10⁴ leave enough digits")
}
