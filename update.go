package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Update changes the factor of A into that of A + xxᵀ. The factor may be
// singular, or zero.
func (f *Factor[T]) Update(x []T) error { return f.RankOne(1, x) }

// RankOne changes the factor of A into that of A + alpha·xxᵀ. It is [Factor.Update] for a
// positive alpha and [Factor.Downdate] for a negative one. An alpha of zero changes nothing.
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
	ws.begin(1, downwards)
	if ws.n > schedule.BlockRows {
		if !tile.ScaleInto(ws.w, x, weight) {
			return ErrNotFinite
		}
		_, flaw := schedule.RunWave((*updateWave[T])(ws), ws.plan(0))
		return ws.finish(flaw)
	}

	// In one block, t vouches for x before anything is written.
	ws.loadWeighted(weight, x)
	flaw, done := ws.lead(tile.Triangle(ws.n))
	if !done {
		if !num.IsFinite(ws.t[ws.n]) && !num.AllFinite(ws.w[:ws.n]) {
			return ErrNotFinite
		}
		flaw = ws.updateSteep(tile.Triangle(ws.n))
	}
	return ws.finish(flaw)
}

func (ws *workspace[T]) plan(top int) schedule.Plan {
	return schedule.Plan{Top: top, N: ws.n, Lower: ws.IsLower(), Workers: ws.workers, Vectors: 1}
}

// updateWave is the update as the scheduler sees it. It refuses no block.
type updateWave[T Float] workspace[T]

func (w *updateWave[T]) Lead(t tile.Tile) (flaw float64, ok bool) {
	ws := (*workspace[T])(w)
	flaw, done := ws.leadBlock(t)
	if !done {
		return ws.updateSteep(t), true
	}
	clear(ws.quads(t.Top, t.Bottom))
	return flaw, true
}

func (w *updateWave[T]) Follow(t tile.Tile) float64 { return (*workspace[T])(w).rotateDown(t) }

// updateSteep updates a tile that lead has solved for and left.
func (ws *workspace[T]) updateSteep(t tile.Tile) (flaw float64) {
	// The solve holds until t leaves the range, as it does at a zero pivot.
	solved := t.Bottom
	for !(ws.t[solved] <= mostT[T]()) {
		solved = (solved - 1) &^ (tile.Quad - 1)
	}
	if solved > t.Top {
		ws.findAngles(t.Top, solved)
		ws.markSteepQuads(t.Top, solved)
		flaw = ws.rotateDown(rowsOf(t, t.Top, solved))
	}
	return flaw + ws.updateWithoutSolve(rowsOf(t, solved, t.Bottom))
}

// mostT is the largest t from which the angles kernel works. It forms about 2t, and divides
// by that a p whose sine may be as small as [num.Negligible].
func mostT[T Float]() T { return num.ByPrecision[T](0x1p120, 0x1p1000) }
