package move

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

var weighKernel native.Kernel

// Weigh returns Σ x[j]²·A(j, j) for the factor r of order len(x), by which Insert judges a new
// variable. A(j, j) itself may be out of range, so this adds up (x[j]·R(i, j))² over the
// triangle. x must start on a cache line, or the bits will depend on its address.
func Weigh[T num.Float](r *tile.Matrix[T], x []T) (sum float64) {
	var a passArgs[T]
	a.Matrix, a.x = *r, x
	n := len(x)
	quads := n - n%tile.Quad
	for left, width := 0, stripWidth(r, n); left < n; left += width {
		right := min(left+width, n)
		for top, end := 0, min(quads, right); top < end; {
			bottom := top + tile.PerCall(end-top, right-left)
			sum += a.weighKernel(tile.Of(top, bottom, left, right))
			top = bottom
		}
	}
	return sum + a.weighGeneric(tile.Of(quads, n, quads, n))
}

// weighKernel takes the same tiles as passKernel.
func (a *passArgs[T]) weighKernel(t tile.Tile) float64 {
	if !native.Enabled() {
		return a.weighGeneric(t)
	}
	return native.Call(native.Entry[T](&weighKernel), unsafe.Pointer(a), t.Top, t.Bottom, t.Left, t.Right)
}

func (a *passArgs[T]) weighGeneric(t tile.Tile) (sum float64) {
	data, x, across := a.Data, a.x[:t.Right], a.ColStep
	for i := t.Top; i < t.Bottom; i++ {
		var row T
		j := max(i, t.Left)
		for at := a.Index(i, j); j < len(x); j, at = j+1, at+across {
			product := x[j] * data[at]
			row += product * product
		}
		sum += float64(row)
	}
	return sum
}
