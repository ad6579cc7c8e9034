package chol

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The algorithms as the textbooks have them, which find each angle from a pivot and the
// running vector. They take over where the solve kernel would lose range, lose accuracy or
// misjudge a singular result.

// readRow returns R(k, left:), gathered if the factor is lower.
func (ws *workspace[T]) readRow(k, left int) []T {
	if left == ws.n {
		return nil
	}
	data := ws.Data[ws.Index(k, left):]
	if !ws.IsLower() {
		return data[:ws.n-left]
	}
	row := ws.row[left:ws.n]
	for j := range row {
		row[j] = data[j*ws.ColStep]
	}
	return row
}

// solveRow is one step of the forward solve, with a true division.
func (ws *workspace[T]) solveRow(k int) {
	ws.p[k] = ws.w[k] / *ws.At(k, k)
	rowKernel(&rotateKernel, ws.readRow(k, k+1), ws.spare, ws.w[k+1:], 1, ws.p[k])
}

// solveByDivision is Algorithm A's first stage on the vector in w. It finds p and t, or refuses.
func (ws *workspace[T]) solveByDivision() error {
	t := 1.0
	for k := range ws.n {
		ws.solveRow(k)
		p := float64(ws.p[k])
		next := math.FMA(-p, p, t)
		pivot := T(math.Sqrt(next/t)) * *ws.At(k, k)
		if !(T(next) >= num.LeastNormal[T]() && num.Abs(pivot) > 0) {
			return ws.Refusal(ws.n, next)
		}
		t = next
		ws.t[k+1] = T(t)
	}
	return nil
}

// updateWithoutSolve updates a tile that starts on the diagonal, whatever its pivots.
func (ws *workspace[T]) updateWithoutSolve(t tile.Tile) (flaw float64) {
	clear(ws.quads(t.Top, t.Bottom))
	for top := t.Top; top < t.Bottom; top += tile.Quad {
		bottom := min(top+tile.Quad, t.Bottom)

		// Follow a copy of x through the quad's diagonal block, to learn the angles.
		x := ws.spare[:bottom]
		copy(x[top:], ws.w[top:])
		for k := top; k < bottom; k++ {
			ws.setGivens(k, *ws.At(k, k), x[k])
			for j := k + 1; j < bottom; j++ {
				x[j] = ws.cosine[k]*x[j] - ws.sine[k]**ws.At(k, j)
			}
		}
		flaw += ws.rotateDown(tile.Of(top, bottom, top, t.Bottom))
	}
	return flaw + ws.rotateDown(tile.Of(t.Top, t.Bottom, t.Bottom, t.Right))
}

// hyperbolicPivot is equations 9, 10 and 14, with u of the sign of r. It reports whether u is
// usable. A power of two keeps the product in range without changing its rounding.
func hyperbolicPivot[T Float](r, x T) (c, s, u T, ok bool) {
	fraction, exponent := math.Frexp(float64(r))
	r, x = T(fraction), T(math.Ldexp(float64(x), -exponent))
	root := T(math.Copysign(float64(num.Sqrt((r-x)*(r+x))), fraction))
	c, s, u = root/r, x/r, T(math.Ldexp(float64(root), exponent))
	return c, s, u, c > 0 && num.Abs(u) > 0
}

// downdateMixed is Algorithm C as the paper has it, for rows [top, bottom) and the vector in w.
// It returns the row that it reached, which starts a quad. The value is the flaw of the rows
// if that row is bottom, and otherwise one for [tile.Matrix.Refusal].
func (ws *workspace[T]) downdateMixed(top, bottom int) (reached int, value float64) {
	for reached = top; reached < bottom; {
		end := min(reached+tile.Quad, bottom)
		flaw, ok := ws.downdateMixedBlock(reached, end)
		value += flaw
		if !ok {
			break
		}
		ws.sweep(&mixedKernel, tile.Of(reached, end, end, bottom))
		reached = end
	}
	ws.sweep(&mixedKernel, tile.Of(top, reached, bottom, ws.n))
	return reached, value
}

// downdateMixedBlock downdates one quad's diagonal block and keeps its angles, or changes nothing.
// Go writes the block itself, because a steep row enlarges any difference between the
// elements that the angles came from and those that a kernel would store.
func (ws *workspace[T]) downdateMixedBlock(top, bottom int) (value float64, ok bool) {
	var u [tile.Quad][tile.Quad]T
	var x [tile.Quad]T
	size := copy(x[:], ws.w[top:bottom])
	for i := range size {
		r := *ws.At(top+i, top+i)
		c, s, pivot, ok := hyperbolicPivot(r, x[i])
		if !ok {
			return float64(r) + float64(x[i]), false
		}
		ws.cosine[top+i], ws.sine[top+i], u[i][i] = c, s, pivot
		value += float64(min(pivot, 0))
		for j := i + 1; j < size; j++ {
			u[i][j] = (*ws.At(top+i, top+j) - s*x[j]) / c
			x[j] = c*x[j] - s*u[i][j]
		}
	}
	for i := range size {
		for j := i; j < size; j++ {
			*ws.At(top+i, top+j) = u[i][j]
		}
	}
	ws.steep[top/tile.Quad] = true
	return value, true
}

// rowsOfB is Algorithm B on the vector in w. If discard is not nil, the new rows go there and
// the factor is only read. It returns the row that it reached. The value is the sum of what it
// wrote if that row is n, and otherwise one for [tile.Matrix.Refusal].
func (ws *workspace[T]) rowsOfB(discard []T) (reached int, value float64) {
	for k := range ws.n {
		diagonal := ws.At(k, k)
		c, s, u, ok := hyperbolicPivot(*diagonal, ws.w[k])
		if !ok {
			return k, float64(*diagonal) + float64(ws.w[k])
		}
		row := ws.readRow(k, k+1)
		if discard != nil {
			rowKernel(&rowBKernel, row, discard, ws.w[k+1:], c, s)
			continue
		}
		*diagonal = u
		value += float64(u) + rowKernel(&rowBKernel, row, row, ws.w[k+1:], c, s)
		if ws.IsLower() {
			for j, element := range row {
				*ws.At(k, k+1+j) = element
			}
		}
	}
	return ws.n, value
}
