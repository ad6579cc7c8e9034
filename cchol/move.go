package cchol

import (
	"math/cmplx"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Moving a variable reorders the columns of R, which spoils the triangle. Take the variable's
// own row out as the running row x, and let the rows that it passes close the gap. Here
// variable 0 goes to place 2, or variable 2 to place 0. The variable's column is in capitals:
//
//	   down             up
//	r  r  0  r      X  0  0  x
//	   r  0  r      Z  r  r  r
//	x  x  X  x      Z     r  r
//	         r               r
//
// Going down, the rows that were passed are triangular, and an update by x clears the
// elements of x that lie left of the diagonal. Going up, the variable's column has a spike Z
// below the diagonal. An upward sweep clears each element of the spike against X, and fills
// the zeros of x as it does so. Either way, x ends as the variable's new row.
//
// X, the running row's element in the variable's column, is called own below. It starts as
// the variable's pivot, and stays real and non-negative.

// move takes a finite factor. It narrows the workspace's view.
func (ws *workspace[F]) move(from, to int) error {
	if ws.hasPhases() {
		if err := ws.removePhases(); err != nil {
			return err
		}
	}
	switch {
	case from < to:
		return ws.moveDown(from, to)
	case from > to:
		return ws.moveUp(from, to)
	}
	return nil
}

func (ws *workspace[F]) moveDown(from, to int) error {
	ws.reorderAbove(from, to)
	ws.dropLeading(from)
	passed := to - from

	// Take out the variable's row, in the new order of the columns, and close the gap.
	ws.readRow(ws.w[:passed], 0, 1)
	ws.w[passed] = *ws.At(0, 0)
	ws.readRow(ws.w[passed+1:ws.n], 0, passed+1)
	ws.shift(tile.Of(1, passed+1, 1, passed+1), -1, -1)
	ws.shift(tile.Of(1, passed+1, passed+1, ws.n), -1, 0)
	for k := range passed {
		*ws.At(k, passed) = number[F]{}
	}

	ws.shrink = num.Headroom(ws.At(0, 0).re, num.Abs(ws.w[0].re)+num.Abs(ws.w[0].im))
	ws.rescale(0)
	sum := ws.sweepDown(passed)
	ws.unscale(passed)
	sum += ws.writeRow(ws.w[passed:ws.n], passed, passed)
	return ws.checkResult(sum)
}

func (ws *workspace[F]) moveUp(from, to int) error {
	ws.reorderAbove(from, to)
	ws.dropLeading(to)
	passed := from - to

	// Take out the spike and the variable's row, and open a gap at the top.
	spike, own := ws.v[:passed], ws.At(passed, passed).re
	for k := range spike {
		spike[k] = *ws.At(k, passed)
	}
	clear(ws.w[:passed])
	ws.readRow(ws.w[passed:ws.n-1], passed, passed+1)
	ws.shift(tile.Of(0, passed, 0, passed), 1, 1)
	ws.shift(tile.Of(0, passed, passed+1, ws.n), 1, 0)

	// The sweep sees the triangle without the variable's new row and column.
	whole := ws.matrix
	ws.dropLeading(1)
	own, sum := ws.clearSpike(spike, own)
	*whole.At(0, 0) = number[F]{re: own}
	sum += float64(own) + whole.writeRow(ws.w[:ws.n], 0, 1)
	return whole.checkResult(sum)
}

// clearSpike rotates the running row w up past the rows that the spike reaches. It returns
// the new own, and the sum of what it wrote.
//
// The kernels take as many quads of rows as they can. The quad that stops them, and a last
// one that is incomplete, are rotated a row at a time.
func (ws *workspace[F]) clearSpike(spike []number[F], own F) (newOwn F, sum float64) {
	ws.setMode(downdating, 0)
	for bottom := len(spike); bottom > 0; {
		top := bottom
		if bottom%tile.Quad == 0 {
			ws.shrink = num.Headroom(own, 0)
			top = ws.solveSpike(spike[:bottom], own)
		}
		if top < bottom {
			rows := tile.Of(top, bottom, top, ws.n)
			ws.rescale(bottom) // w[:bottom] is still zero.
			ws.tileKernel(&rotationsKernel, rows)
			sum += ws.sweepUp(rows)
			ws.unscale(top)
			own = num.RootOf[F](float64(ws.t[top] / ws.t[bottom])).Times(own)
		}
		bottom = max(0, top-1) &^ (tile.Quad - 1)
		for k := top - 1; k >= bottom; k-- {
			size, phase := polar(spike[k].wide())
			c, s, length := num.Givens(float64(own), size)
			sum += ws.rotateRow(k, k, c, times(-s, cmplx.Conj(phase)))
			own = F(length)
		}
	}
	return own, sum
}

// solveSpike finds p and t for the kernels, from the spike's last row upwards, and returns
// the top of the last whole quad that they may take.
//
// In the variable's column w starts as own·shrink and gains p·z from each element z of the
// spike. With p = conj(z)·shrink/own it is always t·own/shrink, and c·z + g·w is then 0.
//
// A steep row stops the kernels. It takes the place of a running row that is far lighter,
// whose digits would be lost in r + (c − 1)·r.
func (ws *workspace[F]) solveSpike(spike []number[F], own F) (top int) {
	flush, t := num.Negligible[F](), ws.shrink*ws.shrink
	for top = len(spike); top > 0; top-- {
		z := spike[top-1]
		re := F(z.re/own*ws.shrink) + flush - flush
		im := F(-z.im/own*ws.shrink) + flush - flush
		next := t + (re*re + im*im)
		if !(next <= 1 && next <= steepRatio*t) {
			break
		}
		ws.pRe[top-1], ws.pIm[top-1], ws.t[top-1] = re, im, next
		t = next
	}
	return tile.RoundUp(top, tile.Quad)
}

// reorderAbove moves the variable's column in the rows above both of its places.
func (ws *workspace[F]) reorderAbove(from, to int) {
	column := ws.v[:min(from, to)]
	for k := range column {
		column[k] = *ws.At(k, from)
	}
	if from < to {
		ws.shift(tile.Of(0, from, from+1, to+1), 0, -1)
	} else {
		ws.shift(tile.Of(0, to, to, from), 0, 1)
	}
	for k, element := range column {
		*ws.At(k, to) = element
	}
}

// shift copies the elements of a tile by the given numbers of rows and columns, which must
// not have opposite signs.
func (m *matrix[F]) shift(t tile.Tile, down, right int) {
	if t.Top == t.Bottom || t.Left == t.Right {
		return
	}
	distance, stride := m.Index(down, right), max(m.RowStep, m.ColStep)
	first, end := m.Runs(t)
	for count := range end - first {
		// Each run is copied before another lands on it.
		i := first + count
		if distance > 0 {
			i = end - 1 - count
		}
		run, start := m.Run(t, i)
		copy(m.Data[i*stride+start+distance:], run)
	}
}

// readRow fills x from row i of R, starting in column left.
func (m *matrix[F]) readRow(x []number[F], i, left int) {
	data, at := m.Data, m.Index(i, left)
	for j := range x {
		x[j] = data[at]
		at += m.ColStep
	}
}

// writeRow is the reverse of readRow, and returns the sum of x.
func (m *matrix[F]) writeRow(x []number[F], i, left int) float64 {
	var sum F
	data, at := m.Data, m.Index(i, left)
	for _, element := range x {
		data[at] = element
		sum += element.re + element.im
		at += m.ColStep
	}
	return float64(sum)
}
