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
// definite exactly when t[n] > 0. The second pass sweeps upwards, as rotate.go derives, and
// so starts with the rows that the first has left in the cache.

// downdate takes weight²·xxᴴ from A. It reads all of x before it writes.
func (ws *workspace[F]) downdate(weight float64, x []number[F]) error {
	if !weigh(ws.v, x, weight, ws.conjugation) {
		if allFinite(x) {
			return chol.ErrNotPositiveDefinite // The weighted vector overflows, so it exceeds any factor.
		}
		return chol.ErrNotFinite
	}
	if ws.hasPhases() {
		return ws.downdateRows()
	}
	ws.setMode(downdating, num.Negligible[F]())
	ws.t[0] = 1
	if reached, _ := schedule.RunWave((*marginWave[F])(ws), ws.plan()); reached == ws.n {
		return ws.checkResult(ws.applyDowndate())
	}
	if ws.lastT < -num.Doubtful[F]() && num.IsFinite(ws.lastT) {
		return chol.ErrNotPositiveDefinite
	}
	// t is too near zero for the kernel to decide, or the solve has left the exponent range.
	weigh(ws.v, x, weight, ws.conjugation)
	return ws.downdateRows()
}

// marginWave is a downdate's solve. It stops at the first block after which t is not safely positive.
type marginWave[F num.Float] workspace[F]

func (w *marginWave[F]) Lead(t tile.Tile) (sum float64, ok bool) {
	w.sweep(&solveKernel, t)
	w.lastT = w.t[t.Bottom]
	return 0, w.lastT >= num.Doubtful[F]()
}

func (w *marginWave[F]) Follow(t tile.Tile) float64 { return w.sweep(&solveKernel, t) }

// applyDowndate is the second pass, and returns the sum of what it wrote.
func (ws *workspace[F]) applyDowndate() float64 {
	whole := tile.Triangle(ws.n)
	ws.tileKernel(&rotationsKernel, whole)
	if !ws.isSteep(0, ws.n) {
		return ws.sweepUp(whole)
	}
	// The new pivot of a steep row keeps its digits only as the product c·r. Those pivots
	// wait in v while the sweep reads the old ones.
	for k := range ws.n {
		if ws.isSteep(k, k+1) {
			ws.v[k].re = ws.At(k, k).re * num.Sqrt(ws.t[k+1]/ws.t[k])
		}
	}
	sum := ws.sweepUp(whole)
	for k := range ws.n {
		if ws.isSteep(k, k+1) {
			ws.At(k, k).re = ws.v[k].re
		}
	}
	return sum
}

// isSteep reports whether t falls as much over rows [top, bottom) as it does in a steep row.
func (ws *workspace[F]) isSteep(top, bottom int) bool { return steepRatio*ws.t[bottom] < ws.t[top] }

// downdateRows is the downdate by v with true divisions, and one rotation at a time. The
// pivots may have any phase. Unless the result exists, it leaves the factor alone.
func (ws *workspace[F]) downdateRows() error {
	ws.forwardByDivision()
	// Each cosine waits in gain, and each sine in g.
	t := 1.0
	for k := range ws.n {
		p := ws.p(k).wide()
		next := lessSquare(t, p)
		c, s := math.Sqrt(next/t), narrow[F](times(-1/math.Sqrt(t), p))
		// The new pivot is NaN if t has gone below zero, and may also underflow.
		if larger, _ := split(ws.At(k, k).wide()); !(F(c*larger) > 0) {
			return ws.refusal(next)
		}
		ws.gain[k], ws.gRe[k], ws.gIm[k] = F(c), s.re, s.im
		t = next
	}
	clear(ws.w[:ws.n])
	var sum float64
	for k := ws.n - 1; k >= 0; k-- {
		sum += ws.rotateRow(k, k, float64(ws.gain[k]), ws.g(k).wide())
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
