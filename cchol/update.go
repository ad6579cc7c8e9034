package cchol

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// update adds weight²·xxᴴ to A. It reads all of x before it writes.
func (ws *workspace[F]) update(weight float64, x []number[F]) error {
	if !ws.loadUpdate(weight, x) {
		return chol.ErrNotFinite
	}
	if ws.hasPhases() {
		if err := ws.removePhases(); err != nil {
			return err
		}
	}
	return ws.checkResult(ws.sweepDown(ws.n))
}

// loadUpdate sets shrink, w and t for the first row, and reports whether w is finite.
func (ws *workspace[F]) loadUpdate(weight float64, x []number[F]) bool {
	ws.shrink = num.Headroom(ws.Data[0].re, F(weight*float64(num.Abs(x[0].re)+num.Abs(x[0].im))))
	ws.t[0] = ws.shrink * ws.shrink
	return weigh(ws.w, x, weight*float64(ws.shrink), ws.conjugation)
}

// sweepDown rotates w into the first rows of R, whose pivots must be real and non-negative.
// If rows < n, what is left of the running row is w[rows:]/√t[rows]. It returns a number
// that is finite only if those rows are.
func (ws *workspace[F]) sweepDown(rows int) (sum float64) {
	ws.setMode(updating, num.Negligible[F]())
	ws.leastT = 0
	plan := ws.plan()
	if rows < ws.n {
		// The kernels take fewer than four rows only at the end of the triangle.
		plan.Tail = ws.n - rows&^(tile.Quad-1)
	}
	for plan.Top < rows {
		reached, written := schedule.RunWave((*downwardWave[F])(ws), plan)
		sum += written
		plan.Top = min(reached+schedule.BlockRows, rows)
		if reached < rows {
			sum += ws.updateRows(reached, plan.Top)
		}
	}
	return sum
}

// downwardWave changes the factor in one pass. For each block of rows it solves for p on the
// diagonal, and then sweeps the whole width of those rows. It stops above a block in which t
// would leave [leastT, 1].
type downwardWave[F num.Float] workspace[F]

func (w *downwardWave[F]) Lead(t tile.Tile) (sum float64, ok bool) {
	copy(w.v[t.Top:t.Bottom], w.w[t.Top:t.Bottom])
	w.sweep(&solveKernel, t.Diagonal())
	if last := w.t[t.Bottom]; !(w.leastT <= last && last <= 1) {
		return 0, false
	}
	w.tileKernel(&rotationsKernel, t)
	return w.sweep(&downwardKernel, t), true
}

func (w *downwardWave[F]) Follow(t tile.Tile) float64 { return w.sweep(&downwardKernel, t) }

// updateRows is the update of rows [top, bottom), one rotation at a time. It takes rows that
// are singular, or far smaller than the running row.
func (ws *workspace[F]) updateRows(top, bottom int) (sum float64) {
	ws.unscale(top)
	for k := top; k < bottom; k++ {
		if ws.w[k] == (number[F]{}) {
			// Most rows of a singular factor need no rotation. The NaN has them all
			// checked by one scan at the end.
			sum = math.NaN()
			continue
		}
		pivot := &ws.At(k, k).re
		size, phase := polar(ws.w[k].wide())
		c, s, length := num.Givens(float64(*pivot), size)
		*pivot = F(length)
		sum += float64(*pivot) + ws.rotateRow(k, k+1, c, times(s, phase))
	}
	ws.rescale(bottom)
	return sum
}
