package chol

import (
	"fmt"

	"github.com/chol/chol/internal/bundle"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites b with A⁻¹b. A zero pivot is [ErrNotPositiveDefinite]. On any
// error b is unchanged.
func (f *Factor[T]) Solve(b []T) error { return f.solve(b, true, true) }

// Forward overwrites b with R⁻ᵀb, which is L⁻¹b. Its errors are those of [Factor.Solve].
func (f *Factor[T]) Forward(b []T) error { return f.solve(b, true, false) }

// Backward overwrites b with R⁻¹b, which is L⁻ᵀb. Its errors are those of [Factor.Solve].
func (f *Factor[T]) Backward(b []T) error { return f.solve(b, false, true) }

// SolveK is [Factor.Solve] for k vectors, of which the ith is b[i*ldb : i*ldb+N]. It
// reads the factor once for many of them, and works in a pooled copy of them all. On
// any error none is changed. The gaps between them are neither read nor written.
//
// A result's last bits may depend on k, but not on the other vectors.
func (f *Factor[T]) SolveK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, true, true) }

// ForwardK is [Factor.Forward] for k vectors, on the terms of [Factor.SolveK].
func (f *Factor[T]) ForwardK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, true, false) }

// BackwardK is [Factor.Backward] for k vectors, on the terms of [Factor.SolveK].
func (f *Factor[T]) BackwardK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, false, true) }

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

func (f *Factor[T]) solveK(k int, b []T, ldb int, forward, backward bool) error {
	if k == 1 && f.fits(min(len(b), ldb, f.N)) {
		return f.solve(b[:f.N], forward, backward)
	}
	if k < 0 {
		return fmt.Errorf("%w: k = %d is negative", ErrShape, k)
	}
	if err := f.checkMatrix("b", "ldb", len(b), k, ldb); err != nil || k == 0 || f.N == 0 {
		return err
	}
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		for i := range k {
			if !num.AllFinite(b[i*ldb:][:f.N]) {
				return ErrNotFinite
			}
		}
		return err
	}
	if ordinary && worthBundling[T](f.N, k) {
		vectors := tile.Matrix[T]{Data: b, RowStep: 1, ColStep: ldb}
		return bundle.Solve(&ws.Matrix, f.N, &vectors, k, forward, backward)
	}
	held := tile.TakeFor[T, []T](&solutions, k, f.N)
	defer tile.Give[T](&solutions, held)
	*held = tile.Resize(*held, k*f.N)
	for i := range k {
		copy(ws.w, b[i*ldb:][:f.N])
		ws.substitute(ordinary, forward, backward)
		if !tile.ScaleInto((*held)[i*f.N:], ws.p[:f.N], 1) {
			return ErrNotFinite
		}
	}
	for i := range k {
		copy(b[i*ldb:][:f.N], (*held)[i*f.N:])
	}
	return nil
}

// solutions holds vectors that were solved one by one, until all are known to be finite.
var solutions tile.Pools

// worthBundling reports whether k vectors fill enough lanes to be solved side by side.
// A solve of one vector fills them all, but waits on its pivots if the factor is small,
// and on memory if it is large.
func worthBundling[T Float](n, k int) bool {
	if n >= tile.UncachedOrder {
		return k >= 2+24/num.SizeOf[T]()
	}
	return k >= min(8, 3+n/(12*num.SizeOf[T]()))
}

// load copies b to w, and then is inspectDiagonal.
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

// inspectDiagonal refuses a pivot that is zero or not finite, and reports whether
// all are large enough to have reciprocals.
func (ws *workspace[T]) inspectDiagonal() (ordinary bool, err error) {
	ordinary = true
	for k := range ws.n {
		switch d := num.Abs(*ws.At(k, k)); {
		case !num.IsFinite(d):
			return false, ErrNotFinite
		case d == 0:
			err = ErrNotPositiveDefinite
		case d < num.LeastNormal[T]():
			ordinary = false
		}
	}
	return ordinary, err
}

// beginSolve makes solveKernel a plain triangular solve in w.
func (ws *workspace[T]) beginSolve() {
	ws.v = ws.w
}

// forward solves for p[:rows], and leaves what those rows do not explain in
// w[rows:]. Unless it is told that the diagonal is ordinary, it divides by it.
func (ws *workspace[T]) forward(rows int, ordinary bool) {
	ws.beginSolve()
	fast := 0
	if ordinary {
		if fast = rows; rows < ws.n {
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

// backward solves R·p = w, four rows at a time. With unit, R's diagonal counts as 1.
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
		for k := bottom - 1; k >= top; k-- {
			rest := w[k]
			for j := bottom - 1; j > k; j-- {
				rest -= *ws.At(k, j) * p[j]
			}
			if p[k] = rest; !unit {
				p[k] /= *ws.At(k, k)
			}
		}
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
