package chol

import (
	"slices"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Every rank-one change is one rotation for each row of R, between that row and a running
// vector x. A pass that applies them is a sweep. This file finds the angles and runs the sweeps.
//
// The angles come from p = R⁻ᵀx. Since RᵀR ± xxᵀ = Rᵀ(I ± ppᵀ)R, the new factor is the factor
// of I ± ppᵀ times R. The leading k×k block of I ± ppᵀ has the determinant
//
//	t[k] = 1 ± (p[0]² + … + p[k−1]²)
//
// so pivot k, the diagonal element R(k, k), is multiplied by √(t[k+1]/t[k]), and a downdate
// exists exactly when t[n] > 0. With a and b the smaller and the larger of √t[k] and √t[k+1],
// b² − a² = p[k]². That gives row k two rotations to choose from:
//
//	circular:    cos = a/b     sin = p[k]/b     tan of half the angle  = p[k]/(a + b)
//	hyperbolic:  cosh = b/a    sinh = p[k]/a    tanh of half the angle = p[k]/(a + b)
//
// A sweep may go downwards, where it takes the vector apart, or upwards from x = 0, where it
// builds the vector up from p. The four combinations are:
//
//	            downwards      upwards
//	circular    the update     Algorithm A's downdate, Observe, a whitened downdate
//	hyperbolic  Algorithm C    a whitened update
//
// Each is applied as three shears, with h the half-angle tangent and s either sin or −sinh:
//
//	x −= h·r        r += s·x        x −= h·r
//
// A row is steep if a < b/2, so that its pivot more than doubles or halves, and otherwise mild.
// Shears find cos·r as r − s·h·r, which cancels in a steep row. So a quad of four rows that
// has a steep one is given its cosines, and plain rotations. docs/algorithms.md says more.

// steepRatio is the ratio of consecutive t beyond which a row is steep: (b/a)² for a = b/2.
const steepRatio = 4

// isMild reports whether every row from top to bottom is mild. t is monotonic, so its ends
// can tell. It is false if they are NaN.
func (ps *sweepArgs[T]) isMild(top, bottom int) bool {
	first, last := ps.t[top], ps.t[bottom]
	return last < steepRatio*first && first < steepRatio*last
}

// loadWeighted sets w to weight·x. If that is not finite, nor will t be.
func (ws *workspace[T]) loadWeighted(weight T, x []T) {
	if weight == 1 {
		copy(ws.w, x)
	} else {
		tile.Scale(ws.w, x, weight)
	}
}

// begin prepares for an update (sign 1) or a downdate (sign −1) by sweeps in the given direction.
func (ws *workspace[T]) begin(sign T, direction int) {
	ws.direction, ws.scalars[signSlot] = direction, sign
	if direction == upwards {
		ws.v, ws.scalars[curveSlot] = ws.w, -sign
	} else {
		ws.v, ws.scalars[curveSlot] = ws.spare, sign // The sweep needs w as it was.
	}
}

// lead finds p and t for the rows of a tile that starts on the diagonal, as if the factor began
// with them. On the way down that is sound, because the rows above have left a smaller problem
// of the same kind, with w as its vector. If the rows are mild as a whole, lead also sweeps the
// tile, which must fit one call.
func (ws *workspace[T]) lead(t tile.Tile) (flaw float64, done bool) {
	ws.t[t.Top] = 1
	flaw = ws.tileKernel(&leadKernel, t)
	return flaw, ws.isMild(t.Top, t.Bottom)
}

// leadBlock is lead for one of the scheduler's blocks on the way down, which may be of any width.
func (ws *workspace[T]) leadBlock(t tile.Tile) (flaw float64, done bool) {
	if ws.fitsOneCall(t) {
		return ws.lead(t)
	}
	ws.t[t.Top] = 1
	ws.tileKernel(&changeSolveKernel, t.Diagonal())
	if !ws.isMild(t.Top, t.Bottom) {
		return 0, false
	}
	ws.findAngles(t.Top, t.Bottom)
	return ws.sweep(&shearDownKernel, t), true
}

// findAngles sets the shears of rows [top, bottom) from p and t, for the change that has begun.
func (ws *workspace[T]) findAngles(top, bottom int) {
	ws.tileKernel(&anglesKernel, tile.Of(top, bottom, top, bottom))
}

// quads returns the marks of steepness for the quads of rows [top, bottom).
func (ws *workspace[T]) quads(top, bottom int) []bool {
	return ws.steep[top/tile.Quad : (bottom+tile.Quad-1)/tile.Quad]
}

// markSteepQuads follows findAngles for circular rotations. It gives cosines to the quads of
// rows [top, bottom) that need them.
func (ws *workspace[T]) markSteepQuads(top, bottom int) {
	for ; top < bottom; top += tile.Quad {
		end, steep := min(top+tile.Quad, bottom), false
		if !ws.isMild(top, end) {
			for k := top; k < end; k++ {
				ws.cosine[k] = 1 - ws.sine[k]*ws.half[k]
				if !ws.isMild(k, k+1) {
					ws.cosine[k] = num.Sqrt(min(ws.t[k], ws.t[k+1])) / num.Sqrt(max(ws.t[k], ws.t[k+1]))
					steep = true
				}
			}
		}
		ws.steep[top/tile.Quad] = steep
	}
}

// setGivens gives row k the circular rotation that takes (r, x) to (±length, 0) and keeps the
// sign of r. It is for rows whose t is out of range. The quad's mark must start out clear.
func (ws *workspace[T]) setGivens(k int, r, x T) (length T) {
	c, s, length := T(1), T(0), num.Abs(r)
	if x != 0 {
		c, s, length = num.Givens(r, x)
	}
	if c < 0 {
		c, s = -c, -s
	}
	ws.cosine[k], ws.sine[k], ws.half[k] = c, s, s/(1+c)
	if steepRatio*c*c < 1 {
		ws.steep[k/tile.Quad] = true
	}
	return length
}

// rotateDown applies circular rotations to the tile, from its first row to its last.
func (ws *workspace[T]) rotateDown(t tile.Tile) float64 {
	above, steep, below := ws.cutAtSteepQuad(t)
	flaw := ws.sweep(&shearDownKernel, above)
	if steep.Top < t.Bottom {
		flaw += ws.sweep(&givensDownKernel, steep)
		flaw += ws.rotateDown(below)
	}
	return flaw
}

// rotateUp applies circular rotations to the tile, from its last row to its first.
func (ws *workspace[T]) rotateUp(t tile.Tile) (flaw float64) {
	above, steep, below := ws.cutAtSteepQuad(t)
	if steep.Top < t.Bottom {
		flaw += ws.rotateUp(below)
		flaw += ws.sweep(&givensUpKernel, steep)
	}
	return flaw + ws.sweep(&shearUpKernel, above)
}

// cutAtSteepQuad cuts the tile at its first steep quad. If it has none, above is all of it.
func (ws *workspace[T]) cutAtSteepQuad(t tile.Tile) (above, steep, below tile.Tile) {
	top := t.Bottom
	if i := slices.Index(ws.quads(t.Top, t.Bottom), true); i >= 0 {
		top = t.Top + i*tile.Quad
	}
	bottom := min(top+tile.Quad, t.Bottom)
	return rowsOf(t, t.Top, top), rowsOf(t, top, bottom), rowsOf(t, bottom, t.Bottom)
}

// finish ends a change, given the sum of the flaws that its sweeps returned.
func (ws *workspace[T]) finish(flaw float64) error {
	if flaw == 0 {
		return nil
	}
	ws.MakeDiagonalPositive(ws.n)
	return ws.CheckResult(ws.n, flaw)
}

// runsUpwards reports whether the kernel takes the last row first.
func runsUpwards(kernel *native.Kernel) bool {
	return kernel == &shearUpKernel || kernel == &givensUpKernel
}
