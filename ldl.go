package chol

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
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
	diagonal, step := ws.Data[:ws.Index(ws.n-1, ws.n-1)+1], ws.RowStep+1
	for at := 0; uint(at) < uint(len(diagonal)); at += step {
		switch d := diagonal[at]; {
		case d > 0 && d <= num.ByPrecision[T](math.MaxFloat32, math.MaxFloat64):
		case !num.IsFinite(d):
			return ErrNotFinite
		case d < 0 || !allowZero:
			err = ErrNotPositiveDefinite
		}
	}
	return err
}

// A rank-one change of an LDL is that of rotations.go without its square roots. With Uᵀp = x,
//
//	t[k+1] = t[k] + alpha·p[k]²/D(k)        t[0] = 1
//
// and D(k) is multiplied by t[k+1]/t[k]. Row k of U takes two shears with the running vector w,
// where gain = alpha·p[k]/(D(k)·t[k+1]):
//
//	w −= p[k]·u        u += gain·w
//
// The second reads the new w, which makes a downdate as stable as Algorithm C. In an update it
// cancels if D(k) grows steeply. Such a row takes Gentleman's form, u = c·u + gain·w with the
// old w, where c is the old D(k) over the new. The gains are kept in sine, and c in cosine.

// forwardUnit solves Uᵀp = w, and spoils w.
func (ws *workspace[T]) forwardUnit() {
	ws.beginSolve()
	ws.sweep(&unitSolveKernel, tile.Triangle(ws.n))
}

// updateLDL adds alpha·wwᵀ in one pass, and returns the sum of what it wrote.
func (ws *workspace[T]) updateLDL(alpha float64) (sum float64) {
	ws.v = ws.spare
	for top := 0; top < ws.n; top += schedule.BlockRows {
		t := tile.Of(top, ws.blockEnd(top), top, ws.n)
		ws.tileKernel(&unitSolveKernel, t.Diagonal())
		var written float64
		alpha, written = ws.updateD(alpha, t.Top, t.Bottom)
		sum += written
		for t.Top < t.Bottom {
			above, steep, below := ws.cutAtSteepQuad(t)
			sum += ws.sweep(&ldlKernel, above)
			for k := steep.Top; k < steep.Bottom; k++ {
				sum += ws.updateSteepLDLRow(k)
			}
			t = below
		}
	}
	return sum
}

// updateD changes D for rows [top, bottom), finds their gains and marks the steep quads.
// It returns the weight that is left for the rows below, and the sum of the new D.
func (ws *workspace[T]) updateD(alpha float64, top, bottom int) (left, sum float64) {
	clear(ws.quads(top, bottom))
	data, at, step := ws.Data, ws.Index(top, top), ws.RowStep+1
	gains, cosines := ws.sine[top:bottom], ws.cosine[top:bottom]
	t, weight := 1.0, alpha // weight is alpha/t.
	for i, element := range ws.p[top:bottom] {
		p, old := float64(element), float64(data[at])
		ratio := p / old
		next, d := t+alpha*p*ratio, old+weight*p*p
		gain, c := 0.0, 1.0
		if next < steepRatio*t {
			t, weight = next, alpha/next
			gain = weight * ratio
		} else if T(d) != 0 { // The row is steep, or its D was 0. t starts again.
			gain, c = weight*p/d, old/d
			weight = shrunkWeight(weight, c, old, d)
			t, alpha = 1, weight
			if steepRatio*c < 1 {
				ws.steep[(top+i)/tile.Quad] = true
			} else {
				c = 1
			}
		}
		data[at], gains[i], cosines[i] = T(d), T(gain), T(c)
		sum += float64(T(d))
		at += step
	}
	return weight, sum
}

// updateSteepLDLRow applies the rotation of a row in a steep quad. A cosine of 1 marks a mild row.
func (ws *workspace[T]) updateSteepLDLRow(k int) float64 {
	var sum T
	row, w := ws.Data[k*ws.RowStep:][k+1:ws.n], ws.w[k+1:ws.n]
	p, c, gain := ws.p[k], ws.cosine[k], ws.sine[k]
	for j, u := range row {
		next := w[j] - p*u
		if c < 1 {
			u = c*u + gain*w[j]
		} else {
			u += gain * next
		}
		row[j], w[j], sum = u, next, sum+u
	}
	return float64(sum)
}

// shrunkWeight is alpha·c for c = old/d, also where c alone underflows.
func shrunkWeight(alpha, c, old, d float64) float64 {
	if c < num.LeastNormal[float64]() && alpha > 1 {
		return alpha / d * old
	}
	return alpha * c
}

// downdateLDL adds alpha·wwᵀ for a negative alpha. It finds all of the new D before it writes.
func (ws *workspace[T]) downdateLDL(alpha float64) error {
	copy(ws.x, ws.w[:ws.n])
	ws.forwardUnit()
	t, d := 1.0, ws.spare
	for k := range ws.n {
		p, old := float64(ws.p[k]), float64(*ws.At(k, k))
		next := t + alpha*p*p/old
		if next > t/2 {
			d[k] = T(old + alpha*p*p/t) // A ratio near 1 would round away a small change.
		} else {
			d[k] = T(old * (next / t))
		}
		if !(d[k] > 0) {
			return ws.Refusal(ws.n, next)
		}
		ws.sine[k], t = T(alpha*p/old/next), next
	}
	for k := range ws.n {
		*ws.At(k, k) = d[k]
	}
	copy(ws.w, ws.x[:ws.n])
	return ws.CheckResult(ws.n, ws.sweep(&ldlKernel, tile.Triangle(ws.n)))
}
