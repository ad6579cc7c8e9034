package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Equation numbers are those of Bojanczyk, Brent, van Dooren and de Hoog, "A note
// on downdating the Cholesky factorization". rotations.go derives the forms that run
// here. The verdict of a downdate is whether its result is positive definite.

// Downdate changes the factor of A into that of A − xxᵀ. It is stable, and knows
// whether the result is positive definite before it writes. If not, it returns
// [ErrNotPositiveDefinite] and the factor is bit for bit as it was.
func (f *Factor[T]) Downdate(x []T) error { return f.RankOne(-1, x) }

// DowndateA is [Factor.Downdate] by LINPACK's algorithm at every size: a
// triangular solve, then Givens rotations from the last row to the first.
func (f *Factor[T]) DowndateA(x []T) error {
	if !f.fits(len(x)) {
		return f.withoutWork(-1, x)
	}
	ws := f.newWorkspace()
	err := ws.downdateA(1, x)
	ws.release()
	return err
}

// DowndateB downdates by plain hyperbolic rotations. It is unstable: its error
// grows as the result nears singularity. It is here for study and comparison,
// and rounds each product as the published algorithm does.
func (f *Factor[T]) DowndateB(x []T) error {
	if !f.fits(len(x)) || !num.AllFinite(x) {
		return f.withoutWork(-1, x)
	}
	ws := f.newWorkspace()
	err := ws.downdateB(x)
	ws.release()
	return err
}

// DowndateC downdates in one pass over the factor, by hyperbolic rotations in
// their stable mixed form. It is the fastest on large factors, and leaves small ones to
// [Factor.Downdate]. It may find out part-way that the result is not positive definite.
// It then undoes the rows that it has changed. That restores the factor to within rounding,
// relative to the sizes of R and x, but not bit for bit.
func (f *Factor[T]) DowndateC(x []T) error {
	if f.N < leastOnePass || !f.fits(len(x)) {
		return f.RankOne(-1, x)
	}
	ws := f.newWorkspace()
	err := ws.downdateC(x)
	ws.release()
	return err
}

// downdateA is equations 1 to 4: a solve that only reads and gives the verdict, then a sweep upwards.
func (ws *workspace[T]) downdateA(weight T, x []T) error {
	ws.loadWeighted(weight, x)
	ws.begin(-1, upwards)
	last := ws.n
	if whole := tile.Triangle(ws.n); ws.fitsOneCall(whole) {
		if flaw, done := ws.lead(whole); done {
			return ws.finish(flaw)
		}
	} else {
		ws.t[0] = 1
		reached, _ := schedule.RunWave((*algorithmA[T])(ws), ws.plan(0))
		last = ws.blockEnd(reached)
	}
	if t := ws.t[last]; !(t >= num.Doubtful[T]()) {
		if err := ws.secondLook(t, weight, x); err != nil {
			return err
		}
	}
	return ws.sweepUpwards()
}

// blockEnd is the row after the scheduler's block that starts at top.
func (ws *workspace[T]) blockEnd(top int) int { return min(top+schedule.BlockRows, ws.n) }

// clearlyNegative reports whether a t from the solve kernel refuses a downdate beyond doubt.
func clearlyNegative[T Float](t T) bool { return t < -num.Doubtful[T]() && num.IsFinite(t) }

// secondLook gives the verdict on a downdate that the solve kernel, which ended at t, did not
// accept. If that is nil, it has found p and t afresh.
func (ws *workspace[T]) secondLook(t, weight T, x []T) error {
	finite := tile.ScaleInto(ws.w, x, weight)
	if !finite && !num.AllFinite(x) {
		return ErrNotFinite
	}
	if !finite || clearlyNegative(t) {
		return ErrNotPositiveDefinite
	}
	return ws.solveByDivision()
}

