package move

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A Purpose tells which parts of a move may be left out.
type Purpose int

// The purposes of a move.
const (
	Moving    Purpose = iota
	Deleting          // the variable goes last, and its column may be left with any values
	Inserting         // the variable comes from last, and the factor is known to be finite
)

var smallDescentKernel, smallAscentKernel native.Kernel

//nolint:unused // Used by the assembly.
type smallMoveLayout smallMoveArgs[float64]

// smallMoveArgs is the state of a whole move, whose twin is moveInBlocks.
type smallMoveArgs[T num.Float] struct {
	tile.Matrix[T]
	purpose        Purpose
	fromRow, toRow int  // where those rows start in Data
	short          int  // how far short of its place the kernel left the variable, in bytes
	constants      [3]T // 1, negligible, and the t − 1 at which to stop short
}

// Move makes variable from of the factor of order n into variable to, and leaves the
// diagonal non-negative.
func Move[T num.Float](data []T, stride int, lower bool, n, from, to int, purpose Purpose) error {
	var a smallMoveArgs[T]
	a.View(data, stride, lower)
	if n > mostSmallOrder || !native.Enabled() {
		return moveInBlocks(&a.Matrix, n, from, to, purpose)
	}
	kernel, distance := &smallDescentKernel, to-from
	if to < from {
		kernel, distance = &smallAscentKernel, from-to
	}
	a.purpose, a.fromRow, a.toRow = purpose, from*a.RowStep, to*a.RowStep
	a.constants[0], a.constants[1] = 1, num.Negligible[T]()
	if distance*(2*n-from-to) <= 2*fewRotated {
		a.constants[2] = mostExcess
	}
	sum := native.Call(native.Entry[T](kernel), unsafe.Pointer(&a), from, to, 0, n)
	if a.short == 0 && num.IsFinite(sum) {
		return nil
	}
	m := newMove(&a.Matrix, n, from, to)
	m.sum = sum
	return m.finish(to - a.short/(a.ColStep*num.SizeOf[T]()))
}
