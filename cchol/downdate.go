package cchol

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A downdate by the row x makes two passes. The first only reads: it solves p·R = x, with
// t[0] = 1 and t[k+1] = t[k] − |p[k]|². Since RᴴR − xᴴx = Rᴴ(I − pᴴp)R, the result is positive
// definite exactly when t[n], the margin, is positive. The second pass sweeps upwards, as
// rotate.go derives, and so starts with the rows that the first has left in the cache.

// downdate takes weight²·xxᴴ from A. It reads all of x before it writes.
func (ws *workspace[F]) downdate(weight float64, x []number[F]) error {
	if !ws.loadDowndate(weight, x) {
		return ws.downdateRows(weight, x)
	}
	ws.setMode(downdating, num.Negligible[F]())
	ws.t[0] = 1
	whole, direct := tile.Triangle(ws.n), ws.n <= mostDirectOrder
	if direct {
		ws.tileKernel(&solveKernel, whole)
		ws.margin = ws.t[ws.n]
	} else {
		schedule.RunWave((*marginWave[F])(ws), ws.plan())
	}
	if !(ws.margin >= num.Doubtful[F]()) {
		if ws.margin < -num.Doubtful[F]() && num.IsFinite(ws.margin) && allFinite(x) {
			return chol.ErrNotPositiveDefinite
		}
		// The margin is too near zero for the kernel to decide, or the solve was not finite.
		return ws.downdateRows(weight, x)
	}

	ws.tileKernel(&rotationsKernel, whole)
	var sum float64
	switch {
	case ws.isSteep(0, ws.n):
		sum = ws.sweepUpSteeply()
	case direct:
		sum = ws.tileKernel(&upwardKernel, whole)
	default:
		sum = ws.sweepUp(whole)
	}
	if num.IsFinite(sum) {
		return nil
	}
	return ws.checkResult(sum)
}

// loadDowndate sets v to the weighted row, and reports whether the pivots are free of phases.
// It is weigh and hasPhases in one loop. A NaN or Inf in v is left to spoil the margin.
func (ws *workspace[F]) loadDowndate(weight float64, x []number[F]) bool {
	var seen phases
	v, data, step := ws.v[:len(x)], ws.Data, ws.RowStep+ws.ColStep
	imaginaryWeight, at := weight*ws.conjugation, 0
	for k, z := range x {
		v[k] = number[F]{F(weight * float64(z.re)), F(imaginaryWeight * float64(z.im))}
		seen = seen.with(data[at].wide())
		at += step
	}
	return !seen.found()
}

// marginWave is a downdate's solve. It stops at the first block after which t is not safely positive.
type marginWave[F num.Float] workspace[F]

func (w *marginWave[F]) Lead(t tile.Tile) (sum float64, ok bool) {
	w.sweep(&solveKernel, t)
	w.margin = w.t[t.Bottom]
	return 0, w.margin >= num.Doubtful[F]()
}

func (w *marginWave[F]) Follow(t tile.Tile) float64 { return w.sweep(&solveKernel, t) }

// sweepUpSteeply is the second pass where some row may be steep. The new pivot of such a row
// keeps its digits only as the product c·r. Those pivots wait in v while the sweep reads the old ones.
func (ws *workspace[F]) sweepUpSteeply() float64 {
	for k := range ws.n {
		if ws.isSteep(k, k+1) {
			ws.v[k].re = ws.At(k, k).re * num.Sqrt(ws.t[k+1]/ws.t[k])
		}
	}
	sum := ws.sweepUp(tile.Triangle(ws.n))
	for k := range ws.n {
		if ws.isSteep(k, k+1) {
			ws.At(k, k).re = ws.v[k].re
		}
	}
	return sum
}

// isSteep reports whether t falls as much over rows [top, bottom) as it does in a steep row.
func (ws *workspace[F]) isSteep(top, bottom int) bool { return steepRatio*ws.t[bottom] < ws.t[top] }

// downdateRows is downdate with true divisions, and one rotation at a time. The
// pivots may have any phase. Unless the result exists, it leaves the factor alone.
func (ws *workspace[F]) downdateRows(weight float64, x []number[F]) error {
	if !weigh(ws.v, x, weight, ws.conjugation) {
		if allFinite(x) {
			return chol.ErrNotPositiveDefinite // The weighted vector overflows, so it exceeds any factor.
		}
		return chol.ErrNotFinite
	}
	ws.forwardByDivision()
	// Each cosine waits in up, and each sine in g.
	t := 1.0
	for k := range ws.n {
		p := ws.p(k).wide()
		next := lessSquare(t, p)
		c, s := math.Sqrt(next/t), narrow[F](times(-1/math.Sqrt(t), p))
		// The new pivot is NaN if t has gone below zero, and may also underflow.
		if larger, _ := split(ws.At(k, k).wide()); !(F(c*larger) > 0) {
			return ws.refusal(next)
		}
		ws.up[k], ws.gRe[k], ws.gIm[k] = F(c), s.re, s.im
		t = next
	}
	clear(ws.w[:ws.n])
	var sum float64
	for k := ws.n - 1; k >= 0; k-- {
		sum += ws.rotateRow(k, k, float64(ws.up[k]), ws.g(k).wide())
	}
	if err := ws.checkResult(sum); err != nil {
		return err
	}
	return ws.removePhases()
}

// lessSquare is t − |p|², with no rounding of the squares.
func lessSquare(t float64, p complex128) float64 {
	return math.FMA(-imag(p), imag(p), math.FMA(-real(p), real(p), t))
}
