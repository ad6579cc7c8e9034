// Package batch holds many small Cholesky factors of one order n, and changes them all in one
// call, with one factor in each lane of the CPU's vectors. It suits trackers, particle filters
// and mixtures. As in package chol, each factor is an upper triangular R with A = RᵀR.
//
// A batch can factorize, update, downdate and scale its factors, take a Kalman filter's
// measurement and time updates, and solve and multiply with them. For the other methods of
// [chol.Factor], copy a factor out with [Factors.Get].
//
// # Arguments
//
// The arguments of all the factors lie end to end in one slice. Factor i takes the number
// alpha[i], the vector x[i*n : (i+1)*n], or the row-major matrix a[i*n*n : (i+1)*n*n].
// A slice of any other length than that needs is [chol.ErrShape], and then the call changes
// nothing, not even ok.
//
// # Errors
//
// Each factor succeeds or fails by itself. A factor is refused with
// [chol.ErrNotPositiveDefinite] where a [chol.Factor] would be, and with [chol.ErrNotFinite] if
// its arguments hold NaN or Inf or its result overflows. A refused factor keeps its bits, and
// so does its part of every output. The others go ahead, so an error does not mean that
// nothing changed.
//
// A method sets ok[i] to whether factor i went ahead, unless ok is nil. It returns the error
// of the first factor that it refused.
//
// # Results and goroutines
//
// A factor's result depends neither on its index nor on the other factors, in any bit. It may
// differ from the result of a [chol.Factor] by rounding.
//
// Several goroutines may call the methods that only read the factors at the same time. No
// method starts a goroutine. To use several cores, give each a batch of its own.
package batch

import (
	"fmt"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Factors is a fixed number of factors of one order. It keeps them in a layout of its own,
// which [Factors.Set] and [Factors.Get] convert from and to. The zero value has no factors.
type Factors[T chol.Float] struct {
	count, n int

	// data is a run of packs of width factors each, as lane.go describes. Above mostLaneOrder,
	// width is 1. The lanes that fill up the last pack may hold anything.
	data  []T
	width int

	err error // why New refused its arguments
}

// New returns count factors of order n, all zero. If count or n is negative, or count
// matrices of n×n elements would exceed 1 TiB (2 GiB on a 32-bit platform), New allocates
// nothing, and the methods return [chol.ErrShape].
func New[T chol.Float](count, n int) *Factors[T] {
	b := &Factors[T]{count: count, n: n, width: 1}
	if n > 0 && n <= mostLaneOrder {
		b.width = packWidth[T]()
	}
	switch {
	case count < 0 || n < 0:
		b.err = fmt.Errorf("%w: count = %d or n = %d is negative", chol.ErrShape, count, n)
	case count == 0:
	case !fault.CanAllocate(num.SizeOf[T](), count, n, n):
		b.err = fmt.Errorf("%w: too many elements at order n = %d", fault.TooLarge("count", count), n)
	case n > 0:
		b.data = tile.MakeAligned[T](tile.RoundUp(count, b.width) * triangle(n))
	}
	return b
}

// Len returns the number of factors.
func (b *Factors[T]) Len() int { return b.count }

// Order returns the order of each factor.
func (b *Factors[T]) Order() int { return b.n }

// Set copies f to factor i. f has the batch's order, and may be upper or lower. If f holds NaN
// or Inf, Set returns [chol.ErrNotFinite] and changes nothing.
func (b *Factors[T]) Set(i int, f *chol.Factor[T]) error {
	if err := b.checkFactor(i, f); err != nil {
		return err
	}
	m := view(f)
	if !m.IsFinite(b.n) {
		return chol.ErrNotFinite
	}
	b.factor(i).read(f)
	return nil
}

// Get copies factor i to f, which must already have the batch's order and may be upper or lower.
func (b *Factors[T]) Get(i int, f *chol.Factor[T]) error {
	if err := b.checkFactor(i, f); err != nil {
		return err
	}
	b.factor(i).write(f)
	return nil
}

func (b *Factors[T]) factor(i int) lane[T] { return laneOf(b.data, b.width, triangle(b.n), i) }

func (b *Factors[T]) checkFactor(i int, f *chol.Factor[T]) error {
	switch {
	case b.err != nil:
		return b.err
	case f == nil:
		return fmt.Errorf("%w: f is nil", chol.ErrShape)
	case f.N != b.n:
		return fmt.Errorf("%w: f.N = %d, but the order is %d", chol.ErrShape, f.N, b.n)
	}
	if err := fault.CheckIndex("i", i, b.count); err != nil {
		return err
	}
	return fault.CheckMatrix("Data", "Stride", len(f.Data), f.N, f.N, f.Stride)
}

// checkLength checks an argument that must have the given number of elements for each factor.
func (b *Factors[T]) checkLength(name string, length, each int) error {
	if b.err == nil && length != b.count*each {
		return fmt.Errorf("%w: len(%s) = %d, but %d factors of order %d need %d",
			chol.ErrShape, name, length, b.count, b.n, b.count*each)
	}
	return b.err
}

// checkCall is checkLength for one argument, and then for ok.
func (b *Factors[T]) checkCall(name string, length, each int, ok []bool) error {
	if err := b.checkLength(name, length, each); err != nil {
		return err
	}
	return b.checkOK(ok)
}

func (b *Factors[T]) checkOK(ok []bool) error {
	if ok == nil {
		return b.err
	}
	return b.checkLength("ok", len(ok), 1)
}
