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
	leastNormalSlot
	doubtfulSlot // num.Doubtful: the least t[n] of an ordinary downdate
	mostTSlot    // the largest t[n] of an ordinary update
	slotCount
)

// constants fills the slots. The bound on t keeps w, which grows with √t, and the products
// of the terms far from overflow.
func constants[T chol.Float]() [slotCount]T {
	return [slotCount]T{
		oneSlot: 1, nanSlot: T(math.NaN()), leastNormalSlot: num.LeastNormal[T](),
		doubtfulSlot: num.Doubtful[T](), mostTSlot: num.ByPrecision[T](0x1p20, 0x1p32),
	}
}

// In a rank-one change, the rotation of row k is found from these terms, which have a band each.
const (
	nextTerm    = iota // t[k+1]
	rootTerm           // ρ = √(t[k]·t[k+1])
	divisorTerm        // ρ + max(t[k], t[k+1])
	termCount
)

// A change takes sign·xxᵀ from A. With the sign this way round, a zero weight can subtract +0
// from each element, which keeps even the bits of −0. Adding +0 would not.
const (
	downdating = 1
	updating   = -1
)

// lanesArgs is the state of the kernels that compute, on one or more whole packs.
type lanesArgs[T chol.Float] struct {
	r     []T // the factors of those packs. Kernels that walk backwards rely on its length.
	x, p  []T // the argument and the result
	terms []T // those of each row. rotateKernel reads one row past the last.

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

// run calls a kernel, and returns the sum of the checks if the kernel sets them. length is the
// order, or for scaleKernel the number of elements in a factor.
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

// gatherKernel takes four elements of a vector at a time. So it may read overrun elements past
// the end of plain, and write as many bands past the end of bands.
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
