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
)

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	lanesLayout    lanesArgs[float64]
	transferLayout transferArgs[float64]
)

// The places in lanesArgs.constants.
const (
	oneSlot = iota
	nanSlot
	leastRSlot   // an ordinary diagonal is at least this,
	doubtfulSlot // and the last t between this
	mostTSlot    // and this
	slotCount
)

func constants[T chol.Float]() [slotCount]T {
	return [slotCount]T{
		oneSlot: 1, nanSlot: T(math.NaN()), leastRSlot: num.LeastNormal[T](),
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

	sign       []T // each lane's alpha, until weighKernel turns it into a sign
	sharedSign int // the sign of every lane, or 0
	signStep   int // the elements from one pack's signs to the next: 0 if they are shared

	constants [slotCount]T
}

// shareSign gives every lane the same sign.
func (s *lanesArgs[T]) shareSign(sign int) {
	s.sharedSign, s.signStep = sign, 0
	for l := range band(s.sign, 0) {
		s.sign[l] = T(sign)
	}
}

// run calls a kernel. If that sets check, it returns its sum.
func (s *lanesArgs[T]) run(kernel *native.Kernel, packs, length int) float64 {
	if !native.Enabled() {
		return s.runGeneric(kernel, packs, length)
	}
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(s), 0, packs, 0, length)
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
