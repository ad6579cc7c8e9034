package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// A rank-one change takes sign·xxᵀ from A, and makes two passes over each factor.
//
// The first pass only reads. It solves Rᵀp = x, and sums t[0] = 1, t[k+1] = t[k] − sign·p[k]².
// A downdate exists exactly when t[n] > 0, so this pass gives the verdict: whether the change
// may go ahead.
//
// The second pass applies the rotations, which all follow from p and t. Let w be what the solve
// has left of x when it reaches row k. The textbook's running vector is then w/√t[k], and the
// pivot is multiplied by c = √(t[k+1]/t[k]). With ρ = √(t[k]·t[k+1]), each element r of the row
// becomes u:
//
//	update:    u = r/c + (p/ρ)·w,  and then w −= p·r
//	downdate:  w −= p·r,  and then u = c·r − (p/ρ)·w
//
// The downdate reads the new w. That is the mixed form which makes Algorithm C stable, in the
// paper that docs/algorithms.md follows. A c near 1 would be rounded the same way call after
// call, so the kernels do not multiply by it. Both lines are
//
//	u = r − g·(w + q·r)        g = sign·p/ρ        q = sign·p·ρ/(ρ + max(t[k], t[k+1]))
//
// since g·q is 1 − 1/c in an update, and 1 − c in a downdate. So one loop serves lanes of both signs.
//
// Package chol makes these rotations by three shears. On lanes that saves little, since the
// divisions and the stores set the pace, and a large angle would need a pass of its own.

// Update changes each factor of A into that of A + xxᵀ. A factor may be singular, or zero.
func (b *Factors[T]) Update(x []T, ok []bool) error { return b.rankOne(updating, nil, x, ok) }

// Downdate changes each factor of A into that of A − xxᵀ. One whose result would not
// be positive definite is refused with [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Downdate(x []T, ok []bool) error { return b.rankOne(downdating, nil, x, ok) }

// RankOne changes each factor of A into that of A + alpha·xxᵀ, so one call can update some
// factors and downdate others. A zero alpha leaves its factor alone, though its x must
// still be finite.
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
	if sign != 0 && ws.inLanes {
		ws.shareSign(sign)
	}
	alone := func(i int) {
		weight := T(-sign)
		if sign == 0 {
			weight = alpha[i]
		}
		ws.copyBack(ok, i, ws.copyOut(i).RankOne(weight, x[i*n:][:n]))
	}
	for ws.nextChunk(alone) {
		ws.gather(x, n)
		if sign == 0 {
			ws.takeScalars(alpha)
			ws.compute(&weighKernel)
		}
		if sum := ws.compute(&verdictKernel); num.IsFinite(sum) {
			ws.compute(&rotateKernel)
		} else {
			ws.finishOddChunk(ok, alone)
		}
	}
	return ws.finish()
}

// finishOddChunk completes a rank-one change in a chunk that has odd lanes. Odd updates are
// routine, since every factor that starts from zero makes n of them, so they stay on the
// lanes: they are made by Givens rotations in a copy of the chunk.
func (ws *workspace[T]) finishOddChunk(ok []bool, alone func(i int)) {
	var triangles, givensCheck []T // These are made when the first odd update is met.
	checks, byGivens := ws.check[:ws.end-ws.first], 0
	for l, check := range checks {
		if num.IsFinite(check) {
			continue
		}
		i, update := ws.first+l, ws.isUpdate(l)
		if update && triangles == nil {
			triangles, givensCheck = ws.updateCopy()
		}
		if update && num.IsFinite(givensCheck[l]) {
			byGivens++
			continue
		}
		// A refusal is routine too, so a clear one is spared the copy.
		squares := ws.withdraw(i, update)
		if !update && squares > 1+num.Doubtful[T]() && num.IsFinite(squares) {
			ws.settle(ok, i, chol.ErrNotPositiveDefinite)
		} else {
			alone(i)
		}
		checks[l] = 0 // From here on, only the lanes that went by Givens rotations are marked.
	}
	if byGivens == len(checks) {
		copy(ws.r, triangles)
		return
	}

	// This leaves nonsense in the marked lanes, which is then replaced.
	ws.compute(&rotateKernel)
	size := triangle(ws.b.n)
	for l, check := range checks {
		if !num.IsFinite(check) {
			ws.b.factor(ws.first+l).copyFrom(ws.lane(triangles, size, ws.first+l), size)
		}
	}
}

// isUpdate reports whether lane l of the chunk has a positive weight.
func (ws *workspace[T]) isUpdate(l int) bool {
	return ws.sharedSign == updating || ws.sharedSign == 0 && ws.scalars[l] == updating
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

// withdraw takes factor i out of the second pass, by giving it the x, p and terms of a change
// by zero. It returns pᵀp as it was.
func (ws *workspace[T]) withdraw(i int, update bool) (squares T) {
	n := ws.b.n
	x, p, terms := ws.lane(ws.x, n, i), ws.lane(ws.p, n, i), ws.lane(ws.terms, n*termCount, i)
	zero := T(0)
	if update {
		zero = -zero // sign·p must be +0, or an element of −0 would become +0.
	}
	for k := range n {
		squares += *p.at(k) * *p.at(k)
		*x.at(k), *p.at(k) = 0, zero
		*terms.at(k*termCount + nextTerm), *terms.at(k*termCount + rootTerm), *terms.at(k*termCount + divisorTerm) = 1, 1, 2
	}
	return squares
}
