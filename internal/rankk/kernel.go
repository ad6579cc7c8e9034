package rankk

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// The states and calls of the kernels, but for those in kernel_few.go.

var (
	weighKernel, reflectorKernel, givensKernel native.Kernel
	reflectKernel, saveAndReflectKernel        native.Kernel
	inTurnKernel, saveAndInTurnKernel          native.Kernel
)

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout      tile.Matrix[float64]
	blockLayout       block[float64]
	reflectionsLayout reflections[float64]
	pivotsLayout      pivots[float64]
	fewLayout         fewBlock[float64]
	givensLayout      givensArgs[float64]
	weighLayout       weighArgs[float64]
	placeLayout       place[float64]
)

// These are here for go_asm.h.
//
//nolint:unused // Used by the assembly.
const (
	triangleSize = quad.TriangleSize
	lineBytes    = tile.LineBytes
	blockRows    = schedule.BlockRows
)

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

// givensArgs is the state of an interchange, for a quad and a vector from the same column on.
type givensArgs[T num.Float] struct {
	tile.Matrix[T]
	x         []T
	rotations *[2 * tile.Quad]T
}

func (p *givensArgs[T]) givensKernel(columns int) {
	if !native.Enabled() {
		p.givensGeneric(columns)
		return
	}
	native.Call(native.Entry[T](&givensKernel), unsafe.Pointer(p), 0, 0, 0, columns)
}

// reflections is the state of the kernels that apply a group's reflections to a block.
type reflections[T num.Float] struct {
	block[T]
	records    []T // from the block's first quad on
	recordStep int
	updates    int // how many of the vectors are updates
}

// record returns the record of the quad that starts at the given row.
func (r *reflections[T]) record(row int) []T {
	return r.records[row/tile.Quad*r.recordStep:][:recordSize(r.count)]
}

// reflectKernel takes quads whose records are all in the same form. It does not watch for
// overflow. An element that is not finite spoils its column of x, and so that column's pivot.
func (r *reflections[T]) reflectKernel(t tile.Tile, inTurn bool) {
	if !native.Enabled() {
		r.reflectGeneric(t, inTurn)
		return
	}
	kernel, saving := &reflectKernel, &saveAndReflectKernel
	if inTurn {
		kernel, saving = &inTurnKernel, &saveAndInTurnKernel
	}
	if r.saved != nil {
		kernel = saving
	}
	native.Call(native.Entry[T](kernel), unsafe.Pointer(r), t.Top, t.Bottom, t.Left, t.Right)
}

// The places in pivots.scalars.
const (
	oneSlot           = iota // 1
	flushSlot                // num.Negligible
	growthSlot               // the sum of the squares of P must be below this,
	floorSlot                // the square of each pivot of C above this
	keptSlot                 // plus this share of what the vectors put there,
	steepSlot                // and 1/det C below this
	magnificationSlot        // is set to 1/det C
	sumSlot                  // gains all that is written to a diagonal block
	leastSlot                // falls to the least diagonal element
	slotCount
)

// The places in pivots.work. It starts with the four columns of P, each in a line that also
// has room for a register that starts at its last element. The triangles are packed, and have
// reciprocals on their diagonals. Only the assembly uses the last three places.
const (
	workLine  = groupLimit + widestRegister
	factorAt  = tile.Quad * workLine          // C
	shiftedAt = factorAt + quad.TriangleSize  // I + C
	blockAt   = shiftedAt + quad.TriangleSize // R's block
	floorsAt  = blockAt + quad.TriangleSize   // the least square allowed for each pivot of C
	squaresAt = floorsAt + tile.Quad          // a register, whose lanes sum the squares of P
	workSize  = squaresAt + widestRegister
)

// pivots is the state of the kernel that finds a group's reflections, in a block that starts
// on the diagonal.
type pivots[T num.Float] struct {
	reflections[T]
	y       []T // the columns to clear, laid out like x. It is x, but for a trapezoid's last rows.
	work    []T
	signs   []T // the vectors' signs, and a register more: see newSigns
	outcome outcome
	scalars [slotCount]T
}

// reflectorKernel takes the quad at the given row.
func (p *pivots[T]) reflectorKernel(row int) outcome {
	if native.Enabled() {
		native.Call(native.Entry[T](&reflectorKernel), unsafe.Pointer(p), row, 0, 0, 0)
	} else {
		p.outcome = p.reflectorGeneric(row)
	}
	if p.outcome == reflected && p.scalars[magnificationSlot] >= mostMagnification {
		return steep
	}
	return p.outcome
}
