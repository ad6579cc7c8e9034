package qr

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

var reduceKernel, productKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout    tile.Matrix[float64]
	reductionLayout reduction[float64]
	productLayout   product[float64]
)

// lineBytes is here for go_asm.h.
const lineBytes = tile.LineBytes

func lineLength[T num.Float]() int { return lineBytes / num.SizeOf[T]() }

// leastShare is the part of ρ² that the lead row must hold. That row then loses at most a
// factor of 32 in accuracy, as a row of the factor does in package rankk. Among mostRows rows,
// the heaviest holds at least twice this share.
const leastShare = 1.0 / (2 * mostRows)

// The places in reduction.scalars.
const (
	oneSlot   = iota
	shareSlot // leastShare
	floorSlot // ρ² must be above this
	slotCount
)

// A reduction is the state of the steps that make W triangular. Each row, and d and e too,
// starts on a cache line, and the kernel works on to the end of its last.
type reduction[T num.Float] struct {
	w       []T
	dots    []T // d for the next step, and in the row after it e
	step    int // the distance between W's rows
	reached int // the step that comes next
	scalars [slotCount]T
}

// reduce turns the first n of the rows of W into R, and leaves rubbish below the diagonal.
// It reports whether it could, and R is then finite.
func (s *reduction[T]) reduce(rows, n int) bool {
	s.begin()
	var sum float64
	for s.reached < n {
		end := s.reached + tile.PerCall(n-s.reached, (rows-s.reached)*(n-s.reached))
		sum += s.reduceKernel(end, rows, n)
		if s.reached < end {
			return false
		}
	}
	return num.IsFinite(sum)
}

func (s *reduction[T]) begin() {
	s.reached = 0
	s.scalars[oneSlot], s.scalars[shareSlot] = 1, leastShare

	// Above this floor, a product that underflows is lost in the rounding of the others.
	s.scalars[floorSlot] = num.LeastNormal[T]() / num.Epsilon[T]()
}

// reduceKernel takes the steps from s.reached to end, or until it declines one. It returns a
// number that is finite only if the rows that it finished are.
func (s *reduction[T]) reduceKernel(end, rows, n int) float64 {
	if !native.Enabled() {
		return float64(s.reduceGeneric(end, rows, n))
	}
	return native.Call(native.Entry[T](&reduceKernel), unsafe.Pointer(s), s.reached, rows, end, n)
}

// A product is the state of W = R·Mᵀ, for one strip of columns.
type product[T num.Float] struct {
	tile.Matrix[T]     // R
	strip          []T // those columns of Mᵀ, with a cache line for each row
	w              []T // W, from the strip's first column on
	step           int // the distance between W's rows
}

// productKernel finds rows [top, bottom) of the strip for order n. top is a multiple of
// four, and the rows that fill out the last quad are set to zero.
func (p *product[T]) productKernel(top, bottom, n int) {
	if !native.Enabled() {
		p.productGeneric(top, bottom, n)
		return
	}
	native.Call(native.Entry[T](&productKernel), unsafe.Pointer(p), top, bottom, 0, n)
}
