package factorize

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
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
		e.plain = quad.Identity[T]()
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
		return slices.Concat(e.Data, e.inverse[:])
	}
}

func TestEliminateMatchesItsTwins(t *testing.T) {
	twins.OnEachPath(t, eliminateMatches[float32], eliminateMatches[float64])
}

func eliminateMatches[T num.Float](t *testing.T) {
	for _, lower := range []bool{false, true} {
		for width := 1; width <= 135; width++ {
			twins.Require(t, fmt.Sprint("width ", width, ", lower ", lower), eliminateCase[T](width, lower))
		}
	}
}

func eliminateCase[T num.Float](width int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		p := productArgs[T]{xStep: tile.PaddedStride[T](tile.Quad + width), count: 1 + width%5}
		p.Matrix = tile.Matrix[T]{Data: fill((tile.Quad + 1) * (width + 1)), RowStep: width + 1, ColStep: 1}
		if lower {
			p.RowStep, p.ColStep = 1, tile.Quad+1
		}
		p.v = fill((p.count + tile.Quad) * p.xStep) // With four rows to append to.
		p.x, p.coefficients = p.v[tile.Quad:], (*quad.Triangle[T])(fill(quad.TriangleSize))
		p.eliminateKernel(width)
		return slices.Concat(p.Data, p.v)
	}
}
