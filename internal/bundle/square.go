package bundle

import (
	"math"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A = RᵀR and A⁻¹ = R⁻¹R⁻ᵀ are both YᵀY for a triangle Y, which is R or R⁻ᵀ. The columns of Y
// are bundled, after one spare bundle. Bundle i of the product is found from its diagonal block
// down, which needs only bundle i of Y and the later ones. So it can overwrite bundle i−1 of Y,
// and the first goes in the spare.

// Gram sets the n × n matrix a to RᵀR. a is written last, and only if the result is finite.
func Gram[T num.Float](r *tile.Matrix[T], n int, a []T, lda int) error {
	b := takeBundles[T](tile.RoundUp(n, tile.Quad), n, 1)
	defer b.release()
	for left := 0; left < n; left += b.width {
		right, y := min(n, left+b.width), b.ofTriangle(left)
		if right-left < b.width {
			b.clearRows(y, 0, left)
		}
		b.clearRows(y, left, right)
		b.transfer(&bundleKernel, r, tile.Of(0, left, left, right), y)
		for top := left; top < right; top += tile.Quad {
			bottom := min(right, top+tile.Quad)
			for i := top; i < bottom; i++ {
				for j := i; j < bottom; j++ {
					b.data[y+i*b.width+j-left] = *r.At(i, j)
				}
			}
			b.transfer(&bundleKernel, r, tile.Of(top, bottom, bottom, right), y+top*b.width+bottom-left)
		}
	}
	return b.square(n, false, a, lda)
}

// Inverse is Gram for (RᵀR)⁻¹. R's diagonal must be finite.
func Inverse[T num.Float](r *tile.Matrix[T], n int, a []T, lda int) error {
	b := takeBundles[T](tile.RoundUp(n, tile.Quad), n, 1)
	defer b.release()
	for left := 0; left < n; left += b.width {
		columns, first := min(b.width, n-left), b.ofTriangle(left)+left*b.width
		b.clearRows(b.ofTriangle(left), left, b.height)
		for j := range columns {
			b.data[first+j*b.width+j] = unitFor(*r.At(left+j, left+j))
		}
		b.forward(r, left, n, first, columns)
		for j := range columns {
			if unit := unitFor(*r.At(left+j, left+j)); unit != 1 {
				for i := j; i < n-left; i++ {
					b.data[first+i*b.width+j] /= unit
				}
			}
		}
	}
	return b.square(n, true, a, lda)
}

// unitFor is the power of two by which a column of the identity is scaled while it is solved
// for a column of R⁻ᵀ. With 1, the solve forms the ratios of other columns' sizes to this pivot,
// which may be out of range. A pivot near 1 is spared the scaling.
func unitFor[T num.Float](pivot T) T {
	if size, limit := num.Abs(pivot), num.ByPrecision[T](0x1p16, 0x1p32); size < limit && size*limit > 1 {
		return 1
	}
	_, exponent := math.Frexp(float64(pivot))
	return T(math.Ldexp(0.5, exponent))
}

// ofTriangle is the place of the bundle that holds a column of Y.
func (b *bundles[T]) ofTriangle(column int) int { return b.start(column) + b.height*b.width }

// square sets a to YᵀY, where Y is a lower triangle or an upper one. The two halves of a diagonal
// block add the same products in the same order, so the result is symmetric.
func (b *bundles[T]) square(n int, lower bool, a []T, lda int) error {
	var c combineArgs[T]
	c.Data, c.RowStep, c.ColStep = b.data, 1, b.width
	c.x, c.step, c.sign = b.data, b.width, 1
	for left := 0; left < n; left += b.width {
		right, product := min(n, left+b.width), b.start(left)
		c.columns = right - left
		b.clearRows(product, left, b.height)
		// Only rows [first, end) of Y have anything in these columns.
		first, end := 0, right
		if lower {
			first, end = left, n
		}
		for top := first; top < end; top += bundleDepth {
			for row := left; row < n; row += tile.Quad {
				from, to := top, min(end, top+bundleDepth, row+tile.Quad)
				if lower {
					from, to = max(top, row), min(end, top+bundleDepth)
				}
				if from >= to {
					continue
				}
				c.at = b.ofTriangle(row) + from*b.width + row%mostColumns[T]()
				c.xAt, c.yAt, c.depth = b.ofTriangle(left)+from*b.width, product+row*b.width, to-from
				c.combineKernel(tile.Quad)
			}
		}
		// No element exceeds both its diagonal ones, except by rounding, for which the 4 allows. So
		// the elements need a look only if the trace is near overflow.
		var trace T
		for j := left; j < right; j++ {
			trace += b.data[product+j*b.width+j-left]
		}
		if !num.IsFinite(4*trace) && !num.AllFinite(b.data[product+left*b.width:product+n*b.width]) {
			return fault.ErrNotFinite
		}
	}
	byRows, byColumns := tile.Matrix[T]{Data: a, RowStep: lda, ColStep: 1}, tile.Matrix[T]{Data: a, RowStep: 1, ColStep: lda}
	for left := 0; left < n; left += b.width {
		right := min(n, left+b.width)
		b.transfer(&unbundleKernel, &byRows, tile.Of(left, n, left, right), b.start(left)+left*b.width)
		b.transfer(&unbundleKernel, &byColumns, tile.Of(right, n, left, right), b.start(left)+right*b.width)
	}
	return nil
}
