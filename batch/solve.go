package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
)

// Solve overwrites each x with A⁻¹x. A factor with a zero pivot is refused with
// [chol.ErrNotPositiveDefinite].
func (b *Factors[T]) Solve(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Solve, &forwardKernel, &backwardKernel)
}

// Forward overwrites each x with R⁻ᵀx, which is L⁻¹x. L is the lower factor Rᵀ.
// Its errors are those of [Factors.Solve].
func (b *Factors[T]) Forward(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Forward, &forwardKernel)
}

// Backward overwrites each x with R⁻¹x, which is L⁻ᵀx. L is the lower factor Rᵀ.
// Its errors are those of [Factors.Solve].
func (b *Factors[T]) Backward(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).Backward, &backwardKernel)
}

// MulL overwrites each x with Lx, which is Rᵀx. That turns a standard normal vector into a
// sample of covariance A. It undoes [Factors.Forward].
func (b *Factors[T]) MulL(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).MulL, &mulLKernel)
}

// MulR overwrites each x with Rx. It undoes [Factors.Backward].
func (b *Factors[T]) MulR(x []T, ok []bool) error {
	return b.apply(x, ok, (*chol.Factor[T]).MulR, &mulRKernel)
}

// apply passes x through the kernels in turn, which together do what method does. Only the
// last kernel's checks count, since NaN or Inf from an earlier one reaches its result too.
func (b *Factors[T]) apply(x []T, ok []bool, method func(*chol.Factor[T], []T) error, kernels ...*native.Kernel) error {
	n := b.n
	if err := b.checkCall("x", len(x), n, ok); err != nil {
		return err
	}
	if n == 0 {
		acceptAll(ok)
		return nil
	}
	ws := b.begin(ok, needs{x: n, p: n})
	alone := func(i int) {
		// method gets a copy, since x would escape to the heap through a function value.
		f := ws.copyOut(i)
		vector := ws.spareVector()
		copy(vector, x[i*n:])
		err := method(f, vector)
		ws.settle(ok, i, err)
		if err == nil {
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
		ws.eachOdd(sum, alone)
		ws.deliver(x, n, sum)
	}
	return ws.finish()
}
