package cchol

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// This file holds the kernels' arguments, and the calls that choose between a kernel's
// assembly and its twin in kernel_generic.go. rotate.go derives the arithmetic, and
// docs/kernels.md has the rules that all kernels keep.

var solveKernel, rotationsKernel, downwardKernel, upwardKernel, scanKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout tile.Storage[number[float64]]
	sweepLayout  sweepArgs[float64]
)

// The places in sweepArgs.scalars.
const (
	signsSlot = 0         // −1, +1, −1 and so on, enough to fill any vector
	signSlot  = iota + 15 // the sign with which t gains |p|²
	flushSlot             // the δ with which (p + δ) − δ takes a tiny p to zero, or 0
	oneSlot               // 1
	slotCount
)

// The signs with which t gains |p|² on the way down the rows.
const (
	updating   = 1
	downdating = -1
	solving    = 0
)

// sweepArgs is the state of one row on its way through the factor. The slices are
// aligned, padded, and indexed by R's rows or columns.
type sweepArgs[F num.Float] struct {
	matrix[F]
	w        []number[F] // the running row of a sweep, times √t
	v        []number[F] // what a solve has left of its right-hand side
	pRe, pIm []F         // the solution of p·R = v
	t        []F         // t[k+1] = t[k] + sign·|p[k]|²

	// The rotations, with t′ = t[k+1]. A row r gains g[k]·w, and a small multiple of itself.
	gRe, gIm []F // g = sign·conj(p)/√(t·t′)
	down     []F // √(t/t′) − 1, the multiple when w comes down from the row above
	up       []F // √(t′/t) − 1, the multiple when w comes up from below, and always a pivot's

	scalars [slotCount]F
}

// sweepVectors is the memory of a sweepArgs, in real vectors of the factor's order.
const sweepVectors = 11

// grow makes room for order n and more.
func (s *sweepArgs[F]) grow(n int) {
	length := tile.PaddedStride[F](n + n/4 + tile.Padding)
	memory := tile.MakeAligned[F](sweepVectors * length)
	take := func(vectors int) []F {
		taken := memory[: vectors*length : vectors*length]
		memory = memory[vectors*length:]
		return taken
	}
	s.w, s.v = recast[number[F]](take(2)), recast[number[F]](take(2))
	s.pRe, s.pIm, s.t = take(1), take(1), take(1)
	s.gRe, s.gIm, s.down, s.up = take(1), take(1), take(1), take(1)
	for i := signsSlot; i < signSlot; i += 2 {
		s.scalars[i], s.scalars[i+1] = -1, 1
	}
	s.scalars[oneSlot] = 1
}

// setMode sets the scalars in signSlot and flushSlot.
func (s *sweepArgs[F]) setMode(sign, flush F) {
	s.scalars[signSlot], s.scalars[flushSlot] = sign, flush
}

func (s *sweepArgs[F]) p(k int) number[F] { return number[F]{s.pRe[k], s.pIm[k]} }

func (s *sweepArgs[F]) g(k int) number[F] { return number[F]{s.gRe[k], s.gIm[k]} }

// tileKernel runs a kernel on a tile. One that writes R returns a number that is finite
// only if all that it wrote is.
func (s *sweepArgs[F]) tileKernel(kernel *native.Kernel, t tile.Tile) float64 {
	if !native.Enabled() {
		return float64(s.tileGeneric(kernel, t))
	}
	return native.Call(native.Entry[F](kernel), unsafe.Pointer(s), t.Top, t.Bottom, t.Left, t.Right)
}

// sweep is tileKernel for a tile of any size, even an empty one. It goes down the rows.
func (s *sweepArgs[F]) sweep(kernel *native.Kernel, t tile.Tile) (sum float64) {
	rows, width := s.callSize(t)
	for left := t.Left; left < t.Right; left += width {
		right, bottom := min(left+width, t.Right), t.Bottom
		if t.Top < t.Right { // Otherwise the view is transposed, and the tile is left of the diagonal.
			bottom = min(bottom, right)
		}
		for top := t.Top; top < bottom; top += rows {
			sum += s.tileKernel(kernel, tile.Of(top, min(top+rows, bottom), left, right))
		}
	}
	return sum
}

// sweepUp is sweep for the upward kernel. It makes the same calls in reverse order.
func (s *sweepArgs[F]) sweepUp(t tile.Tile) (sum float64) {
	rows, width := s.callSize(t)
	for right := t.Right; right > t.Left; {
		left := startOfLast(t.Left, right, width)
		for bottom := min(t.Bottom, right); bottom > t.Top; {
			top := startOfLast(t.Top, bottom, rows)
			sum += s.tileKernel(&upwardKernel, tile.Of(top, bottom, left, right))
			bottom = top
		}
		right = left
	}
	return sum
}

// startOfLast cuts [first, end) into pieces of the given length, and returns where the last begins.
func startOfLast(first, end, length int) int {
	if end-first <= length {
		return first
	}
	return first + (end-1-first)/length*length
}

// callSize is how much of a tile goes into one call of a kernel.
func (s *sweepArgs[F]) callSize(t tile.Tile) (rows, width int) {
	width = t.Right - t.Left
	if s.IsLower() {
		width = min(width, s.stripWidth())
	}
	const realProducts = 4 // in one complex product
	return tile.PerCall(t.Bottom-t.Top, realProducts*width), width
}

// stripWidth is how many rows of a lower factor's storage a kernel walks along at once.
func (s *sweepArgs[F]) stripWidth() int {
	width := widestStrip
	for width > tile.CacheWays && tile.Crowded(s.ColStep*2*num.SizeOf[F](), width) {
		width /= 2
	}
	return width
}

// scan returns the sum of all the parts in the triangle.
func (m *matrix[F]) scan() (sum float64) {
	for top := 0; top < m.n; {
		bottom := top + tile.PerCall(m.n-top, 2*m.n)
		sum += m.scanKernel(top, bottom)
		top = bottom
	}
	return sum
}

// scanKernel is scan for rows [top, bottom) of the storage.
func (m *matrix[F]) scanKernel(top, bottom int) float64 {
	if !native.Enabled() {
		return float64(m.scanGeneric(top, bottom))
	}
	return native.Call(native.Entry[F](&scanKernel), unsafe.Pointer(m), top, bottom, 0, m.n)
}
