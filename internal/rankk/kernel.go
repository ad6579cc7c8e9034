// Package rankk changes a factor by many vectors at once, so that each part of the
// factor is used many times while it is loaded.
package rankk

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

var weighKernel, reflectorKernel, reflectKernel, saveAndReflectKernel, givensKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout  tile.Matrix[float64]
	productLayout productArgs[float64]
	blockLayout   blockArgs[float64]
	weighLayout   weighArgs[float64]
	placeLayout   place[float64]
)

// triangleSize is here for go_asm.h.
const triangleSize = quad.TriangleSize //nolint:unused // Used by the assembly.

// weighArgs is the state of a copy of vectors, one for each place.
type weighArgs[T num.Float] struct {
	src, dst []T
	places   []place[T]
	srcStep  int
}

// weighKernel returns the sum of what it wrote.
func (p *weighArgs[T]) weighKernel(columns int) float64 {
	if !native.Enabled() {
		return float64(p.weighGeneric(columns))
	}
	return native.Call(native.Entry[T](&weighKernel), unsafe.Pointer(p), 0, len(p.places), 0, columns)
}

// coefficients is a triangle to substitute with. A reflection has β in place of the
// reciprocals, and κ as well: see reflectGeneric.
type coefficients[T num.Float] struct {
	quad.Triangle[T]
	kappa [tile.Quad]T
}

// productArgs is a quad of R from some column on, with the count ≥ 1 rows of x
// from the same column, and four multipliers for each of those rows in v.
type productArgs[T num.Float] struct {
	tile.Matrix[T]
	x, v         []T
	xStep, count int
	coefficients *coefficients[T]
}

func (p *productArgs[T]) givensKernel(columns int) {
	if !native.Enabled() {
		p.givensGeneric(columns)
		return
	}
	native.Call(native.Entry[T](&givensKernel), unsafe.Pointer(p), 0, 0, 0, columns)
}

// The places in blockArgs.scalars.
const (
	signSlot   = iota // +1 for updates, −1 for downdates
	oneSlot           // 1
	flushSlot         // negligible
	growthSlot        // the sum of the squares of P must be below this,
	floorSlot         // and each pivot of I + sign·PᵀP above this
	keptSlot          // plus this share of what the vectors put there
	sumSlot           // gains all that is written to a diagonal block
	leastSlot         // falls to the least diagonal element
	slotCount
)

// blockArgs is a group's view of a block of rows from some column on, to which the
// kernels' rows and columns are relative. v starts at the first row's multipliers.
type blockArgs[T num.Float] struct {
	productArgs[T]
	reflectors []coefficients[T] // one for each four

	// saved is the journal from the same element, or nil to keep no copy. It starts at
	// the same place in a cache line as x.
	saved      []T
	savedStep  int
	savedAhead int // how far on to prefetch it

	uncached int // not 0 for a large lower factor

	scratch []T // see few.go
	outcome outcome

	// The assembly has no registers left for these.
	row, bottom, left, right, journalGap, stack int

	scalars [slotCount]T
}

// reflectorKernel takes the quad at the given row of a block that starts on the diagonal.
func (p *blockArgs[T]) reflectorKernel(row int) outcome {
	if !native.Enabled() {
		return p.reflectorGeneric(row)
	}
	native.Call(native.Entry[T](&reflectorKernel), unsafe.Pointer(p), row, 0, 0, 0)
	return p.outcome
}

// reflectKernel does not watch for overflow. An element that is not finite spoils its
// column of x, and so that column's pivot.
func (p *blockArgs[T]) reflectKernel(t tile.Tile) {
	if !native.Enabled() {
		p.reflectGeneric(t)
		return
	}
	kernel := &reflectKernel
	if p.saved != nil {
		kernel = &saveAndReflectKernel
	}
	native.Call(native.Entry[T](kernel), unsafe.Pointer(p), t.Top, t.Bottom, t.Left, t.Right)
}

// quad narrows the view to the four rows from the given element on.
func (p *blockArgs[T]) quad(row, column int) productArgs[T] {
	four := p.productArgs
	four.Data, four.x, four.v, four.coefficients = p.Data[p.Index(row, column):], p.x[column:], p.v[row:], &p.reflectors[row/tile.Quad]
	return four
}
