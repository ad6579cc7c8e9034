package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// Update changes each factor of A into that of A + xxᵀ. A factor may be singular, or zero.
func (b *Factors[T]) Update(x []T, ok []bool) error { return b.rankOne(updating, nil, x, ok) }

// Downdate changes each factor of A into that of A − xxᵀ. One whose result would not
// be positive definite is refused with [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Downdate(x []T, ok []bool) error { return b.rankOne(downdating, nil, x, ok) }

// RankOne changes each factor of A into that of A + alpha·xxᵀ. The signs may differ.
// A zero alpha leaves its factor alone, though its x must still be finite.
func (b *Factors[T]) RankOne(alpha, x []T, ok []bool) error {
	if err := b.checkLength("alpha", len(alpha), 1); err != nil {
		return err
	}
	return b.rankOne(0, alpha, x, ok)
}

// rankOne takes the weights from alpha, or gives all the factors sign if that is not zero.
func (b *Factors[T]) rankOne(sign int, alpha, x []T, ok []bool) error {
	n := b.n
	if err := b.checkCall("x", len(x), n, ok); err != nil {
		return err
	}
	if n == 0 && sign != 0 {
		acceptAll(ok)
		return nil
	}
	ws := b.begin(ok, needs{x: n, p: n, terms: termCount * n, spare: triangle(n) + n + 1})
	if sign != 0 && b.width > 1 {
		ws.shareSign(sign)
	}
	weight := func(i int) T {
		if sign == 0 {
			return alpha[i]
		}
		return T(-sign)
	}
	alone := func(i int) { ws.copyBack(ok, i, ws.copyOut(i).RankOne(weight(i), x[i*n:][:n])) }
	for ws.nextChunk(alone) {
		ws.gather(x, n)
		if sign == 0 {
			ws.takeScalars(alpha)
			ws.compute(&weighKernel)
		}
		if sum := ws.compute(&verdictKernel); num.IsFinite(sum) {
			ws.compute(&rotateKernel)
		} else {
			ws.finishOddChunk(ok, weight, alone)
		}
	}
	return ws.finish()
}

// finishOddChunk completes a rank-one change in a chunk that has odd lanes. Odd updates are
// routine, since every factor that starts from zero makes n of them, so they stay on the
// lanes: they are made by Givens rotations in a copy of the chunk.
func (ws *workspace[T]) finishOddChunk(ok []bool, weight func(i int) T, alone func(i int)) {
	var triangles, givensCheck []T
	byGivens := func(i int) bool { return weight(i) > 0 && num.IsFinite(givensCheck[i-ws.first]) }
	taken := 0
	for l, check := range ws.check[:ws.end-ws.first] {
		if num.IsFinite(check) {
			continue
		}
		i := ws.first + l
		if triangles == nil && weight(i) > 0 {
			triangles, givensCheck = ws.updateCopy()
		}
		if byGivens(i) {
			taken++
			continue
		}
		// A refusal is routine too, so a clear one is spared the copy.
		squares := ws.withdraw(i, weight(i))
		if weight(i) < 0 && squares > 1+num.Doubtful[T]() && num.IsFinite(squares) {
			ws.settle(ok, i, chol.ErrNotPositiveDefinite)
		} else {
			alone(i)
		}
	}
	if taken == ws.end-ws.first {
		copy(ws.r, triangles)
		return
	}

	// This leaves nonsense in the lanes that went by Givens rotations, which is then replaced.
	ws.compute(&rotateKernel)
	size := triangle(ws.b.n)
	for i := ws.first; taken > 0; i++ {
		if !num.IsFinite(ws.check[i-ws.first]) && byGivens(i) {
			ws.b.factor(i).copyFrom(ws.lane(triangles, size, i), size)
			taken--
		}
	}
}

// updateCopy rotates x into a copy of the chunk's factors, a row at a time. It returns the
// copy, and a check that is finite in the lanes where that is.
func (ws *workspace[T]) updateCopy() (triangles, check []T) {
	n, width := ws.b.n, packWidth[T]()
	lanes := ws.packs * width
	triangles, rest := ws.spare[:len(ws.r)], ws.spare[len(ws.r):]
	vectors, check := rest[:lanes*n], rest[lanes*n:][:lanes]
	copy(triangles, ws.r)
	copy(vectors, ws.x)
	clear(check)

	var rows givensArgs[T]
	rows.upperStep, rows.lowerStep, rows.check = triangle(n)*width, n*width, check
	for k := range n {
		rows.upper, rows.lower = triangles[place(n, k, k)*width:], vectors[k*width:]
		rows.rotate(ws.packs, n-k)
	}
	return triangles, check
}

// withdraw gives factor i a rotation of +0, which leaves it alone, and returns pᵀp as it was.
func (ws *workspace[T]) withdraw(i int, weight T) (squares T) {
	n := ws.b.n
	x, p, terms := ws.lane(ws.x, n, i), ws.lane(ws.p, n, i), ws.lane(ws.terms, n*termCount, i)
	zero := T(0)
	if weight > 0 {
		zero = -zero // Times the sign, it must be +0.
	}
	for k := range n {
		squares += *p.at(k) * *p.at(k)
		*x.at(k), *p.at(k) = 0, zero
		*terms.at(k*termCount + nextTerm), *terms.at(k*termCount + rootTerm), *terms.at(k*termCount + divisorTerm) = 1, 1, 2
	}
	return squares
}
