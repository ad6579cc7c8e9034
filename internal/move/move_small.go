package move

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A small move is one call to a kernel, with no workspace. asm/move/move_small.h has its method.
var smallDescentKernel, smallAscentKernel native.Kernel

//nolint:unused // Used by the assembly.
type smallMoveLayout smallMoveArgs[float64]

// smallMoveArgs is the state of a small move.
type smallMoveArgs[T num.Float] struct {
	tile.Matrix[T]
	purpose        Purpose
	fromRow, toRow int // where those rows start in Data
	short          int // how many columns short of its place the kernel left the variable, in bytes

	// The kernel finds these from the place of the first.
	one, negligible T
	bound           T // the t − 1 at which to stop short. With 0, the kernel rotates nothing.
}

// Move makes variable from of the factor of order n into variable to, and leaves the
// diagonal non-negative. The only error is ErrNotFinite.
func Move[T num.Float](data []T, stride int, lower bool, n, from, to int, purpose Purpose) error {
	var a smallMoveArgs[T]
	a.View(data, stride, lower)
	if n > *mostSmallOrder.For(lower) || !native.Enabled() {
		return moveInPasses(&a.Matrix, n, from, to, purpose)
	}
	kernel, rows, most := &smallDescentKernel, to-from, mostSmallDescent
	if to < from {
		kernel, rows, most = &smallAscentKernel, from-to, mostSmallAscent
	}
	a.purpose, a.fromRow, a.toRow = purpose, from*a.RowStep, to*a.RowStep
	a.one, a.negligible = 1, num.Negligible[T]()
	// The rotated rows' mean length is n − (from + to)/2.
	if rows*(2*n-from-to) <= 2*most {
		// Below this bound no rotation is steep, and w is at most four times x.
		a.bound = mostGrowth - 1
	}
	sum := native.Call(native.NarrowEntry[T](kernel), unsafe.Pointer(&a), from, to, 0, n)
	if a.short == 0 && num.IsFinite(sum) {
		return nil
	}

	// The kernel has dealt with the rows that are not rotated. The passes take any that it left.
	m := newMove(&a.Matrix, n, from, to)
	m.sum = sum
	return m.finish(to - a.short/(a.ColStep*num.SizeOf[T]()))
}
