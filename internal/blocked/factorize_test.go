package blocked

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestDiagonalMatchesItsTwins(t *testing.T) {
	twins.OnEachPath(t, diagonalMatches[float32], diagonalMatches[float64])
}

func diagonalMatches[T num.Float](t *testing.T) {
	for _, lower := range []bool{false, true} {
		for size := 1; size <= tile.Quad+1; size++ {
			for bad := range tile.Quad + 1 {
				for _, count := range []int{1, 5, 13} {
					name := fmt.Sprint("size ", size, ", bad pivot ", bad, ", count ", count, ", lower ", lower)
					twins.Require(t, name, diagonalCase[T](t, size, bad, count, lower))
				}
			}
		}
	}
}

func diagonalCase[T num.Float](t *testing.T, size, bad, count int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		const k, stride = 8, 16
		e := elimination[T]{n: k + size, x: fill((count + tile.Quad) * stride), xStep: stride, count: count}
		e.View(fill(stride*stride), stride, lower)
		e.plain.packed = identity[T]()
		clear(e.x[:stride])
		for i := range tile.Quad {
			*e.At(k+i, k+i)++
		}
		*e.At(k+bad, k+bad) = 0
		factorize := e.diagonalGeneric
		if native.Enabled() {
			factorize = e.diagonalKernel
		}
		ok := factorize(k)
		require.Equal(t, bad >= min(size, tile.Quad), ok)
		if !ok || size < tile.Quad {
			return e.Data
		}
		return slices.Concat(e.Data, e.inverse.packed[:])
	}
}
