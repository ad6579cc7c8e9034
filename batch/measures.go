package batch

import (
	"math"

	"github.com/chol/chol/internal/num"
)

// Mahalanobis sets dst[i] to √(xᵀA⁻¹x), the length of R⁻ᵀx, for factor i and its vector x.
// dst may share memory with x. A factor with a zero pivot is refused with
// [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Mahalanobis(x, dst []T, ok []bool) error {
	n := b.n
	if err := b.checkCall("x", len(x), n, ok); err != nil {
		return err
	}
	if err := b.checkLength("dst", len(dst), 1); err != nil {
		return err
	}
	var inputs inputCopies[T]
	defer inputs.release()
	if clashes(x, dst) {
		x, _ = inputs.take(x, nil)
	}

	ws := b.begin(ok, needs{x: n, p: n})
	alone := func(i int) {
		distance, err := ws.copyOut(i).Mahalanobis(x[i*n:][:n])
		ws.settle(ok, i, err)
		if err == nil {
			dst[i] = distance
		}
	}
	for ws.nextChunk(alone) {
		ws.gather(x, n)
		ws.compute(&forwardKernel)
		sum := ws.compute(&distanceKernel)
		ws.eachOdd(sum, alone)
		ws.deliverScalars(dst, sum)
	}
	return ws.finish()
}

// Gram sets each factor's n×n matrix in a to A = RᵀR. It writes both triangles, which are
// exactly symmetric. A matrix that overflows is refused with [chol.ErrNotFinite].
func (b *Factors[T]) Gram(a []T, ok []bool) error {
	n := b.n
	if err := b.checkCall("a", len(a), n*n, ok); err != nil {
		return err
	}
	if n == 0 {
		acceptAll(ok)
		return nil
	}
	ws := b.begin(ok, needs{p: n * n})
	alone := func(i int) { ws.settle(ok, i, ws.copyOut(i).Gram(a[i*n*n:][:n*n], n)) }
	for ws.nextChunk(alone) {
		sum := ws.compute(&gramKernel)
		ws.eachOdd(sum, alone)
		ws.deliver(a, n*n, sum)
	}
	return ws.finish()
}

// LogDet sets dst[i] to the natural logarithm of the determinant of factor i's A. It does not
// overflow where the determinant would. It is −Inf for a singular factor.
func (b *Factors[T]) LogDet(dst []float64) error {
	if err := b.checkLength("dst", len(dst), 1); err != nil {
		return err
	}
	ws := b.begin(nil, needs{})
	alone := func(i int) { dst[i] = ws.copyOut(i).LogDet() }
	for ws.nextChunk(alone) {
		for i := ws.first; i < ws.end; i++ {
			if product, inRange := b.factor(i).diagonalProduct(b.n); inRange {
				dst[i] = 2 * math.Log(product)
			} else {
				alone(i)
			}
		}
	}
	return ws.finish()
}

// diagonalProduct returns |det R|, and whether it kept all its digits on the way.
func (l lane[T]) diagonalProduct(n int) (product float64, inRange bool) {
	product = 1
	for k := range n {
		product *= math.Abs(float64(*l.at(place(n, k, k))))
		if product < num.LeastNormal[float64]() {
			return 0, false
		}
	}
	return product, num.IsFinite(product)
}
