// Package batch holds many small Cholesky factors of one order, and changes them
// all at once with one factor in each vector lane.
//
// The methods are those of [chol.Factor], and keep its rules. Factor i takes
// alpha[i], x[i*n : (i+1)*n] and the row-major a[i*n*n : (i+1)*n*n], and each slice
// must be exactly as long as all the factors need. Besides:
//
//   - Each factor has its own fate. One that is refused keeps its bits, and so does
//     its vector, while the others go ahead. That includes a result too large for
//     the type, so every factor is always finite.
//   - ok[i] is set to whether factor i went ahead, unless ok is nil. The error is
//     that of the first factor refused.
//   - [chol.ErrShape] changes nothing at all, not even ok.
//   - A factor's bits depend neither on its index nor on its neighbours. They may
//     differ from those of a [chol.Factor] by rounding.
//
// The methods that only read the factors are safe to call at once. None starts a
// goroutine: to use several cores, give each a batch of its own.
package batch

import (
	"fmt"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// mostLaneOrder is the largest order that goes through the kernels. Above it a factor
// fills vectors by itself, and a call on even one pack would run too long.
const mostLaneOrder = 48

// Factors is a fixed number of factors of one order, in storage of its own.
type Factors[T chol.Float] struct {
	count, n int

	// data is a run of packs, each of which interleaves the rows of width triangles.
	// The lanes that fill up the last pack may hold anything.
	data  []T
	width int

	err error // why New could not make it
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

// Set copies f, of either layout and the same order, to factor i. If f holds NaN or
// Inf, it returns [chol.ErrNotFinite] and changes nothing.
func (b *Factors[T]) Set(i int, f *chol.Factor[T]) error {
	if err := b.checkFactor(i, f); err != nil {
		return err
	}
	if m := view(f); !m.IsFinite(b.n) {
		return chol.ErrNotFinite
	}
	b.factor(i).read(f)
	return nil
}

// Get copies factor i to the triangle of f, which has either layout and the same order.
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

// checkLength checks an argument that has each elements for each factor.
func (b *Factors[T]) checkLength(name string, length, each int) error {
	if b.err == nil && length != b.count*each {
		return fmt.Errorf("%w: len(%s) = %d, but %d factors of order %d need %d",
			chol.ErrShape, name, length, b.count, b.n, b.count*each)
	}
	return b.err
}

// checkCall checks such an argument, and ok.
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
