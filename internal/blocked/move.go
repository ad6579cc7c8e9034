package blocked

import (
	"github.com/chol/chol/internal/fault"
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

	// stackOrder is the largest order at which clearing the stack is cheaper than a pool.
	stackOrder = 8
)

// A move is the state of one variable on its way. Rows and columns have their old indices.
type move[T num.Float] struct {
	passArgs[T]
	n, from, to int
	excess      T       // t − 1, where w is √t times the carried row
	own         T       // what the carried row had in the variable's column when t was 1
	sum         float64 // of all that is written
}

type moveMemory[T num.Float] struct {
	w     []T
	turns []turn[T]
}

var moveMemories tile.Pools

// Move makes variable from of the triangle of order n into variable to, and reports
// whether the rows between the two places, inclusive, came out finite.
func Move[T num.Float](r *tile.Matrix[T], n, from, to int) error {
	var m move[T]
	m.Data, m.RowStep, m.ColStep = r.Data, r.RowStep, r.ColStep
	m.n, m.from, m.to, m.upward = n, from, to, to < from
	if n <= stackOrder {
		var w [stackOrder]T
		var turns [stackOrder]turn[T]
		m.w, m.turns = w[:n], turns[:n]
		return m.run()
	}
	memory := tile.Take[T, moveMemory[T]](&moveMemories)
	if len(memory.w) < n {
		memory.w, memory.turns = tile.MakeAligned[T](n+n/4), make([]turn[T], n+n/4)
	}
	m.w, m.turns = memory.w[:n], memory.turns[:n]
	err := m.run()
	tile.Give[T](&moveMemories, memory)
	return err
}

func (m *move[T]) run() error {
	m.shiftAbove()
	data, w, at, across := m.Data, m.w, m.Index(m.from, m.from), m.ColStep
	m.own = data[at]
	m.sum = float64(m.own)
	for j := m.from + 1; j < len(w); j++ {
		at += across
		w[j] = data[at]
	}
	if m.from < m.to && !m.descend() || m.from > m.to && !m.ascend() {
		return fault.ErrNotFinite
	}
	m.MakeDiagonalPositive(m.n)
	return m.CheckResult(m.n, m.sum)
}

// shiftAbove reorders the columns of the rows that are not rotated.
func (m *move[T]) shiftAbove() {
	first, last := min(m.from, m.to), max(m.from, m.to)
	if first == 0 || first == last {
		return
	}
	if !m.IsLower() {
		for i := range first {
			row := m.Data[i*m.RowStep:]
			moved := row[m.from]
			if m.from < m.to {
				copy(row[first:last], row[first+1:])
			} else {
				copy(row[first+1:last+1], row[first:])
			}
			row[m.to] = moved
		}
		return
	}
	step := m.ColStep
	if m.from > m.to {
		step = -step
	}
	at := m.from * m.ColStep
	copy(m.w[:first], m.Data[at:])
	for range last - first {
		copy(m.Data[at:at+first], m.Data[at+step:])
		at += step
	}
	copy(m.Data[at:at+first], m.w)
}

// descend carries the row down. It gives up at a pivot that is not finite.
func (m *move[T]) descend() bool {
	var beside T // what row k has in the variable's column
	for k, end := m.from+1, m.to+1; ; {
		reached := m.descendFrom(k, end)
		m.pass(tile.Of(k, reached, end, m.n), -m.RowStep)
		for ; k < reached; k++ {
			*m.At(k-1, m.to), m.own = m.turns[k].apply(beside, m.own)
			beside = 0
		}
		keep, change := m.unscaling()
		if m.own = m.own*keep + m.own*change; k == end {
			m.settle(keep, change)
			return true
		}
		if !m.restart(k, keep, change, *m.At(k, k), m.w[k]) {
			return false
		}
		if num.Abs(m.w[k]) > num.Abs(*m.At(k, k)) {
			m.exchange(k)
			beside, m.own = m.own, beside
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
		if !(excess+p*p <= mostExcess) {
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

// ascend carries the row up. It gives up at a pivot that is not finite.
func (m *move[T]) ascend() bool {
	clear(m.w[m.to : m.from+1])
	for bottom := m.from; ; {
		top := m.findTurns(bottom)
		m.pass(tile.Of(top, bottom, m.from+1, m.n), m.RowStep)
		m.ascendFrom(top, bottom)
		keep, change := m.unscaling()
		if m.own += m.own * num.RootExcess(m.excess); top == m.to {
			m.settle(keep, change)
			return true
		}
		bottom = top
		beside := m.At(top-1, m.from)
		if !m.restart(top, keep, change, *beside, m.own) {
			return false
		}
		if num.Abs(*beside) > num.Abs(m.own) {
			own := m.own
			m.exchange(top - 1)
			m.own, m.w[m.from], *beside = m.w[m.from], 0, own
		}
	}
}

// findTurns goes up the variable's column until t would grow too large, and returns
// the last row that it passed.
func (m *move[T]) findTurns(bottom int) (top int) {
	column, excess := m.Data[m.from*m.ColStep:], m.excess
	for top = bottom; top > m.to; top-- {
		p := ratio(column[(top-1)*m.RowStep], -m.own)
		if !(excess+p*p <= mostExcess) {
			break
		}
		m.turns[top-1], excess = turnBy(p, 1+excess), excess+p*p
	}
	m.excess = excess
	return top
}

// ascendFrom passes the rows in the columns before the variable's, along the storage.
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

// unscaling returns 1/√t as a sum. Near 1 it would be rounded with a bias, so there
// the terms are 1 and the rest.
func (m *move[T]) unscaling() (keep, change T) {
	t := 1 + m.excess
	if t > 2 {
		return 1 / num.Sqrt(t), 0
	}
	return 1, -m.excess / (t + num.Sqrt(t))
}

// restart takes t back to 1, and reports whether the next two pivots are finite.
func (m *move[T]) restart(left int, keep, change, a, b T) bool {
	for j, x := range m.w[left:] {
		m.w[left+j] = x*keep + x*change
	}
	m.excess = 0
	return num.IsFinite(a) && num.IsFinite(b)
}

// exchange swaps the carried row with row k, so that the turn that follows is small.
func (m *move[T]) exchange(k int) {
	for j := k; j < m.n; j++ {
		r := m.At(k, j)
		*r, m.w[j] = m.w[j], *r
	}
}

// settle puts the carried row in its place.
func (m *move[T]) settle(keep, change T) {
	data, at, sum := m.Data, m.Index(m.to, m.to), m.own
	data[at] = m.own
	for _, piece := range [...][]T{m.w[m.to:max(m.to, m.from)], m.w[max(m.to, m.from)+1:]} {
		for _, x := range piece {
			at += m.ColStep
			x = x*keep + x*change
			data[at] = x
			sum += x
		}
	}
	m.sum += float64(sum)
}
