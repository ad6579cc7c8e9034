package blocked

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestPassesMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, passesMatch[float32], passesMatch[float64])
}

func passesMatch[T num.Float](t *testing.T) {
	for width := 1; width <= 41; width++ {
		for _, lower := range []bool{false, true} {
			for _, upward := range []bool{false, true} {
				twins.Require(t, fmt.Sprint("width ", width, ", lower ", lower, ", upward ", upward), passCase[T](width, lower, upward))
			}
		}
	}
}

func passCase[T num.Float](width int, lower, upward bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		const n, left = 60, 15
		a := passArgs[T]{w: fill(n), upward: upward}
		a.View(fill(n*n), n, lower)
		for v := range slices.Chunk(fill(3*n), 3) {
			a.turns = append(a.turns, turn[T]{v[0], v[1], v[2]})
		}
		shift := a.RowStep + width%2*a.ColStep
		if !upward {
			shift = -shift
		}
		sum := a.passKernel(tile.Of(1, 1+tile.Quad*(1+width%3), left, left+width), shift)
		return slices.Concat(a.Data, a.w, []T{T(sum)})
	}
}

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
				want := scanGeneric(&m, tile.Of(rows[0], rows[1], 0, n))
				require.Equal(t, num.IsFinite(want), num.IsFinite(Scan(&m, rows[0], rows[1], n)), "element %d, rows %v", at, rows)
				m.Data[at] = 0
			}
		}
	}
}
