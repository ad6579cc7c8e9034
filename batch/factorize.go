package batch

import "github.com/chol/chol"

// Factorize sets each factor to that of its row-major matrix in a. The lower triangles are
// ignored. A matrix that is not positive definite is refused with [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Factorize(a []T, ok []bool) error {
	n := b.n
	if err := b.checkCall("a", len(a), n*n, ok); err != nil {
		return err
	}
	if n == 0 {
		acceptAll(ok)
		return nil
	}
	ws := b.begin(ok, needs{x: n * n, p: triangle(n)})
	alone := func(i int) {
		f := ws.spareFactor()
		for k := range n {
			copy(f.Data[k*n+k:(k+1)*n], a[(i*n+k)*n+k:])
		}
		ws.copyBack(ok, i, f.Factorize(f.Data, n))
	}
	for ws.nextChunk(alone) {
		ws.gather(a, n*n)
		ws.replace(ws.compute(&factorizeKernel), alone)
	}
	return ws.finish()
}

// Scale changes each factor of A into that of alpha·A. A negative alpha is refused
// with [chol.ErrNotPositiveDefinite], and zero gives the zero factor. Repeated calls are as
// accurate as those of [chol.Factor.Scale].
func (b *Factors[T]) Scale(alpha []T, ok []bool) error {
	if err := b.checkCall("alpha", len(alpha), 1, ok); err != nil {
		return err
	}
	ws := b.begin(ok, needs{p: triangle(b.n)})
	// Weights in [0, 1] can neither overflow nor be refused, so the old factors need not be kept.
	inPlace := b.n >= leastInPlaceOrder && allFractions(alpha)
	alone := func(i int) { ws.copyBack(ok, i, ws.copyOut(i).Scale(alpha[i])) }
	for ws.nextChunk(alone) {
		ws.takeScalars(alpha)
		if inPlace {
			scratch := ws.p
			ws.p = ws.r
			ws.run(&scaleKernel, ws.packs, triangle(b.n))
			ws.p = scratch
		} else {
			ws.replace(ws.run(&scaleKernel, ws.packs, triangle(b.n)), alone)
		}
	}
	return ws.finish()
}

// allFractions reports whether every alpha lies in [0, 1], which NaN does not.
func allFractions[T chol.Float](alpha []T) bool {
	for _, a := range alpha {
		if !(a >= 0 && a <= 1) {
			return false
		}
	}
	return true
}

// replace makes the triangles in p the chunk's factors. The odd lanes, which sum tells of, go
// through alone instead.
func (ws *workspace[T]) replace(sum float64, alone func(i int)) {
	size := triangle(ws.b.n)
	ws.eachOdd(sum, func(i int) {
		alone(i)
		ws.lane(ws.p, size, i).copyFrom(ws.b.factor(i), size)
	})
	copy(ws.r, ws.p)
}
