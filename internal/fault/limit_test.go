package fault

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCanAllocate(t *testing.T) {
	const most = MaxBytes / 8
	for _, dimensions := range [][]int{{}, {0, 0}, {most}, {most, 0}, {most / 3, 3}, {3, 5, most / 15}} {
		require.True(t, CanAllocate(8, dimensions...), "%v", dimensions)
	}
	for _, dimensions := range [][]int{{-1}, {0, -1}, {most + 1}, {0, most + 1}, {most/3 + 1, 3}, {math.MaxInt, math.MaxInt}} {
		require.False(t, CanAllocate(8, dimensions...), "%v", dimensions)
	}
}

// The products of these sizes wrap around to small numbers.
func TestChecksDoNotOverflow(t *testing.T) {
	const half = math.MaxInt/2 + 1
	require.ErrorIs(t, CheckFactor(100, 5, half, 8), ErrShape)
	require.ErrorIs(t, CheckFactor(100, 3, math.MaxInt, 8), ErrShape)
	require.ErrorIs(t, CheckFactor(100, math.MaxInt, math.MaxInt, 8), ErrShape)
	require.ErrorIs(t, CheckFactor(100, math.MinInt, 1, 8), ErrShape)
	require.ErrorIs(t, CheckRows("x", "ldx", "N", 100, half+1, 4, 4), ErrShape)
	require.NoError(t, CheckFactor(1, 1, math.MaxInt, 8))
}
