package move

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// descend carries x down past the rows from k on. It takes them in runs, each of which ends
// at a steep rotation or at the variable's new place.
func (m *move[T]) descend(k int) {
	up, upAndLeft := -m.RowStep, -m.RowStep-m.ColStep
	first, end := k, m.to+1
	for k < end {
		steep := m.descendRun(k, end)
		m.pass(tile.Of(k, steep, end, m.n), up)
		m.fillColumn(k, steep)

		k = steep
		if k < end {
			rotation := steepRotationBy(m.x[k], *m.At(k, k))
			m.passSteeply(rotation, k, k, end, upAndLeft)
			m.passSteeply(rotation, k, end, m.n, up)
			*m.At(k-1, m.to), m.own = rotation.apply(0, m.own)
			k++
		}
	}
	// These elements of x are now zero but for rounding, unless their columns were not finite.
	var sum T
	for _, x := range m.x[first:end] {
		sum += x
	}
	m.sum += float64(sum)
}

// descendRun passes the rows from start on, in the columns before end, and returns the
// first steep row, or end. A lower factor is taken a strip of columns at a time, which goes
// along its storage. An upper one is a single strip.
func (m *move[T]) descendRun(start, end int) (steep int) {
	upAndLeft, width := -m.RowStep-m.ColStep, m.strip
	for left := start; left < end; left += width {
		right := min(left+width, end)
		m.pass(tile.Of(start, left, left, right), upAndLeft)
		for top := left; top < right; top += solveRows {
			bottom := min(top+solveRows, right)
			steep = m.findDescent(top, bottom)
			m.pass(tile.Of(top, steep, top, right), upAndLeft)
			if steep < bottom {
				m.pass(tile.Of(start, steep, right, end), upAndLeft)
				return steep
			}
		}
	}
	return end
}

// findDescent finds the rotations of rows [top, bottom), which x has just reached, by solving
// Rᵀp = x in them. It returns the first steep row, or bottom.
func (m *move[T]) findDescent(top, bottom int) (steep int) {
	var room [solveRows]T
	w, rotations := room[:bottom-top], m.rotations[top:bottom]
	copy(w, m.x[top:])
	data, across, corner := m.Data, m.ColStep, m.Index(top, top)
	t, root, tiny := T(1), T(1), leastRatio[T]()
	for k := range w {
		p := ratio(w[k], 1/data[corner], tiny)
		next := t + p*p
		if !(next < mostGrowth*t) {
			return top + k
		}
		for j, at := k+1, corner+across; j < len(w); j, at = j+1, at+across {
			w[j] -= p * data[at]
		}
		nextRoot := num.Sqrt(next)
		rotations[k] = rotationBy(p, root, nextRoot)
		t, root, corner = next, nextRoot, corner+m.RowStep+across
	}
	return bottom
}

// fillColumn rotates rows [top, bottom) with x in the variable's column, where they had zeros.
// So each gains sin θ times own, and own loses the share 1 − cos θ = sin θ·tan(θ/2).
func (m *move[T]) fillColumn(top, bottom int) {
	data, at, down := m.Data, m.Index(top-1, m.to), m.RowStep
	// The shares are gathered in lost, since one by one they may be too small to change own.
	own, lost := m.own, T(0)
	for _, rotation := range m.rotations[top:bottom] {
		data[at] = rotation.sine * (own - own*lost)
		at += down
		share := rotation.sine * rotation.halfTangent
		lost = (lost + share) - share*lost
		if lost > 0.25 {
			own, lost = own-own*lost, 0
		}
	}
	m.own = own - own*lost
}
