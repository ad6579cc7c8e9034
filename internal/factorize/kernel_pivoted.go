package factorize

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

var pivotedRowKernel native.Kernel

// The field offsets, for go_asm.h.
type pivotedRowLayout pivotedRowArgs[float64] //nolint:unused // Used by the assembly.

// pivotedRowArgs is the state of one step of a pivoted factorization. Every row and vector
// starts on a cache line, and is padded to a whole number of them.
type pivotedRowArgs[T num.Float] struct {
	data   []T // the working matrix
	stride int

	// For each variable in its present place: S's diagonal element, A's, and their ratio.
	unexplained, variance, share []T

	reciprocal T // of the row's diagonal element
}

// rowKernel turns row k of S into that of R, right of the diagonal, and takes the row's squares
// from unexplained. The panel in rows [top, k) is subtracted first. The row and the vectors are
// left with any values in the padding, and in the places up to k.
func (a *pivotedRowArgs[T]) rowKernel(top, k, n int) {
	if !native.Enabled() {
		a.rowGeneric(top, k, n)
		return
	}
	perLine := tile.LineBytes / num.SizeOf[T]()
	for left := (k + 1) &^ (perLine - 1); left < n; {
		right := min(n, left+tile.RoundUp(tile.PerCall(n-left, 1+k-top), perLine))
		native.Call(native.Entry[T](&pivotedRowKernel), unsafe.Pointer(a), top, k, left, right)
		left = right
	}
}

func (a *pivotedRowArgs[T]) rowGeneric(top, k, n int) {
	d := a.share[k+1 : n] // The shares are about to be replaced.
	clear(d)
	for i := top; i < k; i++ {
		multiplier := a.data[i*a.stride+k]
		for j, x := range a.data[i*a.stride+k+1:][:len(d)] {
			d[j] += multiplier * x
		}
	}
	row := a.data[k*a.stride:][:n]
	for j := k + 1; j < n; j++ {
		row[j] = (row[j] - a.share[j]) * a.reciprocal
		a.unexplained[j] -= row[j] * row[j]
		a.share[j] = a.unexplained[j] / a.variance[j]
	}
}
