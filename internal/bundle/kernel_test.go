package bundle

import (
	"fmt"
	"slices"
	"testing"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestBundleKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, bundleKernelsMatch[float32], bundleKernelsMatch[float64])
}

func bundleKernelsMatch[T num.Float](t *testing.T) {
	for columns := 1; columns <= mostColumns[T](); columns++ {
		for _, lower := range []bool{false, true} {
			name := fmt.Sprint(columns, " columns, lower ", lower)
			twins.Require(t, "bundle, "+name, transferCase[T](&bundleKernel, columns, lower))
			twins.Require(t, "unbundle, "+name, transferCase[T](&unbundleKernel, columns, lower))
			twins.Require(t, "combine, "+name, combineCase[T](columns, lower, 1))
			twins.Require(t, "combine backward, "+name, combineCase[T](columns, lower, -1))
		}
	}
}

func transferCase[T num.Float](kernel *native.Kernel, columns int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		const stride = 67
		rows, step := 4+columns%7, tile.PaddedStride[T](columns)
		op := transferArgs[T]{x: fill((rows + 2) * step)[columns%2*tile.Quad:], xStep: step}
		op.View(fill(stride*stride), stride, lower)
		op.transferKernel(kernel, rows, columns)
		return slices.Concat(op.Data, op.x)
	}
}

func combineCase[T num.Float](columns int, lower bool, direction int) twins.Case[T] {
	return func(fill func(int) []T) (written []T) {
		const order, rows = 17, 8
		step := tile.PaddedStride[T](columns)
		c := combineArgs[T]{x: fill(order * step), step: direction * step, depth: columns % 9, columns: columns, sign: T(direction)}
		c.View(fill(order*order), order, lower)
		if direction < 0 {
			c.at, c.xAt, c.RowStep, c.ColStep = order*order-1, (order-1)*step, -c.RowStep, -c.ColStep
		}
		c.yAt = c.xAt + c.depth*c.step
		if (columns%2 == 1) == lower {
			c.substitutes, c.sign = tile.Quad, -1
			for k := range order {
				c.Data[k*(order+1)]++ // A diagonal as small as the rest would magnify the rounding.
			}
		}
		c.at += c.depth * c.RowStep
		c.combineKernel(rows)
		written = []T{T(c.depth)}
		for row := range slices.Chunk(c.x, step) {
			written = slices.Concat(written, row[:columns], row[tile.RoundUp(columns, perLine[T]()):])
		}
		return written
	}
}
