// Package move changes the place of one variable in a factor.
package move

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A variable moves by carrying its row of R past the others. Each row that it passes
// is rotated with it, and stored one place along the diagonal, in a single pass.
// docs/algorithms.md has the formulas.

const (
	// mostExcess bounds t − 1. It keeps w in range and every cosine above 1/4.
	mostExcess = 15

	// moveRows is the order of the triangles on the diagonal, which have no kernel.
	moveRows = 8
)

// A move is the state of one variable on its way. The columns of w have their old indices.
type move[T num.Float] struct {
	passArgs[T]
	n, from, to int
	excess      T       // t − 1, where w is √t times the carried row
	own         T       // what the carried row had in the variable's column when t was 1
	sum         float64 // of all that is read or written
}

var moves tile.Pools

func moveInBlocks[T num.Float](r *tile.Matrix[T], n, from, to int, purpose Purpose) error {
	m := newMove(r, n, from, to)
	if purpose != Inserting {
		m.sum = r.Scan(0, min(from, to), n) + r.Scan(max(from, to)+1, n, n)
	}
	m.shiftAbove()
	return m.finish(from)
}

func newMove[T num.Float](r *tile.Matrix[T], n, from, to int) *move[T] {
	m := tile.Take[T, move[T]](&moves)
	if len(m.w) < n {
		m.w, m.turns = tile.MakeAligned[T](n+n/4), make([]turn[T], n+n/4)
	}
	m.Data, m.RowStep, m.ColStep = r.Data, r.RowStep, r.ColStep
	m.n, m.from, m.to, m.upward, m.sum = n, from, to, to < from, 0
	return m
}

// finish carries the variable's row, which lies in row at, the rest of the way.
func (m *move[T]) finish(at int) error {
	if m.takeUp(at); m.upward {
		m.ascend(at)
	} else {
		m.descend(at + 1)
	}
	m.putDown()
	m.MakeDiagonalPositive(m.n)
	err := m.CheckResult(m.n, m.sum)
	m.Data = nil
	tile.Give[T](&moves, m)
	return err
}

// shiftAbove reorders the columns of the rows above both places.
func (m *move[T]) shiftAbove() {
	first, last := min(m.from, m.to), max(m.from, m.to)
	if first == 0 || first == last {
		return
	}
	if !m.IsLower() {
		for i := range first {
			row := m.Data[i*m.RowStep:]
			moved := row[m.from]
			if m.upward {
				copy(row[first+1:last+1], row[first:])
			} else {
				copy(row[first:last], row[first+1:])
			}
			row[m.to] = moved
		}
		return
	}
	at, step := m.from*m.ColStep, m.ColStep
	if m.upward {
		step = -step
	}
	copy(m.w[:first], m.Data[at:])
	for range last - first {
		copy(m.Data[at:at+first], m.Data[at+step:])
		at += step
	}
	copy(m.Data[at:at+first], m.w)
}

// beyond returns the parts of w that lie right of the diagonal when it is row k.
func (m *move[T]) beyond(k int) [2][]T {
	last := max(k, m.from)
	return [...][]T{m.w[k:last], m.w[last+1 : m.n]}
}

func (m *move[T]) takeUp(k int) {
	data, at := m.Data, m.Index(k, k)
	m.own, m.excess = data[at], 0
	for _, part := range m.beyond(k) {
		for j := range part {
			at += m.ColStep
			part[j] = data[at]
		}
	}
}

func (m *move[T]) putDown() {
	data, at, sum := m.Data, m.Index(m.to, m.to), m.own
	data[at] = m.own
	for _, part := range m.beyond(m.to) {
		for _, x := range part {
			at += m.ColStep
			data[at] = x
			sum += x
		}
	}
	m.sum += float64(sum)
}

// descend passes the rows from k down.
func (m *move[T]) descend(k int) {
	for end := m.to + 1; k < end; k++ {
		reached := m.descendFrom(k, end)
		m.pass(tile.Of(k, reached, end, m.n), -m.RowStep)
		for ; k < reached; k++ {
			*m.At(k-1, m.to) = m.turns[k].g * m.own
		}
		m.w[k-1] = m.own
		m.unscale(k - 1)
		if m.own = m.w[k-1]; k < end {
			turn := steepTurnBy(m.w[k], *m.At(k, k))
			m.passSteeply(turn, k, k, end, -m.RowStep-m.ColStep)
			m.passSteeply(turn, k, end, m.n, -m.RowStep)
			*m.At(k-1, m.to), m.own = turn.apply(0, m.own)
		}
	}
}

