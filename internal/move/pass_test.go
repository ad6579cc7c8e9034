package move

import (
	"fmt"
	"slices"
	"testing"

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
