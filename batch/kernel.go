package batch

import (
	"math"
	"unsafe"

	"github.com/chol/chol"
	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

var (
	gatherKernel, scatterKernel              native.Kernel
	weighKernel, verdictKernel, rotateKernel native.Kernel
	forwardKernel, backwardKernel            native.Kernel
	mulLKernel, mulRKernel                   native.Kernel
	scaleKernel, factorizeKernel             native.Kernel
	distanceKernel, gramKernel               native.Kernel
	projectKernel, observeKernel             native.Kernel
	productKernel, givensKernel              native.Kernel
)

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	lanesLayout    lanesArgs[float64]
	givensLayout   givensArgs[float64]
	transferLayout transferArgs[float64]
)

// The places in lanesArgs.constants.
const (
	oneSlot = iota
	nanSlot
	leastNormalSlot // an ordinary diagonal is at least this,
	doubtfulSlot    // and the last t between this
	mostTSlot       // and this
	slotCount
)

func constants[T chol.Float]() [slotCount]T {
	return [slotCount]T{
		oneSlot: 1, nanSlot: T(math.NaN()), leastNormalSlot: num.LeastNormal[T](),
		doubtfulSlot: num.Doubtful[T](), mostTSlot: num.ByPrecision[T](0x1p20, 0x1p32),
	}
}

// A row's rotation is found from these terms, which have a band each. t starts at 1,
// and gains ±p² in each row.
const (
	nextTerm    = iota // the t after the row
	rootTerm           // ρ, the root of that times the t before
	divisorTerm        // ρ plus the larger of the two
	termCount
)

// The sign of a change is what it takes from A, so that x = +0 gives a rotation of +0.
const (
	downdating = 1
	updating   = -1
)

// lanesArgs is the state of the kernels that compute, on one or more whole packs.
type lanesArgs[T chol.Float] struct {
	r     []T // the factors, and no more
	x, p  []T // the argument and the result
	terms []T // those of each row in a change. rotateKernel reads one row too many.

	// check has an element for each lane. It is finite if the lane is ordinary, and
	// otherwise the lane's result is not to be used.
	check []T

	// scalars has a number for each lane: alpha, which weighKernel turns into a sign, or the
	// variance, which observeKernel turns into s, or the result of distanceKernel.
	scalars []T

	sharedSign int // the sign of every lane, or 0
	scalarStep int // the elements from one pack's scalars to the next: 0 if the sign is shared

	constants [slotCount]T
}

// shareSign gives every lane the same sign.
func (s *lanesArgs[T]) shareSign(sign int) {
	s.sharedSign, s.scalarStep = sign, 0
	for l := range band(s.scalars, 0) {
		s.scalars[l] = T(sign)
	}
}

// run calls a kernel. If that sets check, it returns its sum.
func (s *lanesArgs[T]) run(kernel *native.Kernel, packs, length int) float64 {
	if !native.Enabled() {
		return s.runGeneric(kernel, packs, length)
	}
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(s), 0, packs, 0, length)
}

// givensArgs is the state of givensKernel, which rotates two rows of each pack.
type givensArgs[T chol.Float] struct {
	upper, lower         []T // they start with the rows of the first pack
	upperStep, lowerStep int // the elements from one pack's row to the next pack's
	check                []T // an element for each lane, to which a lane that is not finite adds NaN
	one                  T
}

// rotate runs givensKernel on rows of the given length, and returns the sum of check.
func (s *givensArgs[T]) rotate(packs, length int) float64 {
	if !native.Enabled() {
		return s.givensGeneric(packs, length)
	}
	s.one = 1
	return native.Call(native.Entry[T](&givensKernel), unsafe.Pointer(s), 0, packs, 0, length)
}

// overrun is how far gatherKernel may go: elements past plain, and bands past bands.
const overrun = 3

// transferArgs is the state of a copy between vectors that lie end to end, as the
// caller has them, and their packs.
type transferArgs[T chol.Float] struct{ plain, bands []T }

// transfer runs gatherKernel, which copies to bands, or scatterKernel.
func transfer[T chol.Float](kernel *native.Kernel, plain, bands []T, packs, length int) {
	switch {
	case packs == 0:
	case native.Enabled():
		var s transferArgs[T]
		s.plain, s.bands = plain, bands
		native.Call(native.Entry[T](kernel), unsafe.Pointer(&s), 0, packs, 0, length)
	case kernel == &gatherKernel:
		gatherGeneric(plain, bands, packs, length)
	default:
		scatterGeneric(plain, bands, packs, length)
	}
}
