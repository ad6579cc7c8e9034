// Package move changes the place of one variable in a factor.
//
// Reordering the variables of A = RᵀR reorders the columns of R, and rotations of its rows,
// which leave RᵀR alone, make it triangular again. Take a variable v that moves down past
// a and b. Its own row x is carried along, and is rotated with each row that it passes:
//
//	    v  a  b  c              a  b  v  c
//	x   *  *  *  *              *  *  *  *   a's row, rotated to clear x under a
//	       *  *  *      →          *  *  *   b's row, rotated to clear x under b
//	          *  *                    *  *   what is left of x
//	             *                       *
//
// Moving up is the reverse: each rotation clears v's column in the row that x passes. Either
// way a passed row ends one row away. Its columns between v's two places end one column away
// too. So each element is read once, and written once to its new place. The rows above both
// places only have their columns reordered, and the rows below them do not change.
//
// Finding each rotation from the last one's results would wait for a square root and a
// division in every row. But the rotations of a run of rows follow from one vector p:
//
//	t[0] = 1        t[k+1] = t[k] + p[k]²        tan θ[k] = p[k]/√t[k]
//
// Going down, p solves Rᵀp = x in those rows, as in a rank-one update. Going up, p is v's
// column over minus x's own element in that column, which the rotations multiply by √t.
package move

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A Purpose tells which parts of a move may be left out.
type Purpose int

// The purposes of a move.
const (
	Moving    Purpose = iota
	Deleting          // the variable goes last, and its column may be left with any values
	Inserting         // the variable comes from last, and the factor is known to be finite
)

// A move is the state of one variable on its way.
type move[T num.Float] struct {
	passArgs[T]
	n, from, to int
	own         T       // the carried row's element in the variable's column, which x lacks
	sum         float64 // not finite if an element that has been read or written is not
}

var moves tile.Pools

// moveInPasses is Move for any order, by passes.
func moveInPasses[T num.Float](r *tile.Matrix[T], n, from, to int, purpose Purpose) error {
	m := newMove(r, n, from, to)
	if purpose != Inserting {
		m.sum = r.Scan(0, min(from, to), n) + r.Scan(max(from, to)+1, n, n)
	}
	m.shiftAbove()
	return m.finish(from)
}

func newMove[T num.Float](r *tile.Matrix[T], n, from, to int) *move[T] {
	m := tile.Take[T, move[T]](&moves)
	if len(m.x) < n {
		m.x, m.rotations = tile.MakeAligned[T](n+n/4), make([]rotation[T], n+n/4)
	}
	m.Data, m.RowStep, m.ColStep = r.Data, r.RowStep, r.ColStep
	m.n, m.from, m.to, m.upward, m.sum = n, from, to, to < from, 0
	m.strip = stripWidth(r, n)
	return m
}

// finish carries the variable's row, which lies in row at, the rest of the way, and releases m.
func (m *move[T]) finish(at int) error {
	m.takeUp(at)
	if m.upward {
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
	copy(m.x[:first], m.Data[at:])
	for range last - first {
		copy(m.Data[at:at+first], m.Data[at+step:])
		at += step
	}
	copy(m.Data[at:at+first], m.x)
}

// beyond returns the parts of x that lie right of the diagonal when the carried row is row k.
// They are the columns before the variable's old one, and those after it.
func (m *move[T]) beyond(k int) [2][]T {
	last := max(k, m.from)
	return [...][]T{m.x[k:last], m.x[last+1 : m.n]}
}

// takeUp makes row k the carried row.
func (m *move[T]) takeUp(k int) {
	data, at, across := m.Data, m.Index(k, k), m.ColStep
	m.own = data[at]
	for _, part := range m.beyond(k) {
		for j := range part {
			at += across
			part[j] = data[at]
		}
	}
}

// putDown stores the carried row in its new place. Any NaN or overflow in the rows that it
// has passed shows in it.
func (m *move[T]) putDown() {
	data, at, across, sum := m.Data, m.Index(m.to, m.to), m.ColStep, m.own
	data[at] = m.own
	for _, part := range m.beyond(m.to) {
		for _, x := range part {
			at += across
			data[at] = x
			sum += x
		}
	}
	m.sum += float64(sum)
}
