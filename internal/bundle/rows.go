package bundle

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// Rows is a matrix in working memory, on which the product kernel can run in place. Each
// row starts on a cache line and is padded to a whole number of them. Only the upper triangle
// means anything.
type Rows[T num.Float] struct {
	Data   []T
	Stride int
}

// Row returns row i with its padding.
func (w *Rows[T]) Row(i int) []T { return w.Data[i*w.Stride:][:w.Stride] }

// SubtractSquare subtracts PᵀP from the upper triangle in rows and columns [bottom, n),
// where P is rows [top, bottom). It writes whole quads of rows and whole cache lines, so it
// spoils up to three rows from n on, the padding, and elements below the diagonal.
func (w *Rows[T]) SubtractSquare(top, bottom, n int) {
	var c combineArgs[T]
	c.Data, c.RowStep, c.ColStep = w.Data, 1, w.Stride
	c.x, c.step, c.depth, c.sign = w.Data, w.Stride, bottom-top, -1
	for row := bottom; row < n; row += tile.Quad {
		c.at = top*w.Stride + row
		for left := row &^ (perLine[T]() - 1); left < n; left += c.columns {
			c.columns = min(n-left, tile.RoundUp(tile.PerCall(n-left, 1+c.depth), perLine[T]()))
			c.xAt, c.yAt = top*w.Stride+left, row*w.Stride+left
			c.combineKernel(tile.Quad)
		}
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
	var own tile.Matrix[T]
	own.View(w.Data, w.Stride, false)
	from, to := m, &own
	if kernel == &unbundleKernel {
		from, to = to, from
	}
	for top := 0; top < n; top += tile.Quad {
		var block quad.Triangle[T]
		block.Read(from, top, n)
		block.Write(to, top, n)
		for left, columns := top+tile.Quad, 0; left < n; left += columns {
			columns = tile.PerCall(n-left, tile.Quad)
			op.Data, op.x = m.Data[m.Index(top, left):], w.Data[top*w.Stride+left:]
			op.transferKernel(kernel, tile.Quad, columns)
		}
	}
}
