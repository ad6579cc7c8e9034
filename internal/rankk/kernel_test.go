package rankk

import (
	"fmt"
	"slices"
	"testing"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T num.Float](t *testing.T) {
	for _, lower := range []bool{false, true} {
		for count := 1; count <= 45; count++ {
			// The sizes of R's diagonal give each outcome.
			for _, size := range []T{3, -4, 0.5, 0.05, 0.001} {
				for _, sign := range []T{1, -1} {
					twins.Require(t, fmt.Sprint("reflector, count ", count, ", size ", size, ", sign ", sign, ", lower ", lower), reflectorCase(count, size, sign, lower))
				}
			}
		}
		for width := 1; width <= 135; width++ {
			name := fmt.Sprint(", width ", width, ", lower ", lower)
			twins.Require(t, "weigh"+name, weighCase[T](width))
			twins.Require(t, "reflect"+name, reflectCase[T](width, lower, false))
			twins.Require(t, "save and reflect"+name, reflectCase[T](width, lower, true))
			twins.Require(t, "givens"+name, givensCase[T](width, lower))
		}
	}
}

func weighCase[T num.Float](width int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		step := tile.PaddedStride[T](width)
		p := weighArgs[T]{fill(3*width + 2), fill(3 * step), []place[T]{{2 * step, 0.5}, {0, 3}, {step, 1}}, width + 1}
		sum := p.weighKernel(width)
		return slices.Concat(p.src, p.dst, []T{T(sum)})
	}
}

// testBlock returns whole quads of the given width, and a function that gathers all
// that a kernel could have written.
func testBlock[T num.Float](fill func(int) []T, count, rows, width int, lower, saving bool) (p *blockArgs[T], results func() []T) {
	p = &blockArgs[T]{savedStep: tile.RoundUp(width, lineLength[T]())}
	p.Matrix = tile.Matrix[T]{Data: fill((rows + 1) * (width + 1)), RowStep: width + 1, ColStep: 1}
	if lower {
		p.RowStep, p.ColStep = 1, rows+1
	}
	p.xStep, p.count = tile.PaddedStride[T](width), count
	p.x, p.v = fill(count*p.xStep), fill(count*p.xStep+rows)
	for range rows / tile.Quad {
		p.reflectors = append(p.reflectors, coefficients[T]{quad.Triangle[T](fill(quad.TriangleSize)), [tile.Quad]T(fill(tile.Quad))})
	}
	if saving {
		p.saved = fill(rows * p.savedStep)
	}
	return p, func() []T { return slices.Concat(p.Data, p.x, p.v, p.saved, p.scalars[:]) }
}

func reflectorCase[T num.Float](count int, size, sign T, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		p, results := testBlock(fill, count, 3*tile.Quad, 3*tile.Quad, lower, count%2 == 0)
		row := count % 3 * tile.Quad
		for k := range tile.Quad {
			*p.At(row+k, row+k) = size
		}
		p.beginPivots(sign)
		outcome := p.reflectorKernel(row)
		all := append(results(), T(outcome))
		if out := &p.reflectors[row/tile.Quad]; outcome == reflected {
			all = slices.Concat(all, out.Triangle[:], out.kappa[:])
		}
		return all
	}
}

func reflectCase[T num.Float](width int, lower, saving bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		left := width % 7 * tile.Quad
		p, results := testBlock(fill, 1+width%5, 3*tile.Quad, left+width, lower, saving)
		p.reflectKernel(tile.Of(width%2*tile.Quad, 3*tile.Quad, left, left+width))
		return results()
	}
}

func givensCase[T num.Float](width int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		p, results := testBlock(fill, 1, 3*tile.Quad, tile.Quad+width, lower, false)
		four := p.quad(0, tile.Quad)
		four.givensKernel(width)
		return results()
	}
}
