package batch

import (
	"fmt"

	"github.com/chol/chol"
)

// M·A·Mᵀ is BᵀB for the square B = R·Mᵀ, so the new factor is the triangle of B's QR
// factorization. That is found by Givens rotations. Reflections would be cheaper, but lose a
// light row that comes before a heavy one unless the rows are sorted, which lanes cannot do.

// Transform changes each factor of A into that of M·A·Mᵀ, which is the covariance of Mx if A
// is that of x. It is a Kalman filter's time update, before the process noise is added.
//
// m holds either one row-major n×n matrix for all the factors, or one for each. M and the
// factor may be singular.
func (b *Factors[T]) Transform(m []T, ok []bool) error {
	n := b.n
	if err := b.checkTransform(len(m), ok); err != nil {
		return err
	}
	if len(b.data) == 0 {
		acceptAll(ok)
		return nil
	}
	shared := len(m) == n*n
	var need needs
	if n <= mostTransformOrder {
		need = needs{x: n * n, p: n * n}
	}
	ws := b.begin(ok, need)
	ws.inLanes = ws.inLanes && n <= mostTransformOrder
	alone := func(i int) {
		own := m
		if !shared {
			own = m[i*n*n:][:n*n]
		}
		ws.copyBack(ok, i, ws.copyOut(i).Transform(own, n))
	}
	for ws.nextChunk(alone) {
		switch {
		case !shared:
			ws.gather(m, n*n)
		case ws.first == 0: // No later chunk has more packs, and no kernel here writes to x.
			ws.spread(m)
		}
		ws.compute(&productKernel)
		ws.eachOdd(ws.triangulate(), func(i int) {
			alone(i)
			for k := range n {
				ws.lane(ws.p, n*n, i).from(k*n+k).copyFrom(b.factor(i).from(place(n, k, k)), n-k)
			}
		})
		ws.keepTriangles()
	}
	return ws.finish()
}

func (b *Factors[T]) checkTransform(length int, ok []bool) error {
	each := b.n * b.n
	if b.err == nil && length != each && length != b.count*each {
		return fmt.Errorf("%w: len(m) = %d, but %d factors of order %d need %d, or %d if they share one matrix",
			chol.ErrShape, length, b.count, b.n, b.count*each, each)
	}
	return b.checkOK(ok)
}

// spread copies one matrix to every lane of the chunk's x.
func (ws *workspace[T]) spread(m []T) {
	for j, element := range m {
		lanes := band(ws.x, j)
		for l := range lanes {
			lanes[l] = element
		}
	}
	pack := ws.x[:len(m)*packWidth[T]()]
	for i := 1; i < ws.packs; i++ {
		copy(ws.x[i*len(pack):], pack)
	}
}

// triangulate rotates the rows of the squares in p until they are upper triangular, with no
// negative pivot. It returns the sum of check, which is finite in the lanes that are.
func (ws *workspace[T]) triangulate() float64 {
	n, width := ws.b.n, packWidth[T]()
	var rows givensArgs[T]
	rows.upperStep, rows.lowerStep, rows.check = n*n*width, n*n*width, ws.check[:ws.packs*width]
	clear(rows.check)
	for k := range n {
		rows.upper = ws.p[(k*n+k)*width:]
		for i := k + 1; i < n; i++ {
			rows.lower = ws.p[(i*n+k)*width:]
			rows.rotate(ws.packs, n-k)
		}
	}

	// The last pivot has no row below it. A rotation against zero gives it its sign and its check.
	rows.lower, rows.lowerStep = band(ws.scalars, 0), 0
	clear(rows.lower)
	return rows.rotate(ws.packs, 1)
}

// keepTriangles makes the upper triangles of the squares in p the chunk's factors.
func (ws *workspace[T]) keepTriangles() {
	n, width := ws.b.n, packWidth[T]()
	to := ws.r
	for i := range ws.packs {
		square := ws.p[i*n*n*width:]
		for k := range n {
			copied := copy(to, square[(k*n+k)*width:(k+1)*n*width])
			to = to[copied:]
		}
	}
}
