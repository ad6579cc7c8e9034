package chol

import (
	"github.com/chol/chol/internal/tile"
)

// MulL overwrites x with Lx, which is Rᵀx and undoes [Factor.Forward]. It turns
// independent standard normal elements into a sample of covariance A. The factor may
// be singular. On any error x is unchanged.
func (f *Factor[T]) MulL(x []T) error { return f.multiply(x, true) }

// MulR overwrites x with Rx, which is Lᵀx and undoes [Factor.Backward]. It is otherwise
// like [Factor.MulL].
func (f *Factor[T]) MulR(x []T) error { return f.multiply(x, false) }

func (f *Factor[T]) multiply(x []T, transposed bool) error {
	if !f.fits(len(x)) {
		return f.checkVector("x", len(x))
	}
	ws := f.newWorkspace()
	defer ws.release()
	copy(ws.w, x)
	ws.multiply(transposed)
	return ws.deliver(x)
}

// multiply sets p to R·w, or to Rᵀ·w.
func (ws *workspace[T]) multiply(transposed bool) {
	tile.Scale(ws.p, ws.w[:ws.n], -1)
	ws.negatedProduct(transposed)
	copy(ws.p, ws.w[:ws.n])
}

// negatedProduct sets w to −R·p, or to −Rᵀ·p. The kernels of the solves do most of the work,
// since each takes a product with p from w.
func (ws *workspace[T]) negatedProduct(transposed bool) {
	w, p := ws.w[:ws.n], ws.p[:ws.n]
	clear(w)
	if !transposed && !ws.IsLower() {
		ws.sweep(&dotKernel, tile.Triangle(ws.n))
		return
	}
	ws.beginSolve()
	storage, lower := ws.storage(), ws.IsLower()
	kernel := &solveKernel
	if transposed == lower {
		kernel = &dotKernel
	}
	for top := 0; top < ws.n; top += tile.Quad {
		bottom := min(top+tile.Quad, ws.n)
		beside := tile.Of(top, bottom, bottom, ws.n)
		if lower {
			beside.Left, beside.Right = 0, top
		}
		first := 0 // The first column that is left to the loop below.
		if bottom-top == tile.Quad && beside.Left < beside.Right {
			storage.tileKernel(kernel, beside)
			first = top
		}
		for i := top; i < bottom; i++ {
			left, right := i, bottom
			if lower {
				left, right = first, i+1
			}
			row := storage.Data[storage.Index(i, left):][:right-left]
			if kernel == &dotKernel {
				var sum T
				for j, v := range p[left:right] {
					sum += row[j] * v
				}
				w[i] -= sum
				continue
			}
			for j, r := range row {
				w[left+j] -= r * p[i]
			}
		}
	}
}
