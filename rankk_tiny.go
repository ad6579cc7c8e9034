package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A rank-k change of a tiny factor by few vectors, which go through the rank-one kernel
// in turn. These functions change nothing unless done, and leave refusals and bad input
// to the general code.

// mostInTurn is the most vectors that go this way.
const mostInTurn = 12

// fasterInTurn compares the two methods. Vectors of one sign share the slow pivots of
// a reflection, and those of a short quad are slower still.
func fasterInTurn(n, vectors, downdates int) bool {
	most := mostInTurn
	if n%tile.Quad == 0 {
		most = 8
	}
	if downdates == 0 || downdates == vectors {
		most /= 2
	}
	return vectors <= most
}

func (f *Factor[T]) tinyRankK(alpha, x []T, ldx int) (done bool, err error) {
	var downdates, first int
	for i, a := range alpha {
		if a < 0 {
			downdates, first = downdates+1, i
		}
	}
	switch {
	case !fasterInTurn(f.N, len(alpha), downdates):
		return false, nil
	case tile.Overlap(x, f.Data) || tile.Overlap(alpha, f.Data):
		return f.tinyRankKOfCopies(alpha, x, ldx)
	case downdates > 1:
		return f.inTurnWithBackup(alpha, x, ldx)
	}

	// A lone downdate goes first and needs no backup, since finite updates cannot fail.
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
func (f *Factor[T]) tinyRankKOfCopies(alpha, x []T, ldx int) (done bool, err error) {
	var weights [mostInTurn]T
	var copies [mostInTurn * tinyOrder]T
	copy(weights[:], alpha)
	for i := range alpha {
		copy(copies[i*f.N:], x[i*ldx:][:f.N])
	}
	return f.tinyRankK(weights[:len(alpha)], copies[:], f.N)
}

// inTurnWithBackup keeps it on the stack. A pooled one would cost as much as a vector.
func (f *Factor[T]) inTurnWithBackup(alpha, x []T, ldx int) (done bool, err error) {
	var saved [tinyOrder * (tinyOrder + 1) / 2]T
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	whole, rest := tile.Triangle(f.N), saved[:]
	for i := range f.N {
		piece, _ := m.Run(whole, i)
		rest = rest[copy(rest, piece):]
	}
	if applied, sum := f.inTurn(alpha, x, ldx, 0); applied == len(alpha) && num.IsFinite(sum) {
		return true, nil
	}
	rest = saved[:]
	for i := range f.N {
		piece, _ := m.Run(whole, i)
		rest = rest[copy(piece, rest):]
	}
	return false, nil
}

// inTurn goes round the vectors from the given one while their changes are ordinary, and
// returns the sum of what the kernel wrote. It fills in the kernel's arguments only once,
// which pays for the checks above.
func (f *Factor[T]) inTurn(alpha, x []T, ldx, i int) (applied int, sum float64) {
	var s tinyArgs[T]
	s.View(f.Data, f.Stride, f.Lower)
	s.setLimits()
	for ; applied < len(alpha) && alpha[i] != 0; applied++ {
		if s.x = x[i*ldx:][:f.N]; f.N == 2 || f.N == 3 {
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
		if i++; i == len(alpha) {
			i = 0
		}
	}
	return applied, sum
}
