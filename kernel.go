package chol

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/tile"
)

// This file holds the rank-one kernels' arguments, and the calls that choose between
// a kernel's assembly and its twin in kernel_generic.go. The contract is in
// docs/kernels.md.

// The kernels that take sweepArgs and a tile.
var (
	solveKernel, unitSolveKernel, changeSolveKernel, dotKernel, anglesKernel native.Kernel

	// The sweeps. Each returns the tile's flaw, which is 0 if all is well. It is negative if
	// the sweep left a negative pivot, and NaN if the sweep may have written NaN or Inf in a
	// column that it finished. The flaws of several tiles add up to the flaw of the whole.
	shearDownKernel, shearUpKernel, givensDownKernel, givensUpKernel, mixedKernel native.Kernel

	// leadKernel is a solve, the angles and a sweep in one call. It returns the sweep's flaw.
	leadKernel native.Kernel

	// ldlKernel is the sweep of an LDL. It returns the sum of what it wrote.
	ldlKernel native.Kernel
)

// The kernels that take one row, and the one that takes a whole tiny factor.
var rotateKernel, rowBKernel, tinyKernel native.Kernel

// The assembly takes its field offsets from go_asm.h, which leaves generic types
// out. The first field of type T has the same offset in both precisions.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout tile.Matrix[float64]
	rowLayout    tile.RowArgs[float64]
	sweepLayout  sweepArgs[float64]
	tinyLayout   tinyArgs[float64]
)

// A caller's package compiles the generic code, but may inline a function of a third
// package into it only if this package has done so. This makes it do so.
var _ Factor[float64]

// The places in sweepArgs.scalars.
const (
	signSlot  = iota // +1 for an update, −1 for a downdate
	oneSlot          // 1
	flushSlot        // num.Negligible
	steepSlot        // steepRatio
	curveSlot        // +1 for circular rotations, −1 for hyperbolic ones
	slotCount
)

// The directions of a sweep.
const (
	downwards = iota
	upwards
)

// sweepArgs is the state of a rank-one change or a solve. The vectors are aligned,
// padded, and indexed by R's rows or columns.
type sweepArgs[T Float] struct {
	tile.Matrix[T]
	w         []T // the running vector x of a sweep, and what a solve starts from
	v         []T // where a solve works: in w itself, or in a spare vector
	p         []T // R⁻ᵀx
	t         []T // t[k+1] = t[k] + sign·p[k]²
	sine      []T // each row's rotation: its sine,
	half      []T // the tangent of half its angle, for shears,
	cosine    []T // and its cosine, for plain rotations
	direction int // of leadKernel's sweep
	scalars   [slotCount]T
}

// tileKernel runs a kernel on a tile that is not empty, in one call.
func (ps *sweepArgs[T]) tileKernel(kernel *native.Kernel, t tile.Tile) float64 {
	if !native.Enabled() {
		return ps.tileGeneric(kernel, t)
	}
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(ps), t.Top, t.Bottom, t.Left, t.Right)
}

// rowKernel takes len(src) elements of a row to dst, which may be src, and changes x
// with them. It returns the sum of dst.
func rowKernel[T Float](kernel *native.Kernel, src, dst, x []T, c, s T) float64 {
	if !native.Enabled() {
		return float64(rowGeneric(kernel, src, dst, x, c, s))
	}
	var op tile.RowArgs[T]
	op.Src, op.Dst, op.X, op.C, op.S = src, dst[:len(src)], x[:len(src)], c, s
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(&op), 0, 0, 0, len(src))
}
