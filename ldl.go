package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// LDL is the factorization A = UᵀDU of order N, which needs no square roots. It
// is a view of the caller's memory: D(i) is Data[i*Stride+i], and element (i, j)
// of the unit upper triangular U is Data[i*Stride+j] for j > i.
//
// D must not be negative. All zeros stand for the zero matrix. The methods keep
// the same rules as those of [Factor].
type LDL[T Float] struct {
	N, Stride int
	Data      []T
}

func (f *LDL[T]) storage() Factor[T] { return Factor[T]{N: f.N, Stride: f.Stride, Data: f.Data} }

// RankOne changes the factorization of A into that of A + alpha·xxᵀ. An update
// accepts zeros in D. A downdate to a matrix that is not positive definite, and
// any change to a factorization with a negative D, is [ErrNotPositiveDefinite].
func (f *LDL[T]) RankOne(alpha T, x []T) error {
	storage := f.storage()
	if !num.IsFinite(alpha) || alpha == 0 || !storage.fits(len(x)) {
		return storage.withoutWork(alpha, x)
	}
	ws := storage.newWorkspace()
	defer ws.release()
	if err := ws.loadLDL(x, alpha > 0); err != nil {
		return err
	}
	if alpha > 0 {
		return ws.CheckResult(ws.n, ws.updateLDL(float64(alpha)))
	}
	return ws.downdateLDL(float64(alpha))
}

// Solve overwrites b with A⁻¹b. An element of D that is not positive is
// [ErrNotPositiveDefinite]. On any error b is unchanged.
func (f *LDL[T]) Solve(b []T) error {
	storage := f.storage()
	if !storage.fits(len(b)) {
		return storage.checkVector("b", len(b))
	}
	ws := storage.newWorkspace()
	defer ws.release()
	if err := ws.loadLDL(b, false); err != nil {
		return err
	}
	ws.forwardUnit()
	for k := range ws.n {
		ws.w[k] = ws.p[k] / *ws.At(k, k)
	}
	ws.backward(true)
	return ws.deliver(b)
}

// loadLDL copies x to w, and checks it and D.
func (ws *workspace[T]) loadLDL(x []T, allowZero bool) (err error) {
	if !tile.ScaleInto(ws.w, x, 1) {
		return ErrNotFinite
	}
	for k := range ws.n {
		if d := *ws.At(k, k); !num.IsFinite(d) {
			return ErrNotFinite
		} else if d < 0 || d == 0 && !allowZero {
			err = ErrNotPositiveDefinite
		}
	}
	return err
}

// beside is the part of the four rows from top that lies right of their diagonal
// block. The kernels take that part, and Go the block with its unit diagonal.
func (ws *workspace[T]) beside(top int) tile.Tile {
	bottom := min(top+tile.Quad, ws.n)
	return tile.Of(top, bottom, bottom, ws.n)
}

// forwardUnit solves Uᵀp = w.
func (ws *workspace[T]) forwardUnit() {
	ws.beginSolve()
	for top := 0; top < ws.n; top += tile.Quad {
		t := ws.beside(top)
		for k := top; k < t.Bottom; k++ {
			ws.p[k] = ws.w[k]
			for j := k + 1; j < t.Bottom; j++ {
				ws.w[j] -= ws.p[k] * *ws.At(k, j)
			}
		}
		ws.sweep(&solveKernel, t)
	}
}

// updateLDL is Gentleman's square-root-free Givens rotation: u = c·u + g·w, and
// w loses p times the old u. The kernel's u + g·(w − p·u) is the same, but cancels
// when the update is far larger than the matrix. Those rows are left to Go.
func (ws *workspace[T]) updateLDL(alpha float64) (sum float64) {
	for top := 0; top < ws.n; top += tile.Quad {
		t, steep := ws.beside(top), false
		for k := top; k < t.Bottom; k++ {
			p, old := float64(ws.w[k]), float64(*ws.At(k, k))
			d, c, g := old+alpha*p*p, 1.0, 0.0
			if T(d) != 0 {
				c, g = old/d, alpha*p/d
				alpha = shrunkWeight(alpha, c, old, d)
			}
			*ws.At(k, k), ws.p[k], ws.q[k], ws.c[k], ws.g[k] = T(d), T(p), T(p), T(c), T(g)
			steep = steep || c < steepCosine
			sum += float64(T(d)) + ws.updateLDLRow(k, k+1, t.Bottom)
		}
		if !steep {
			sum += ws.sweep(&updateKernel, t)
			continue
		}
		for k := top; k < t.Bottom; k++ {
			sum += ws.updateLDLRow(k, t.Left, t.Right)
		}
	}
	return sum
}

const steepCosine = 0.25

func (ws *workspace[T]) updateLDLRow(k, left, right int) float64 {
	var sum T
	row, w := ws.Data[k*ws.RowStep:][left:right], ws.w[left:right]
	p, c, g := ws.p[k], ws.c[k], ws.g[k]
	for j, u := range row {
		next := w[j] - p*u
		if c < steepCosine {
			u = c*u + g*w[j]
		} else {
			u += g * next
		}
		row[j], w[j], sum = u, next, sum+u
	}
	return float64(sum)
}

// shrunkWeight is alpha·c for c = old/d, also where c alone underflows.
func shrunkWeight(alpha, c, old, d float64) float64 {
	if c < 0x1p-1022 && alpha > 1 {
		return alpha / d * old
	}
	return alpha * c
}

// downdateLDL is Algorithm A without its square roots.
func (ws *workspace[T]) downdateLDL(alpha float64) error {
	ws.forwardUnit()
	t, d := 1.0, ws.spare
	for k := range ws.n {
		p, old := float64(ws.p[k]), float64(*ws.At(k, k))
		next := t + alpha*p*p/old
		if d[k] = T(old * (next / t)); next > t/2 {
			d[k] = T(old + alpha*p*p/t) // A ratio near 1 would round away a small change.
		}
		if !(d[k] > 0) {
			return ws.Refusal(ws.n, next)
		}
		ws.q[k], ws.g[k], t = 0, T(alpha*p/old/next), next
	}
	var sum float64
	for top := tile.RoundUp(ws.n, tile.Quad) - tile.Quad; top >= 0; top -= tile.Quad {
		rows := ws.beside(top)
		sum += ws.sweep(&upwardKernel, rows)
		for k := rows.Bottom - 1; k >= top; k-- {
			*ws.At(k, k), ws.w[k] = d[k], ws.p[k]
			for j := k + 1; j < rows.Bottom; j++ {
				u := ws.At(k, j)
				*u, ws.w[j] = *u+ws.g[k]*ws.w[j], ws.w[j]+ws.p[k]**u
				sum += float64(*u)
			}
		}
	}
	return ws.CheckResult(ws.n, sum)
}