// sweepUpwards is Algorithm A's second stage, given p and a decreasing t.
func (ws *workspace[T]) sweepUpwards() error {
	ws.findAngles(0, ws.n)
	if ws.workers <= 1 && ws.isMild(0, ws.n) {
		return ws.finish(ws.sweep(&shearUpKernel, tile.Triangle(ws.n)))
	}
	ws.markSteepQuads(0, ws.n)
	return ws.rotateAllUpwards()
}

// rotateAllUpwards applies circular rotations whose steep quads are marked, and ends the change.
func (ws *workspace[T]) rotateAllUpwards() error {
	return ws.finish(schedule.RunColumns((*algorithmA[T])(ws), ws.plan(0)))
}

// algorithmA is that algorithm as the scheduler sees it: a wave that solves, then columns
// that are independent of each other.
type algorithmA[T Float] workspace[T]

func (a *algorithmA[T]) Lead(t tile.Tile) (flaw float64, ok bool) {
	a.sweep(&changeSolveKernel, t)
	return 0, a.t[t.Bottom] >= num.Doubtful[T]()
}

func (a *algorithmA[T]) Follow(t tile.Tile) float64 {
	a.sweep(&changeSolveKernel, t)
	return 0
}

func (a *algorithmA[T]) Columns(t tile.Tile) float64 { return (*workspace[T])(a).rotateUp(t) }

func (ws *workspace[T]) downdateB(x []T) error {
	// B's x depends on the old rows alone, so a rehearsal can give the verdict.
	// Undoing its rows afterwards would be as unstable as B is.
	copy(ws.x, x)
	copy(ws.w, x)
	if reached, pivot := ws.rowsOfB(ws.spare); reached < ws.n {
		return ws.Refusal(ws.n, pivot)
	}
	copy(ws.w, ws.x[:ws.n])
	_, sum := ws.rowsOfB(nil)
	ws.MakeDiagonalPositive(ws.n)
	return ws.CheckResult(ws.n, sum)
}

// downdateC goes by hyperbolic shears, and by equations 15 and 16 where they would be unstable.
func (ws *workspace[T]) downdateC(x []T) error {
	if !tile.ScaleInto(ws.x, x, 1) {
		return ErrNotFinite
	}
	copy(ws.w, x)
	ws.begin(-1, downwards)
	clear(ws.quads(0, ws.n))
	var flaws float64
	for top := 0; top < ws.n; {
		reached, flaw := schedule.RunWave((*algorithmC[T])(ws), ws.plan(top))
		flaws += flaw
		top = ws.blockEnd(reached)
		if reached == ws.n {
			break
		}
		pivot := 0.0
		if !clearlyNegative(ws.t[top]) {
			reached, pivot = ws.downdateMixed(reached, top)
		}
		if reached < top {
			ws.undoC(reached)
			return ws.Refusal(ws.n, pivot+flaws)
		}
		flaws += pivot
	}
	return ws.finish(flaws)
}

// algorithmC is the part of that algorithm that goes by shears, as the scheduler sees it.
type algorithmC[T Float] workspace[T]

// Lead refuses a block unless it is mild as a whole. The solve and the sweep each round the
// running vector in their own way, and hyperbolic rotations enlarge the difference by 1/√t.
func (c *algorithmC[T]) Lead(t tile.Tile) (flaw float64, ok bool) {
	return (*workspace[T])(c).leadBlock(t)
}

func (c *algorithmC[T]) Follow(t tile.Tile) float64 { return c.sweep(&shearDownKernel, t) }

// undoC restores the first rows after a refusal. The circular rotation with the c and s of
// equations 10 and 14 takes (u, x) back to (r, the next x). Steep quads hold that c and s.
// For the others, it has the same half-angle tangent as the hyperbolic rotation.
func (ws *workspace[T]) undoC(rows int) {
	for k, h := range ws.half[:rows] {
		if !ws.steep[k/tile.Quad] {
			ws.sine[k] = 2 * h / (1 + h*h)
		}
	}
	copy(ws.w, ws.x[:ws.n])
	ws.rotateDown(tile.Of(0, rows, 0, ws.n))
}
