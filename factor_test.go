package chol_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
)

func TestNewRefusesAbsurdOrders(t *testing.T) {
	for _, n := range []int{math.MaxInt, math.MaxInt - 7, fault.MaxBytes, math.MaxInt32, 1 << 20, 370_728} {
		f := chol.New[float64](n)
		require.Empty(t, f.Data)
		for _, err := range []error{f.Update(nil), f.Scale(2), f.Insert(0, nil), f.Delete(0), f.Clone().Scale(2)} {
			require.ErrorIs(t, err, chol.ErrShape)
			require.ErrorContains(t, err, "limit")
		}
	}
	require.ErrorIs(t, chol.New[float32](524_289).Scale(2), chol.ErrShape)
}
