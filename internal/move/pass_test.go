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
	for width := 1; width <= 37; width++ {
		for _, lower := range []bool{false, true} {
			for _, upward := range []bool{false, true} {
				twins.Require(t, fmt.Sprint("width ", width, ", lower ", lower, ", upward ", upward), passCase[T](width, lower, upward))
			}
		}
	}
}

// The tile has two quads, and width columns after them. Its left edge cuts the diagonal
// above both quads, between them, or not at all.
func passCase[T num.Float](width int, lower, upward bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		const top, bottom = 1, 9
		n := bottom + width + 1
		a := passArgs[T]{x: fill(n), upward: upward}
		a.View(fill(n*n), n, lower)
		for v := range slices.Chunk(fill(2*n), 2) {
			a.rotations = append(a.rotations, rotation[T]{v[0], v[1]})
		}
		left := top + width%3*tile.Quad
		a.shift = a.RowStep
		if left < bottom || width%2 == 0 {
			a.shift += a.ColStep
		}
		if !upward {
			a.shift = -a.shift
		}
		a.passKernel(tile.Of(top, bottom, left, bottom+width))
		return slices.Concat(a.Data, a.x)
	}
}
