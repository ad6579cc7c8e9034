package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Equation numbers are those of Bojanczyk, Brent, van Dooren and de Hoog, "A note
// on downdating the Cholesky factorization". docs/algorithms.md derives the
// scaled forms that run here.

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
// their stable mixed form. It is the fastest on large factors. It may find out
// part-way that the result is not positive definite. It then undoes its rows, so
// the factor is back to within rounding, relative to the sizes of R and x, but
// not bit for bit.
func (f *Factor[T]) DowndateC(x []T) error { return f.downdateOnePass(-1, x) }

func (f *Factor[T]) downdateOnePass(alpha T, x []T) error {
	if f.N <= oneBlock || !f.fits(len(x)) {
		return f.RankOne(alpha, x)
	}
	ws := f.newWorkspace()
	err := ws.downdateC(num.WeightOf(alpha), x)
	ws.release()
	return err
}

// beginDowndate loads w with weight·x. If that is not finite, nor will the last t be.
func (ws *workspace[T]) beginDowndate(weight T, x, v []T) {
	ws.begin(&downdateKernel, -1, v)
	ws.t[0] = 1
	if weight == 1 {
		copy(ws.w, x)
	} else {
		tile.Scale(ws.w, x, weight)
	}
}

// overflowedDowndate is the error for an x that is not finite once weighted.
func overflowedDowndate[T Float](x []T) error {
	if num.AllFinite(x) {
		return ErrNotPositiveDefinite
	}
	return ErrNotFinite
}

// clearlyIndefinite reports whether the pivots that were refused need no second look.
func (ws *workspace[T]) clearlyIndefinite() bool {
	return ws.lastT < -num.Doubtful[T]() && num.IsFinite(ws.lastT)
}

// downdateBlock is the one-pass downdate of a factor that is a single block, so
// that the verdict comes before the first write.
func (ws *workspace[T]) downdateBlock(weight T, x []T) error {
	ws.beginDowndate(weight, x, ws.spare)
	if sum, ok := (*rotationWave[T])(ws).Lead(tile.Triangle(ws.n)); ok {
		return ws.finish(sum)
	}
	return ws.secondLook(weight, x)
}

// secondLook settles a downdate whose pivots were refused before any write.
func (ws *workspace[T]) secondLook(weight T, x []T) error {
	if !tile.ScaleInto(ws.w, x, weight) {
		return overflowedDowndate(x)
	}
	if ws.clearlyIndefinite() {
		return ErrNotPositiveDefinite
	}
	return ws.downdateRowsA()
}

// downdateA is equations 1 to 4, with t[k] = α² + Σ a[j]² over j ≥ k.
func (ws *workspace[T]) downdateA(weight T, x []T) error {
	ws.beginDowndate(weight, x, ws.w)
	s := ws.plan(0)
	if reached, _ := schedule.RunWave((*verdictWave[T])(ws), s); reached < ws.n {
		return ws.secondLook(weight, x)
	}
	ws.tileKernel(&rotationsKernel, tile.Triangle(ws.n))
	steep := ws.findSteepPivots(tile.Triangle(ws.n))
	sum := schedule.RunColumns((*verdictWave[T])(ws), s)
	ws.setSteepPivots(steep)
	return ws.finish(sum)
}

// mayBeSteep reports whether a pivot among the tile's rows may fall by more than half.
func (ws *workspace[T]) mayBeSteep(t tile.Tile) bool { return 4*ws.t[t.Bottom] < ws.t[t.Top] }

// findSteepPivots returns the rows of the tile among which a pivot will fall by
// more than half. A sweep subtracts what a row loses, which leaves such a pivot
// few digits of its own, so it is found as a product and waits in c.
func (ws *workspace[T]) findSteepPivots(t tile.Tile) (rows tile.Tile) {
	if !ws.mayBeSteep(t) {
		return tile.Tile{}
	}
	for k := t.Top; k < t.Bottom; k++ {
		if ws.c[k] = 0; 4*ws.t[k+1] < ws.t[k] {
			ws.c[k] = num.Sqrt(ws.t[k+1]/ws.t[k]) * *ws.At(k, k)
		}
	}
	return t
}

func (ws *workspace[T]) setSteepPivots(rows tile.Tile) {
	for k := rows.Top; k < rows.Bottom; k++ {
		if ws.c[k] != 0 {
			*ws.At(k, k) = ws.c[k]
		}
	}
}

// verdictWave is Algorithm A: a wave that only reads, then columns that are
// independent of each other.
type verdictWave[T Float] workspace[T]

func (w *verdictWave[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	return 0, (*workspace[T])(w).pivots(t)
}

func (w *verdictWave[T]) Follow(t tile.Tile) float64 { return w.sweep(&solveKernel, t) }

func (w *verdictWave[T]) Columns(t tile.Tile) float64 { return w.sweep(&upwardKernel, t) }

func (ws *workspace[T]) downdateB(x []T) error {
	// B's x depends on the old rows alone, so a rehearsal can give the verdict.
	// Undoing its rows afterwards would be as unstable as B is.
	copy(ws.x, x)
	copy(ws.w, x)
	if reached, pivot := ws.hyperbolicRows(&rowBKernel, 0, ws.spare); reached < ws.n {
		return ws.Refusal(ws.n, pivot)
	}
	copy(ws.w, ws.x[:ws.n])
	_, sum := ws.hyperbolicRows(&rowBKernel, 0, nil)
	return ws.finish(sum)
}

func (ws *workspace[T]) downdateC(weight T, x []T) error {
	ws.beginDowndate(weight, x, ws.spare)
	if !tile.ScaleInto(ws.x, x, weight) {
		return overflowedDowndate(x)
	}
	fast, sum := ws.rotateFrom(0)
	if fast == ws.n {
		return ws.finish(sum)
	}
	reached, pivot := fast, 0.0
	if !ws.clearlyIndefinite() {
		rest := ws.w[fast:ws.n]
		tile.ScaleInto(rest, rest, 1/num.Sqrt(ws.t[fast]))
		if reached, pivot = ws.hyperbolicRows(&rowCKernel, fast, nil); reached == ws.n {
			return ws.finish(sum + pivot)
		}
	}
	ws.undoC(fast, reached)
	return ws.Refusal(ws.n, pivot+sum*0)
}

// undoC restores the rows that the fast loop changed, which end at fast, and
// those that hyperbolicRows changed, which end at reached. The Givens rotation
// with the same c and s takes (u, x) back to (r, the next x).
func (ws *workspace[T]) undoC(fast, reached int) {
	copy(ws.w, ws.x[:ws.n])
	// With w = x/√t, those rotations are an update with p and g exchanged.
	for k := range fast {
		ws.q[k] = ws.p[k] / (ws.t[k] + num.Sqrt(ws.t[k]*ws.t[k+1]))
		ws.p[k], ws.g[k] = -ws.g[k], ws.p[k]
	}
	ws.sweep(&updateKernel, tile.Of(0, fast, 0, ws.n))
	rest := ws.w[fast:ws.n]
	tile.ScaleInto(rest, rest, num.Sqrt(ws.t[fast]))
	for k := fast; k < reached; k++ {
		ws.applyToRow(&rotateKernel, k, k, ws.w, ws.c[k], ws.s[k])
	}
}
