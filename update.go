package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Update changes the factor of A into that of A + xxᵀ. The factor may be
// singular, or zero.
func (f *Factor[T]) Update(x []T) error { return f.RankOne(1, x) }

// RankOne changes the factor of A into that of A + alpha·xxᵀ, as [Factor.Update]
// or [Factor.Downdate] does.
func (f *Factor[T]) RankOne(alpha T, x []T) error {
	if alpha == 0 || !f.fits(len(x)) {
		return f.withoutWork(alpha, x)
	}
	if f.N >= 2 && f.N <= mostUnrolled && f.unrolledRankOne(alpha, x) {
		return nil
	}
	if !num.IsFinite(alpha) {
		return ErrNotFinite
	}
	if f.N <= mostTiny {
		if done, err := f.tinyRankOne(alpha, x); done {
			return err
		}
	}
	var err error
	ws := f.newWorkspace()
	if alpha > 0 {
		err = ws.update(num.WeightOf(alpha), x)
	} else {
		err = ws.downdateA(num.WeightOf(alpha), x)
	}
	ws.release()
	return err
}

// withoutWork answers a rank-one call that is wrong or has nothing to do.
func (f *Factor[T]) withoutWork(alpha T, x []T) error {
	if err := f.checkVector("x", len(x)); err != nil {
		return err
	}
	if !num.IsFinite(alpha) || !num.AllFinite(x) {
		return ErrNotFinite
	}
	return nil
}

// update adds the vector weight·x, in one pass over the factor.
func (ws *workspace[T]) update(weight T, x []T) error {
	if !tile.ScaleInto(ws.w, x, weight) {
		return ErrNotFinite
	}
	ws.beginChange(1, ws.spare)
	_, flaw := schedule.RunWave((*updateWave[T])(ws), ws.plan(0))
	return ws.finish(flaw)
}

// beginChange prepares the solve kernel for an update (sign 1) or a downdate (sign −1).
// The kernel reads w, and works in v.
func (ws *workspace[T]) beginChange(sign T, v []T) {
	ws.v = v
	ws.scalars[signSlot], ws.scalars[flushSlot] = sign, num.Negligible[T]()
}

// solveBlock finds p and t for the tile's rows, as if the factor began with them. That is
// sound because the rows above have left a smaller problem of the same kind, with w as its vector.
func (ws *workspace[T]) solveBlock(t tile.Tile) {
	ws.t[t.Top] = 1
	ws.tileKernel(&solveKernel, t.Diagonal())
}

func (ws *workspace[T]) plan(top int) schedule.Plan {
	return schedule.Plan{Top: top, N: ws.n, Lower: ws.IsLower(), Workers: ws.workers, Vectors: 1}
}

// updateWave is the update as the scheduler sees it. It refuses no block.
type updateWave[T Float] workspace[T]

func (w *updateWave[T]) Lead(t tile.Tile) (flaw float64, ok bool) {
	ws := (*workspace[T])(w)
	ws.solveBlock(t)
	if ws.isMild(t.Top, t.Bottom) {
		ws.findAngles(circular, t.Top, t.Bottom)
		clear(ws.quads(t.Top, t.Bottom))
		return ws.sweep(&shearDownKernel, t), true
	}

	// The solve holds until t leaves the range, as it does at a zero pivot.
	solved := t.Bottom
	for !(ws.t[solved] <= mostT[T]()) {
		solved = (solved - 1) &^ (tile.Quad - 1)
	}
	if solved > t.Top {
		ws.findAngles(circular, t.Top, solved)
		ws.markSteepQuads(t.Top, solved)
		flaw = ws.rotateDown(rowsOf(t, t.Top, solved))
	}
	return flaw + ws.updateWithoutSolve(rowsOf(t, solved, t.Bottom)), true
}

func (w *updateWave[T]) Follow(t tile.Tile) float64 { return (*workspace[T])(w).rotateDown(t) }

// mostT is the largest t from which the angles kernel works. It forms about 2t, and divides
// by that a p whose sine may be as small as [num.Negligible].
func mostT[T Float]() T { return num.ByPrecision[T](0x1p120, 0x1p1000) }
