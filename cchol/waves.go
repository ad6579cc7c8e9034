package cchol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A vector is one update, downdate or solve in progress.
type vector[F num.Float] struct {
	sweepArgs[F]
	shrink F   // √t at the top of the factor
	lastT  F   // the t that ended the last block of pivots
	stop   int // the first row that the kernels could not take, or n
}

func (v *vector[F]) isUpdate() bool { return v.scalars[signSlot] > 0 }

func (v *vector[F]) kernel() *native.Kernel {
	if v.isUpdate() {
		return &updateKernel
	}
	return &downdateKernel
}

// pivots solves in the tile, and reports whether the kernels may use the result.
func (v *vector[F]) pivots(t tile.Tile) bool {
	v.sweep(&solveKernel, t)
	v.lastT = v.t[t.Bottom]
	return v.lastT <= 1 && (v.lastT >= num.Doubtful[F]() || v.isUpdate())
}

// rotate changes rows whose p and t are known, from their diagonal on, and returns
// the sum of what it wrote.
func (v *vector[F]) rotate(t tile.Tile) float64 {
	v.tileKernel(&rotationsKernel, t)
	if 4*v.t[t.Bottom] < v.t[t.Top] {
		v.shrinkSteepPivots(t.Top, t.Bottom)
	}
	return v.sweep(v.kernel(), t)
}

// shrinkSteepPivots changes, ahead of the sweep, each pivot that falls by more than half.
// Adding its gain would leave it few digits of its own, so it is found as a product.
func (v *vector[F]) shrinkSteepPivots(top, bottom int) {
	for k := top; k < bottom; k++ {
		if 4*v.t[k+1] < v.t[k] {
			v.at(k, k).re *= num.Sqrt(v.t[k+1] / v.t[k])
			v.gain[k] = 0
		}
	}
}

// verdictWave finds out whether a downdate exists, and only reads.
type verdictWave[F num.Float] vector[F]

func (w *verdictWave[F]) Lead(t tile.Tile) (sum float64, ok bool) {
	return 0, (*vector[F])(w).pivots(t)
}

func (w *verdictWave[F]) Follow(t tile.Tile) float64 { return w.sweep(&solveKernel, t) }

// rotationWave makes a group of changes in one pass. Each tile takes all the vectors
// while it is in the cache, so the bits are those of one vector after another. A vector
// whose pivots are refused stops, and so do those behind it.
type rotationWave[F num.Float] workspace[F]

func (w *rotationWave[F]) Lead(t tile.Tile) (sum float64, ok bool) {
	stop := w.n
	for i := range w.group {
		v := &w.group[i]
		if stop = min(stop, v.stop); stop > t.Top {
			copy(v.v[t.Top:t.Bottom], v.w[t.Top:t.Bottom])
			if v.pivots(t.Diagonal()) {
				sum += v.rotate(t)
			} else {
				stop = t.Top
			}
		}
		v.stop = stop
	}
	return sum, w.group[0].stop > t.Top
}

func (w *rotationWave[F]) Follow(t tile.Tile) (sum float64) {
	for i := range w.group {
		v := &w.group[i]
		sum += v.sweep(v.kernel(), tile.Of(t.Top, min(t.Bottom, v.stop), t.Left, t.Right))
	}
	return sum
}

// solveWave is a forward solve for each vector of a group.
type solveWave[F num.Float] workspace[F]

func (w *solveWave[F]) Lead(t tile.Tile) (sum float64, ok bool) { return w.Follow(t), true }

func (w *solveWave[F]) Follow(t tile.Tile) float64 {
	for i := range w.group {
		w.group[i].sweep(&solveKernel, t)
	}
	return 0
}
