package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites b with A⁻¹b, the solution x of Ax = b. A zero on the factor's diagonal
// is [ErrNotPositiveDefinite]. On any error b is unchanged.
func (f *Factor[T]) Solve(b []T) error { return f.solve(b, true, true) }

// Forward overwrites b with R⁻ᵀb, which is L⁻¹b. This is the first half of [Factor.Solve], and
// has the same errors. If b has covariance A, the result has the identity.
func (f *Factor[T]) Forward(b []T) error { return f.solve(b, true, false) }

// Backward overwrites b with R⁻¹b, which is L⁻ᵀb. This is the second half of [Factor.Solve], and
// has the same errors.
func (f *Factor[T]) Backward(b []T) error { return f.solve(b, false, true) }

func (f *Factor[T]) solve(b []T, forward, backward bool) error {
	if !f.fits(len(b)) {
		return f.checkVector("b", len(b))
	}
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.load(b)
	if err != nil {
		return err
	}
	ws.substitute(ordinary, forward, backward)
	return ws.deliver(b)
}

// load checks b and copies it to w. It then returns what inspectDiagonal does.
func (ws *workspace[T]) load(b []T) (ordinary bool, err error) {
	if !tile.ScaleInto(ws.w, b, 1) {
		return false, ErrNotFinite
	}
	return ws.inspectDiagonal()
}

// substitute sets p to w, divided by Rᵀ if forward and then by R if backward.
func (ws *workspace[T]) substitute(ordinary, forward, backward bool) {
	if forward {
		ws.forward(ws.n, ordinary)
	}
	if forward && backward {
		copy(ws.w, ws.p[:ws.n])
	}
	if backward {
		ws.backward(false)
	}
}

// deliver copies the solution from p to b, if it is finite.
func (ws *workspace[T]) deliver(b []T) error {
	if !tile.ScaleInto(ws.w, ws.p[:ws.n], 1) {
		return ErrNotFinite
	}
	copy(b, ws.p)
	return nil
}

// inspectDiagonal refuses a pivot that is zero or not finite. The diagonal is ordinary if no
// pivot is subnormal, so that the kernels can multiply by reciprocals without overflow.
func (ws *workspace[T]) inspectDiagonal() (ordinary bool, err error) {
	ordinary = true
	data, step := ws.Data, ws.RowStep+ws.ColStep
	for k := range ws.n {
		d := data[k*step]
		if d >= num.LeastNormal[T]() && num.IsFinite(d) {
			continue
		}
		switch {
		case !num.IsFinite(d):
			return false, ErrNotFinite
		case d == 0:
			err = ErrNotPositiveDefinite
		case num.Abs(d) < num.LeastNormal[T]():
			ordinary = false
		}
	}
	return ordinary, err
}

// beginSolve makes the solve kernels work in w itself.
func (ws *workspace[T]) beginSolve() {
	ws.v = ws.w
}

// forward solves for p[:rows], and leaves what those rows do not explain in
// w[rows:]. Unless it is told that the diagonal is ordinary, it divides by it.
func (ws *workspace[T]) forward(rows int, ordinary bool) {
	ws.beginSolve()
	fast := 0
	if ordinary {
		fast = rows
		if rows < ws.n {
			fast &^= tile.Quad - 1
		}
		if ws.IsLower() {
			ws.forwardLower(fast)
			ws.sweep(&solveKernel, tile.Of(0, fast, fast, ws.n))
		} else {
			ws.sweep(&solveKernel, tile.Of(0, fast, 0, ws.n))
		}
	}
	for k := fast; k < rows; k++ {
		ws.solveRow(k)
	}
}

// storage returns the arguments as they would be if each row of the storage were R's.
func (ws *workspace[T]) storage() sweepArgs[T] {
	storage := ws.sweepArgs
	storage.RowStep, storage.ColStep = max(ws.RowStep, ws.ColStep), 1
	return storage
}

// forwardLower solves the leading triangle by dot products, which need no transposes.
func (ws *workspace[T]) forwardLower(rows int) {
	const block = 2 * tile.Quad
	storage := ws.storage()
	for top := 0; top < rows; top += block {
		if top > 0 && top+block <= rows {
			storage.tileKernel(&dotKernel, tile.Of(top, top+block, 0, top))
			ws.tileKernel(&solveKernel, tile.Of(top, top+block, top, top+block))
		} else {
			bottom := min(top+block, rows)
			ws.tileKernel(&solveKernel, tile.Of(0, bottom, top, bottom))
		}
	}
}

// backward solves R·p = w, four rows at a time from the last. An upper factor's rows take dot
// products with the part of p that is known. A lower factor's columns are contiguous, so they are
// subtracted from w as soon as their p is known. With unit, R's diagonal counts as 1.
func (ws *workspace[T]) backward(unit bool) {
	ws.beginSolve()
	// The rows of a lower factor's storage are subtracted as an upper factor's are.
	storage := ws.storage()
	w, p := ws.w[:ws.n], ws.p[:ws.n]
	for top := tile.RoundUp(ws.n, tile.Quad) - tile.Quad; top >= 0; top -= tile.Quad {
		bottom := min(top+tile.Quad, ws.n)
		if !ws.IsLower() && bottom < ws.n {
			ws.tileKernel(&dotKernel, tile.Of(top, bottom, bottom, ws.n))
		}
		ws.backwardBlock(top, bottom, unit)
		if !ws.IsLower() || top == 0 {
			continue
		}
		if bottom-top == tile.Quad {
			storage.tileKernel(&solveKernel, tile.Of(top, bottom, 0, top))
			continue
		}
		for k := top; k < bottom; k++ {
			rowKernel(&rotateKernel, storage.Data[storage.Index(k, 0):][:top], ws.spare, w, 1, p[k])
		}
	}
}

// backwardBlock solves for p[top:bottom] with the block on R's diagonal in those rows.
func (ws *workspace[T]) backwardBlock(top, bottom int, unit bool) {
	block, down, across := ws.Data[ws.Index(top, top):], ws.RowStep, ws.ColStep
	w, p := ws.w[top:bottom], ws.p[top:bottom]
	for k := len(p) - 1; k >= 0; k-- {
		rest := w[k]
		for j := len(p) - 1; j > k; j-- {
			rest -= block[k*down+j*across] * p[j]
		}
		if !unit {
			rest /= block[k*(down+across)]
		}
		p[k] = rest
	}
}
