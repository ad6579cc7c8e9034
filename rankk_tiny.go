package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A rank-k change of a tiny factor by few vectors, which go through the rank-one kernel of
// tiny.go one after another. These functions change nothing unless done, and leave refusals
// and bad input to package rankk.

// inTurnLimit is the most vectors that there is room for. mostInTurn says how many go this way.
const inTurnLimit = 12

// tinyRankK takes finite weights, of which the given number are negative.
func (f *Factor[T]) tinyRankK(alpha, x []T, ldx, downdates int) (done bool, err error) {
	switch {
	case tile.Overlap(x, f.Data) || tile.Overlap(alpha, f.Data):
		return f.tinyRankKOfCopies(alpha, x, ldx, downdates)
	case downdates > 1:
		return f.inTurnWithBackup(alpha, x, ldx), nil
	}

	// A lone downdate goes first, and needs no backup: if it is refused nothing has changed,
	// and finite updates cannot be refused. So only the vectors after the first are checked.
	first := 0
	for i, a := range alpha {
		if a < 0 {
			first = i
		}
	}
	var size T
	for i, a := range alpha {
		if i != first {
			var squares T
			for _, element := range x[i*ldx:][:f.N] {
				squares += element * element
			}
			size += a * squares
		}
	}
	if !num.IsFinite(size) {
		return false, nil
	}
	applied, sum := f.inTurn(alpha, x, ldx, first)
	for ; applied < len(alpha); applied++ {
		i := (first + applied) % len(alpha)
		if err := f.RankOne(alpha[i], x[i*ldx:][:f.N]); err != nil {
			return applied > 0, err
		}
	}
	if num.IsFinite(sum) {
		return true, nil
	}
	m := f.matrix()
	return true, m.CheckResult(f.N, sum)
}

// tinyRankKOfCopies is for arguments that lie in the factor, which the first vector would change.
func (f *Factor[T]) tinyRankKOfCopies(alpha, x []T, ldx, downdates int) (done bool, err error) {
	var weights [inTurnLimit]T
	var copies [inTurnLimit * tinyOrder]T
	copy(weights[:], alpha)
	for i := range alpha {
		copy(copies[i*f.N:], x[i*ldx:][:f.N])
	}
	return f.tinyRankK(weights[:len(alpha)], copies[:], f.N, downdates)
}

// inTurnWithBackup applies the vectors in their order, and restores the factor unless the
// kernel takes them all. The backup is on the stack, since a pooled one would cost as much
// as applying a vector.
func (f *Factor[T]) inTurnWithBackup(alpha, x []T, ldx int) (done bool) {
	var saved [tinyOrder * (tinyOrder + 1) / 2]T
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	whole, rest := tile.Triangle(f.N), saved[:]
	for i := range f.N {
		piece, _ := m.Run(whole, i)
		rest = rest[copy(rest, piece):]
	}
	if applied, sum := f.inTurn(alpha, x, ldx, 0); applied == len(alpha) && num.IsFinite(sum) {
		return true
	}
	rest = saved[:]
	for i := range f.N {
		piece, _ := m.Run(whole, i)
		rest = rest[copy(piece, rest):]
	}
	return false
}

// inTurn goes round the vectors from vector i until the kernel declines one, and returns the
// sum of what the kernel wrote. It fills in the kernel's arguments only once, which saves
// about as much time as its callers' checks take.
func (f *Factor[T]) inTurn(alpha, x []T, ldx, i int) (applied int, sum float64) {
	var s tinyArgs[T]
	s.View(f.Data, f.Stride, f.Lower)
	s.setLimits()
	for ; applied < len(alpha) && alpha[i] != 0; applied++ {
		s.x = x[i*ldx:][:f.N]
		if f.N == 2 || f.N == 3 {
			if !f.unrolledRankOne(alpha[i], s.x) {
				break
			}
		} else {
			s.setWeight(num.WeightOf(alpha[i]), alpha[i] < 0)
			written := s.run(alpha[i] < 0)
			if !(s.scalars[marginSlot] > 0) {
				break
			}
			sum += written
		}
		i++
		if i == len(alpha) {
			i = 0
		}
	}
	return applied, sum
}
