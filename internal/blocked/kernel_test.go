package blocked

import (
	"fmt"
	"slices"
	"testing"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T num.Float](t *testing.T) {
	for count := 1; count <= 45; count++ {
		twins.Require(t, fmt.Sprint("panel kernels, count ", count), panelCase[T](count))
	}
	for width := 1; width <= 135; width++ {
		for _, lower := range []bool{false, true} {
			for id, kernel := range []*native.Kernel{&reflectKernel, &givensKernel, &eliminateKernel} {
				twins.Require(t, fmt.Sprint("kernel ", id, ", width ", width, ", lower ", lower), productCase[T](kernel, width, lower))
			}
		}
	}
}

func panelCase[T num.Float](count int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		const step = 16
		p := panel[T]{Matrix: tile.Matrix[T]{Data: fill(count * step), RowStep: 1, ColStep: step}, flush: num.Negligible[T]()}
		p.diagonal, p.shifted = packed[T](fill(packedSize)), packed[T](fill(packedSize))
		for k := range tile.Quad {
			p.diagonal[packedIndex(k, k)] += 3
			p.shifted[packedIndex(k, k)] += 2
		}
		p.panelKernel(&gramKernel, count)
		p.panelKernel(&multipliersKernel, count)
		return slices.Concat(p.Data, p.gram[:])
	}
}

func productCase[T num.Float](kernel *native.Kernel, width int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		count, step := 1+width%5, tile.PaddedStride[T](width+tile.Quad)
		x := fill((count + tile.Quad) * step)
		r := tile.Matrix[T]{Data: fill((tile.Quad + 1) * (width + 1)), RowStep: width + 1, ColStep: 1}
		if lower {
			r.RowStep, r.ColStep = 1, tile.Quad+1
		}
		b := productArgs[T]{r, x[tile.Quad:], x, step, count, &coefficients[T]{packed[T](fill(packedSize)), [tile.Quad]T(fill(tile.Quad))}}
		if kernel == &givensKernel {
			b.v = fill(2 * tile.Quad)
		}
		sum := b.productKernel(kernel, width)
		if kernel != &reflectKernel {
			sum = 0 // It has no result.
		}
		return slices.Concat(r.Data, x, []T{T(sum)})
	}
}
