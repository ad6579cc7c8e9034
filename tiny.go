package chol

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The smallest rank-one changes, for which taking a workspace and calling four
// kernels would cost more than the arithmetic.

// tinyOrder is the most elements of w that AVX2 has registers for.
const tinyOrder = 8

// The places in tinyArgs.scalars, after those that it shares with sweepArgs.
const (
	weightSlot = slotCount + iota // what multiplies x
	leastRSlot                    // the diagonal must be above this,
	leastTSlot                    // and the last t between this
	mostTSlot                     // and this
	marginSlot                    // positive if they were
	tinySlotCount
)

// tinyArgs is the state of a whole rank-one change of order len(x) ≤ tinyOrder.
type tinyArgs[T Float] struct {
	tile.Matrix[T]
	x       []T
	scalars [tinySlotCount]T
}

// tinyRankOne changes nothing unless done. It leaves all that is out of the
// ordinary, refusals included, to the general code.
func (f *Factor[T]) tinyRankOne(alpha T, x []T) (done bool, err error) {
	var s tinyArgs[T]
	s.View(f.Data, f.Stride, f.Lower)
	s.x = x
	s.scalars[signSlot], s.scalars[oneSlot], s.scalars[weightSlot] = 1, 1, num.WeightOf(alpha)
	if alpha < 0 {
		s.scalars[signSlot] = -1
	}
	s.scalars[leastRSlot], s.scalars[leastTSlot], s.scalars[mostTSlot] = num.ByPrecision[T](0x1p-126, 0x1p-1022), 1.0/16, 0x1p32
	sum := s.tinyKernel(alpha > 0)
	if done = s.scalars[marginSlot] > 0; done && !num.IsFinite(sum) {
		return true, s.CheckResult(f.N, sum)
	}
	return done, nil
}

// tinyKernel sets the margin. If that is positive it makes the change, and returns
// the sum of what it wrote.
func (s *tinyArgs[T]) tinyKernel(update bool) float64 {
	if !native.Enabled() {
		return float64(s.tinyGeneric(update))
	}
	direction := 0
	if update {
		direction = 1
	}
	return native.Call(native.Entry[T](&tinyKernel), unsafe.Pointer(s), direction, 0, 0, len(s.x))
}
