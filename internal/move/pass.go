package move

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A pass takes the carried row x through a tile of R whose rotations are known. Each row of
// the tile is rotated with x, and stored one place away.

var descendKernel, ascendKernel native.Kernel

//nolint:unused // Used by the assembly.
type (
	matrixLayout tile.Matrix[float64]
	passLayout   passArgs[float64]
)

// passArgs is the state of a pass.
type passArgs[T num.Float] struct {
	tile.Matrix[T]
	x         []T           // the carried row, by R's old columns
	rotations []rotation[T] // by R's old rows
	shift     int           // from an old element's place in Data to the new one's
	strip     int           // the most columns to take at once
	upward    bool          // rows and columns go from last to first
}

// pass takes x through a tile, which may be empty. The tile either starts on the diagonal,
// with Left = Top, or lies wholly to the right of it.
func (a *passArgs[T]) pass(t tile.Tile, shift int) {
	if t.Top >= t.Bottom || t.Left >= t.Right {
		return
	}
	a.shift = shift
	// The kernels take whole quads. The odd rows are the last, which are the shortest.
	quads, odd := t, t
	quads.Bottom = t.Bottom - (t.Bottom-t.Top)%tile.Quad
	odd.Top = quads.Bottom
	if a.upward {
		a.passGeneric(odd)
		a.passQuads(quads)
	} else {
		a.passQuads(quads)
		a.passGeneric(odd)
	}
}

// passQuads halves the tile until its parts suit the cache and the call budget. Every cut
// is a multiple of four from the tile's corner, so the quads, and the bits, stay the same.
func (a *passArgs[T]) passQuads(t tile.Tile) {
	rows, columns := t.Bottom-t.Top, t.Right-t.Left
	first, second := t, t
	switch {
	case rows == 0:
		return
	case columns > a.strip:
		first.Right = t.Left + tile.RoundUp(columns/2, a.strip)
		first.Bottom = min(t.Bottom, first.Right)
		second.Left = first.Right
	case a.IsLower() && t.Top < t.Left && t.Left < t.Bottom:
		// The rows above the diagonal go faster by themselves.
		first.Bottom, second.Top = t.Left, t.Left
	case tile.PerCall(rows, columns) < rows:
		first.Bottom = t.Top + tile.RoundUp(rows/2, tile.Quad)
		second.Top = first.Bottom
		second.Left = max(t.Left, second.Top)
	default:
		a.passKernel(t)
		return
	}
	if a.upward {
		first, second = second, first
	}
	a.passQuads(first)
	a.passQuads(second)
}

// passKernel takes whole quads. If the diagonal crosses the tile, it does so at their corners.
func (a *passArgs[T]) passKernel(t tile.Tile) {
	if !native.Enabled() {
		a.passGeneric(t)
		return
	}
	kernel := &descendKernel
	if a.upward {
		kernel = &ascendKernel
	}
	native.Call(native.Entry[T](kernel), unsafe.Pointer(a), t.Top, t.Bottom, t.Left, t.Right)
}

// passGeneric is the twin of the kernels, and takes any number of rows.
func (a *passArgs[T]) passGeneric(t tile.Tile) {
	data, x, across, shift := a.Data, a.x[:t.Right], a.ColStep, a.shift
	k, end, step := t.Top, t.Bottom, 1
	if a.upward {
		k, end, step = t.Bottom-1, t.Top-1, -1
	}
	for ; k != end; k += step {
		rotation, j := a.rotations[k], max(k, t.Left)
		for at := a.Index(k, j); j < len(x); j, at = j+1, at+across {
			data[at+shift], x[j] = rotation.apply(data[at], x[j])
		}
	}
}

// passSteeply takes x through columns [left, right) of row k, whose rotation is steep.
func (a *passArgs[T]) passSteeply(rotation steepRotation[T], k, left, right, shift int) {
	data, x, at := a.Data, a.x[:right], a.Index(k, left)
	for j := left; j < len(x); j++ {
		data[at+shift], x[j] = rotation.apply(data[at], x[j])
		at += a.ColStep
	}
}
