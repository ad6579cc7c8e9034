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
	ws := b.begin(ok, n, n)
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
		if ws.gather(x, n); sign == 0 {
			ws.takeAlphas(alpha)
			ws.compute(&weighKernel)
		}
		ws.eachOdd(ws.compute(&verdictKernel), func(i int) {
			// A refusal is routine, so a clear one is spared the copy.
			if squares := ws.withdraw(i, weight(i)); weight(i) < 0 && squares > 1+num.Doubtful[T]() && num.IsFinite(squares) {
				ws.settle(ok, i, chol.ErrNotPositiveDefinite)
			} else {
				alone(i)
			}
		})
		ws.compute(&rotateKernel)
	}
	return ws.finish()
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
