package batch

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

// Solve overwrites each x with A⁻¹x. A factor with a zero pivot is refused with
// [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Solve(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Solve, &forwardKernel, &backwardKernel)
}

// Forward overwrites each x with R⁻ᵀx, which is L⁻¹x. Its errors are those of [Factors.Solve].
func (b *Factors[T]) Forward(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Forward, &forwardKernel)
}

// Backward overwrites each x with R⁻¹x, which is L⁻ᵀx. Its errors are those of [Factors.Solve].
func (b *Factors[T]) Backward(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Backward, &backwardKernel)
}

// MulL overwrites each x with Lx, which is Rᵀx. It undoes [Factors.Forward].
func (b *Factors[T]) MulL(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).MulL, &mulLKernel)
}

// MulR overwrites each x with Rx. It undoes [Factors.Backward].
func (b *Factors[T]) MulR(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).MulR, &mulRKernel)
}

// apply passes x through the kernels in turn, which together do what method does.
// What is not finite after one is not finite after the next.
func (b *Factors[T]) apply(x []T, ok []bool, method func(*chol.Factor[T], []T) error, kernels ...*native.Kernel) error {
	n := b.n
	if err := b.checkCall("x", len(x), n, ok); err != nil {
		return err
	}
	if n == 0 {
		acceptAll(ok)
		return nil
	}
	ws := b.begin(ok, n, n)
	alone := func(i int) {
		// method gets a copy, since x would escape to the heap through a function value.
		f := ws.copyOut(i)
		vector := f.Data[n*n:]
		copy(vector, x[i*n:])
		err := method(f, vector)
		if ws.settle(ok, i, err); err == nil {
			copy(x[i*n:], vector)
		}
	}
	for ws.nextChunk(alone) {
		ws.gather(x, n)
		sum := ws.compute(kernels[0])
		for _, kernel := range kernels[1:] {
			ws.x, ws.p = ws.p, ws.x
			sum = ws.compute(kernel)
		}
		ws.eachOdd(sum, func(i int) {
			alone(i)
			to := ws.lane(ws.p, n, i)
			copyStrided(to.data, to.step, x[i*n:], 1, n)
		})
		ws.scatter(x)
	}
	return ws.finish()
}

// LogDet sets dst[i] to the natural logarithm of the determinant of A, without
// overflow. It is −Inf for a singular factor.
func (b *Factors[T]) LogDet(dst []float64) error {
	if err := b.checkLength("dst", len(dst), 1); err != nil {
		return err
	}
	ws := b.begin(nil, 0, 0)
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
	for at := 0; n > 0; at, n = at+n, n-1 {
		product *= math.Abs(float64(*l.at(at)))
		if product < num.LeastNormal[float64]() {
			return 0, false
		}
	}
	return product, num.IsFinite(product)
}
