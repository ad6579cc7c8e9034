//go:build (amd64 || arm64) && !purego

package chol

import "unsafe"

const hasAssembly = true

// callAssembly runs the kernel in the given slot. It has a stack check, so each
// call is a point at which the goroutine can be preempted.
//
//go:noescape
func callAssembly(slot int, state unsafe.Pointer, top, bottom, left, right int) float64

// The assembly takes its field offsets from go_asm.h, which leaves generic types
// out. The first field of type T has the same offset in both precisions.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout matrix[float64]
	passLayout   pass[float64]
	rowLayout    rowOp[float64]
	panelLayout  panel[float64]
	blockLayout  block[float64]
	copyLayout   copyOp[float64]
	tinyLayout   tiny[float64]
)
