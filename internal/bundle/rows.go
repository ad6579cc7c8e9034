package bundle

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Rows is a matrix in working memory, on which the product kernel can run in place. Each
// row starts on a cache line and is padded to a whole number of them. The methods write
// whole quads of rows and whole lines, so they spoil the padding, and elements below the
// diagonal.
type Rows[T num.Float] struct {
	Data   []T
	Stride int
}

// Row returns row i with its padding.
func (w *Rows[T]) Row(i int) []T { return w.Data[i*w.Stride:][:w.Stride] }

// SubtractSquare subtracts PᵀP from the upper triangle in rows and columns [bottom, n),
// where P is rows [top, bottom).
func (w *Rows[T]) SubtractSquare(top, bottom, n int) {
	var c combineArgs[T]
	c.Data, c.RowStep, c.ColStep = w.Data, 1, w.Stride
	c.x, c.step, c.depth, c.sign = w.Data, w.Stride, bottom-top, -1
	for row := bottom; row < n; row += tile.Quad {
		c.at = top*w.Stride + row
		w.combineFrom(&c, top, row, row, n)
	}
}

// SubtractRowOfSquare subtracts row k of PᵀP, in columns [k, n), from each of the four rows
// from target on. P is rows [top, k).
func (w *Rows[T]) SubtractRowOfSquare(top, k, n, target int) {
	var c combineArgs[T]
	c.Data, c.at, c.ColStep = w.Data, top*w.Stride+k, w.Stride
	c.x, c.step, c.depth, c.sign = w.Data, w.Stride, k-top, -1
	w.combineFrom(&c, top, target, k, n)
}

// combineFrom runs the kernel from the cache line that holds column left up to column right,
// with x starting at row top and y at row target.
func (w *Rows[T]) combineFrom(c *combineArgs[T], top, target, left, right int) {
	left &^= perLine[T]() - 1
	for ; left < right; left += c.columns {
		c.columns = tile.PerCall(right-left, c.depth)
		if c.columns < right-left {
			c.columns = min(right-left, tile.RoundUp(c.columns, perLine[T]()))
		}
		c.xAt, c.yAt = top*w.Stride+left, target*w.Stride+left
		c.combineKernel(tile.Quad)
	}
}

// ReadTriangle copies in the triangle of m, of order n ≥ 1, and reports whether it is finite.
func (w *Rows[T]) ReadTriangle(m *tile.Matrix[T], n int) bool {
	var own tile.Matrix[T]
	own.View(w.Data, w.Stride, false)
	if !m.IsLower() {
		return own.CheckResult(n, m.CopyTo(&own, n)) == nil
	}
	w.transposeTriangle(&bundleKernel, m, n)
	return own.CheckResult(n, own.Scan(0, n, n)) == nil
}

// WriteTriangle copies the upper triangle of order n ≥ 1 out to m.
func (w *Rows[T]) WriteTriangle(m *tile.Matrix[T], n int) {
	if m.IsLower() {
		w.transposeTriangle(&unbundleKernel, m, n)
		return
	}
	var own tile.Matrix[T]
	own.View(w.Data, w.Stride, false)
	own.CopyTo(m, n)
}

// transposeTriangle copies from a lower m by bundleKernel, or to it by unbundleKernel.
func (w *Rows[T]) transposeTriangle(kernel *native.Kernel, m *tile.Matrix[T], n int) {
	var op transferArgs[T]
	op.RowStep, op.ColStep, op.xStep = m.RowStep, m.ColStep, w.Stride
	for top := 0; top < n; top += tile.Quad {
		bottom := min(n, top+tile.Quad)
		for i := top; i < bottom; i++ {
			op.Data, op.x = m.Data[m.Index(i, i):], w.Row(i)[i:]
			op.transferGeneric(kernel, 1, bottom-i)
		}
		for left, columns := bottom, 0; left < n; left += columns {
			columns = tile.PerCall(n-left, tile.Quad)
			op.Data, op.x = m.Data[m.Index(top, left):], w.Data[top*w.Stride+left:]
			op.transferKernel(kernel, tile.Quad, columns)
		}
	}
}