// descendFrom passes the rows from start in the columns before end, until t would
// grow too large, and returns the row that it reached. It goes along the storage.
func (m *move[T]) descendFrom(start, end int) (reached int) {
	shift := -m.RowStep - m.ColStep
	for top := start; top < end; top += moveRows {
		bottom := min(top+moveRows, end)
		if m.IsLower() {
			m.pass(tile.Of(start, top, top, bottom), shift)
		}
		reached = m.descendTriangle(top, bottom)
		if !m.IsLower() {
			m.pass(tile.Of(top, reached, bottom, end), shift)
		} else if reached < bottom {
			m.pass(tile.Of(start, reached, bottom, end), shift)
		}
		if reached < bottom {
			return reached
		}
	}
	return end
}

func (m *move[T]) descendTriangle(top, bottom int) (reached int) {
	data, w, across, diagonal := m.Data, m.w[:bottom], m.ColStep, m.RowStep+m.ColStep
	excess, sum, k := m.excess, T(0), top
	for corner := top * diagonal; k < bottom; k, corner = k+1, corner+diagonal {
		p := ratio(w[k], data[corner])
		if !(excess+p*p < mostExcess) {
			break
		}
		turn := turnBy(p, 1+excess)
		m.turns[k], excess = turn, excess+p*p
		for j, at := k, corner; j < len(w); j, at = j+1, at+across {
			var u T
			u, w[j] = turn.apply(data[at], w[j])
			data[at-diagonal] = u
			sum += u
		}
	}
	m.excess, m.sum = excess, m.sum+float64(sum)
	return k
}

// ascend passes the rows above bottom.
func (m *move[T]) ascend(bottom int) {
	clear(m.w[m.to:bottom])
	for m.w[m.from] = 0; bottom > m.to; bottom-- {
		top := m.findTurns(bottom)
		m.pass(tile.Of(top, bottom, m.from+1, m.n), m.RowStep)
		m.ascendFrom(top, bottom)
		m.own += m.own * num.RootExcess(m.excess)
		if m.unscale(top); top > m.to {
			beside := *m.At(top-1, m.from)
			turn := steepTurnBy(-beside, m.own)
			m.passSteeply(turn, top-1, top-1, m.from, m.RowStep+m.ColStep)
			m.passSteeply(turn, top-1, m.from+1, m.n, m.RowStep)
			_, m.own = turn.apply(beside, m.own)
		}
		bottom = top
	}
}

// findTurns goes up the variable's column until t would grow too large, and returns
// the last row that it passed.
func (m *move[T]) findTurns(bottom int) (top int) {
	column, excess := m.Data[m.from*m.ColStep:], m.excess
	for top = bottom; top > m.to; top-- {
		p := ratio(column[(top-1)*m.RowStep], -m.own)
		if !(excess+p*p < mostExcess) {
			break
		}
		m.turns[top-1], excess = turnBy(p, 1+excess), excess+p*p
	}
	m.excess = excess
	return top
}

// ascendFrom passes rows [end, start) in the columns before the variable's, along the storage.
func (m *move[T]) ascendFrom(end, start int) {
	shift := m.RowStep + m.ColStep
	if m.IsLower() {
		m.pass(tile.Of(end, start, start, m.from), shift)
	}
	for bottom := start; bottom > end; bottom -= moveRows {
		top := max(bottom-moveRows, end)
		if !m.IsLower() {
			m.pass(tile.Of(top, bottom, bottom, m.from), shift)
		}
		m.sum += m.passGeneric(tile.Of(top, bottom, top, bottom), shift)
		if m.IsLower() {
			m.pass(tile.Of(end, top, top, bottom), shift)
		}
	}
}

// unscale takes t back to 1 in w[left:]. Near 1, 1/√t would be rounded with a bias,
// so there only its small part is found.
func (m *move[T]) unscale(left int) {
	t := 1 + m.excess
	keep, loss := T(1), m.excess/(t+num.Sqrt(t))
	if m.excess > 1 {
		keep, loss = 1/num.Sqrt(t), 0
	}
	w := m.w[left:m.n]
	for j, x := range w {
		w[j] = x*keep - x*loss
	}
	m.excess = 0
}
