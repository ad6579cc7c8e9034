package chol

import (
	"github.com/chol/chol/internal/native"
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
	if f.N >= 2 && f.N <= 4 && f.unrolledRankOne(alpha, x) {
		return nil
	}
	if !num.IsFinite(alpha) {
		return ErrNotFinite
	}
	if f.N <= tinyOrder {
		if done, err := f.tinyRankOne(alpha, x); done {
			return err
		}
	}
	ws := f.newWorkspace()
	err := ws.rankOne(alpha, x)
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

func (ws *workspace[T]) rankOne(alpha T, x []T) error {
	switch {
	case alpha > 0:
		return ws.update(num.WeightOf(alpha), x)
	case ws.n <= oneBlock:
		return ws.downdateBlock(num.WeightOf(alpha), x)
	}
	return ws.downdateA(num.WeightOf(alpha), x)
}

// update adds the vector weight·x.
func (ws *workspace[T]) update(weight T, x []T) error {
	shrink, ok := ws.beginUpdate(weight, x)
	if !ok {
		return ErrNotFinite
	}
	reached, sum := ws.rotateFrom(0)
	return ws.finishUpdate(reached, shrink, sum)
}

// beginUpdate loads w with shrink·weight·x, and reports whether that is finite.
func (ws *workspace[T]) beginUpdate(weight T, x []T) (shrink T, ok bool) {
	shrink = num.Headroom(ws.Data[0], weight*x[0])
	ws.begin(&updateKernel, 1, ws.spare)
	ws.t[0] = shrink * shrink
	return shrink, tile.ScaleInto(ws.w, x, weight*shrink)
}

// finishUpdate goes on from the row that the fast loop reached. There, x is far
// larger than the rows or they are singular, so one block goes a row at a time.
func (ws *workspace[T]) finishUpdate(reached int, shrink T, sum float64) error {
	for reached < ws.n {
		top, rest := min(ws.n, reached+schedule.BlockRows), ws.w[reached:ws.n]
		tile.ScaleInto(rest, rest, 1/num.Sqrt(ws.t[reached]))
		if sum += ws.updateRows(reached, top, ws.w); top == ws.n {
			break
		}
		tile.ScaleInto(ws.w[top:], ws.w[top:ws.n], shrink)
		ws.t[top] = shrink * shrink
		var written float64
		reached, written = ws.rotateFrom(top)
		sum += written
	}
	return ws.finish(sum)
}

// begin sets the direction of a rank-one change, and where solves leave their w.
func (ws *workspace[T]) begin(kernel *native.Kernel, sign T, v []T) {
	ws.kernel, ws.v = kernel, v
	ws.scalars[signSlot], ws.scalars[flushSlot] = sign, num.Negligible[T]()
}

func (ws *workspace[T]) finish(sum float64) error {
	if ws.negative {
		ws.MakeDiagonalPositive(ws.n)
	}
	if num.IsFinite(sum) {
		return nil
	}
	return ws.CheckResult(ws.n, sum)
}

// oneBlock is the largest order at which a rank-one change finds all its pivots
// before it rotates any row.
const oneBlock = 96

// rotateFrom updates or downdates in one pass from row top, and returns the row
// that it reached.
func (ws *workspace[T]) rotateFrom(top int) (reached int, sum float64) {
	if ws.n > oneBlock {
		return schedule.RunWave((*rotationWave[T])(ws), ws.plan(top))
	}
	if sum, ok := (*rotationWave[T])(ws).Lead(tile.Of(top, ws.n, top, ws.n)); ok {
		return ws.n, sum
	}
	return top, 0
}

func (ws *workspace[T]) plan(top int) schedule.Plan {
	return schedule.Plan{Top: top, N: ws.n, Lower: ws.IsLower(), Workers: ws.workers, Vectors: 1}
}

// pivots solves in the tile, and reports whether the fast loops may use the result.
func (ws *workspace[T]) pivots(t tile.Tile) bool {
	if ws.sweep(&solveKernel, t) < 0 {
		ws.negative = true
	}
	ws.lastT = ws.t[t.Bottom]
	return ws.lastT <= 1 && (ws.lastT >= num.Doubtful[T]() || ws.kernel == &updateKernel)
}

// rotationWave is an update or downdate in one pass. The rotations of a block
// come from a triangular solve, so no pivot waits for a square root or division.
type rotationWave[T Float] workspace[T]

func (w *rotationWave[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	ws := (*workspace[T])(w)
	if !ws.pivots(t.Diagonal()) {
		return 0, false
	}
	ws.tileKernel(&rotationsKernel, t)
	if !ws.mayBeSteep(t) {
		return ws.sweep(ws.kernel, t), true
	}
	steep := ws.findSteepPivots(t)
	sum = ws.sweep(ws.kernel, t)
	ws.setSteepPivots(steep)
	return sum, true
}

func (w *rotationWave[T]) Follow(t tile.Tile) float64 { return w.sweep(w.kernel, t) }
