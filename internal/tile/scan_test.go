package tile_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestScanSeesWhatItsTwinsSee(t *testing.T) {
	twins.OnEachPath(t, scanSees[float32], scanSees[float64])
}

// The kernel adds some elements twice, so only the finiteness of its sum is defined.
func scanSees[T num.Float](t *testing.T) {
	const n = 39
	for _, lower := range []bool{false, true} {
		var m tile.Matrix[T]
		m.View(make([]T, n*n), n, lower)
		for _, rows := range [][2]int{{0, n}, {0, 1}, {3, 8}, {2, 21}, {20, n}} {
			for at := range m.Data {
				m.Data[at] = T(math.NaN())
				i, j := at/n, at%n
				if lower {
					i, j = j, i
				}
				seen := rows[0] <= i && i < rows[1] && i <= j
				require.Equal(t, !seen, num.IsFinite(m.Scan(rows[0], rows[1], n)), "element %d, rows %v", at, rows)
				m.Data[at] = 0
			}
		}
	}
}
