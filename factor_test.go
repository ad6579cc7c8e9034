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
		for _, err := range []error{f.Update(nil), f.Scale(2), f.Insert(0, nil), f.Delete(0), f.CopyFrom(f), f.Clone().Scale(2)} {
			require.ErrorIs(t, err, chol.ErrShape)
			require.ErrorContains(t, err, "limit")
		}
	}
	require.ErrorIs(t, chol.New[float32](524_289).Scale(2), chol.ErrShape)
}

// One row needs no stride, so any stride is a good shape.
func TestOrderOneTakesAnyStride(t *testing.T) {
	for _, lower := range []bool{false, true} {
		f := &chol.Factor[float64]{N: 1, Stride: math.MaxInt, Data: []float64{0}, Lower: lower}
		require.NoError(t, f.SetDiagonal([]float64{1}))
		require.NoError(t, f.Scale(4))
		require.NoError(t, f.CopyFrom(f.Clone()))
		require.NoError(t, f.Move(0, 0))
		require.NoError(t, f.Insert(1, []float64{2, 10}))
		require.Equal(t, []float64{2, 1, 3}, []float64{f.R(0, 0), f.R(0, 1), f.R(1, 1)})

		f.N, f.Stride = 1, math.MaxInt
		require.NoError(t, f.Delete(0))
	}
}
