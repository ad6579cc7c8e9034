package tile_test

import (
	"fmt"
	"slices"
	"testing"

	_ "github.com/chol/chol" // It offers the paths.
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T num.Float](t *testing.T) {
	for width := 1; width <= 135; width++ {
		twins.Require(t, fmt.Sprint("scale, width ", width), func(fill func(int) []T) []T {
			src, dst := fill(width), fill(width+1)
			sum := tile.Scale(dst, src, 0.8)
			return slices.Concat(src, dst, []T{T(sum)})
		})
		twins.Require(t, fmt.Sprint("scale by a root, width ", width), func(fill func(int) []T) []T {
			// A true Tail is too small for the comparison to see.
			x := fill(width + 1)
			if !tile.ScaleByRoot(x[:width], num.Root[T]{Head: 0.8, Tail: 0.3}) {
				clear(x)
			}
			return x
		})
		for growth := -1; growth <= 1; growth++ {
			twins.Require(t, fmt.Sprint("copy, width ", width, ", growth ", growth), tile.CopyCase[T](width, growth))
		}
	}
}
