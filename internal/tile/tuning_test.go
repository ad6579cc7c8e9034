package tile_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/tile"
)

func TestPerCall(t *testing.T) {
	budget := tile.CallBudget
	for _, c := range []struct{ count, elements, want int }{
		{0, 5, 0},
		{7, 0, 7},
		{7, budget / 7, 7},
		{100, budget / 14, 12},
		{100, 2 * budget, 4},
		{3, 2 * budget, 3},
		{1 << 30, 1 << 30, 4},
	} {
		require.Equal(t, c.want, tile.PerCall(c.count, c.elements), "%+v", c)
	}
}

func TestCrowded(t *testing.T) {
	for _, c := range []struct {
		strideBytes, rows int
		want              bool
	}{
		{4096, 8, true}, {8192 + 8, 8, true}, {4096 - 24, 8, true}, {2048, 16, true}, {1024, 32, true},
		{2048, 8, false}, {4096 + 64, 8, false}, {1024, 16, false}, {8, 8, false},
	} {
		require.Equal(t, c.want, tile.Crowded(c.strideBytes, c.rows), "%+v", c)
	}
	for n := 1; n < 3000; n++ {
		require.False(t, tile.Crowded(8*tile.PaddedStride[float64](n), 32), "the stride that New gives order %d", n)
	}
}
