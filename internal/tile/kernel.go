package tile

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

var scaleKernel, copyKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	rowLayout  RowArgs[float64]
	copyLayout copyArgs[float64]
)

// RowArgs is the state of a kernel that takes one row from Src to Dst, which may be
// Src, and may change X with it. asm/loops/row.h is their frame.
type RowArgs[T num.Float] struct {
	Src, Dst, X []T
	C, S        T
}

// Scale sets dst to c·src, and returns its sum.
func Scale[T num.Float](dst, src []T, c T) float64 {
	if !native.Enabled() {
		return float64(scaleGeneric(src, dst, c))
	}
	var op RowArgs[T]
	op.Src, op.Dst, op.C = src, dst[:len(src)], c
	return native.Call(native.Entry[T](&scaleKernel), unsafe.Pointer(&op), 0, 0, 0, len(src))
}

// ScaleInto is Scale, and reports whether dst is finite.
func ScaleInto[T num.Float](dst, src []T, c T) bool {
	return num.IsFinite(Scale(dst, src, c)) || num.AllFinite(dst[:len(src)])
}

// copyArgs is the state of a copy of rows. Each is longer than the last by growth,
// and the step from one to the next in dst changes by dstStepGrowth.
type copyArgs[T num.Float] struct {
	src, dst              []T
	srcStep, dstStep      int
	growth, dstStepGrowth int
}

// copyKernel copies rows ≥ 1 rows, none of them empty, and returns a number that
// is finite only if they all are.
func (op *copyArgs[T]) copyKernel(rows, width int) float64 {
	if !native.Enabled() {
		return float64(op.copyGeneric(rows, width))
	}
	return native.Call(native.Entry[T](&copyKernel), unsafe.Pointer(op), 0, rows, 0, width)
}

func scaleGeneric[T num.Float](src, dst []T, c T) (sum T) {
	dst = dst[:len(src)]
	for j, r := range src {
		dst[j] = c * r
		sum += dst[j]
	}
	return sum
}

func (op *copyArgs[T]) copyGeneric(rows, width int) (sum T) {
	for i, to := 0, 0; i < rows; i++ {
		row := op.src[i*op.srcStep:][:width+i*op.growth]
		copy(op.dst[to:], row)
		for _, r := range row {
			sum += r
		}
		to += op.dstStep + i*op.dstStepGrowth
	}
	return sum
}
