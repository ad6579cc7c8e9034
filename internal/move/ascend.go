package move

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// ascend carries x up past the rows above bottom. It takes them in runs, each of which ends
// at a steep rotation or at the variable's new place.
func (m *move[T]) ascend(bottom int) {
	down, downAndRight := m.RowStep, m.RowStep+m.ColStep
	clear(m.x[m.to:bottom])
	for bottom > m.to {
		top := m.findAscent(bottom)
		m.pass(tile.Of(top, bottom, m.from+1, m.n), down)
		m.pass(tile.Of(top, bottom, top, m.from), downAndRight)

		bottom = top - 1
		if steep := bottom; steep >= m.to {
			beside := *m.At(steep, m.from)
			rotation := steepRotationBy(-beside, m.own)
			m.passSteeply(rotation, steep, steep, m.from, downAndRight)
			m.passSteeply(rotation, steep, m.from+1, m.n, down)
			_, m.own = rotation.apply(beside, m.own)
		}
	}
}

// findAscent finds the rotations of the rows above bottom, as far as the first steep one, and
// applies them to own. It returns the last row that has a rotation.
func (m *move[T]) findAscent(bottom int) (top int) {
	column, rotations, down, own := m.Data[m.from*m.ColStep:], m.rotations, m.RowStep, m.own
	inverse, tiny := -1/own, leastRatio[T]()
	// excess is t − 1, which unlike t keeps the digits of a small p².
	excess, root := T(0), T(1)
	for top = bottom; top > m.to; top-- {
		p := ratio(column[(top-1)*down], inverse, tiny)
		next := excess + p*p
		if !(1+next < mostGrowth*(1+excess)) {
			break
		}
		nextRoot := num.Sqrt(1 + next)
		rotations[top-1] = rotationBy(p, root, nextRoot)
		excess, root = next, nextRoot
	}
	m.own = own + own*num.RootExcess(excess)
	return top
}
