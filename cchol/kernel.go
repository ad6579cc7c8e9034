package cchol

import (
	"math/bits"
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// This file holds the kernels' arguments, and the calls that choose between a kernel's
// assembly and its twin in kernel_generic.go. The contract is in docs/kernels.md.

var solveKernel, rotationsKernel, updateKernel, downdateKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout matrix[float64]
	sweepLayout  sweepArgs[float64]
)

// The places in sweepArgs.scalars.
const (
	signsSlot = 0         // −1, +1, −1 and so on, enough to fill any vector
	signSlot  = iota + 15 // +1 for an update, −1 for a downdate
	flushSlot             // negligible, or 0 to leave p as it is
	oneSlot               // 1
	slotCount
)

// sweepArgs is the state of one vector on its way through the factor. The slices are
// aligned, padded, and indexed by R's rows or columns.
type sweepArgs[F num.Float] struct {
	matrix[F]
	w        []number[F] // the new row, less the rows so far: w − Σ p[k]·R(k, ·)
	v        []number[F] // the same, for the solve that runs ahead of the sweep
	pRe, pIm []F         // the solution of Σ p[k]·R(k, ·) = w
	t        []F         // t[k+1] = t[k] + sign·|p[k]|²

	// The rotations. Row k gains g[k]·w + loss[k]·R(k, ·), and its pivot gain[k]·R(k, k).
	gRe, gIm, loss, gain []F

	scalars [slotCount]F
}

// grow makes room for order n and more.
func (s *sweepArgs[F]) grow(n int) {
	slices := [...]*[]F{&s.pRe, &s.pIm, &s.t, &s.gRe, &s.gIm, &s.loss, &s.gain}
	length := tile.PaddedStride[F](n + n/4 + tile.Padding)
	all := tile.MakeAligned[F]((len(slices) + 2) * length)
	for _, slice := range slices {
		*slice, all = all[:length:length], all[length:]
	}
	s.v = recast[number[F]](all)
	for i := signsSlot; i < signSlot; i += 2 {
		s.scalars[i], s.scalars[i+1] = -1, 1
	}
	s.scalars[oneSlot] = 1
}

func (s *sweepArgs[F]) p(k int) number[F] { return number[F]{s.pRe[k], s.pIm[k]} }

func (s *sweepArgs[F]) g(k int) number[F] { return number[F]{s.gRe[k], s.gIm[k]} }

// tileKernel runs a kernel on a tile. A sweep returns a number that is finite only
// if all that it wrote is.
func (s *sweepArgs[F]) tileKernel(kernel *native.Kernel, t tile.Tile) float64 {
	if !native.Enabled() {
		return float64(s.tileGeneric(kernel, t))
	}
	return native.Call(native.Entry[F](kernel), unsafe.Pointer(s), t.Top, t.Bottom, t.Left, t.Right)
}

// sweep is tileKernel for a tile of any size, even an empty one.
func (s *sweepArgs[F]) sweep(kernel *native.Kernel, t tile.Tile) (sum float64) {
	rows, width := s.callSize(t.Bottom-t.Top, t.Right-t.Left)
	for left := t.Left; left < t.Right; left += width {
		right, bottom := min(left+width, t.Right), t.Bottom
		if t.Top < t.Right { // Only a backward solve has tiles left of the diagonal.
			bottom = min(bottom, right)
		}
		for top := t.Top; top < bottom; top += rows {
			sum += s.tileKernel(kernel, tile.Of(top, min(top+rows, bottom), left, right))
		}
	}
	return sum
}

// callSize is how much of a tile of the given size goes into one call of a kernel.
func (s *sweepArgs[F]) callSize(rows, width int) (int, int) {
	if s.isLower() {
		width = min(width, s.stripWidth())
	}
	// A complex element is four times the work of a real one.
	if budget := tile.CallBudget / 4; int64(rows)*int64(width) > int64(budget) {
		rows = max(tile.Quad, budget/width&^(tile.Quad-1))
	}
	return rows, width
}

// stripWidth is how many rows of a lower factor's storage a kernel walks along at once.
// More hide the latency of w's chain, but those a multiple of 4 KiB apart compete for
// the eight ways of one cache set.
func (s *sweepArgs[F]) stripWidth() int {
	const ways, logPeriod = 8, 12
	logSets := logPeriod - bits.TrailingZeros(uint(s.ColStep*2*num.SizeOf[F]()))
	return ways << min(2, max(0, logSets))
}
