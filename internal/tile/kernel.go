package tile

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

var scaleKernel, scaleByRootKernel, copyKernel native.Kernel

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

// ScaleByRoot multiplies x by root in place, as [num.Root.Times] does, and reports whether
// the result is finite.
func ScaleByRoot[T num.Float](x []T, root num.Root[T]) bool {
	return num.IsFinite(scaleByRoot(x, root)) || num.AllFinite(x)
}

// scaleByRoot returns the sum of the result.
func scaleByRoot[T num.Float](x []T, root num.Root[T]) float64 {
	if !native.Enabled() {
		return float64(scaleByRootGeneric(x, root))
	}
	var op RowArgs[T]
	op.Src, op.Dst, op.C, op.S = x, x, root.Head, root.Tail
	return native.Call(native.Entry[T](&scaleByRootKernel), unsafe.Pointer(&op), 0, 0, 0, len(x))
}

// copyArgs is the state of a copy of rows, each of which is longer than the last by growth.
type copyArgs[T num.Float] struct {
	src, dst         []T
	srcStep, dstStep int
	growth           int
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

func scaleByRootGeneric[T num.Float](x []T, root num.Root[T]) (sum T) {
	for j, r := range x {
		x[j] = root.Times(r)
		sum += x[j]
	}
	return sum
}

func (op *copyArgs[T]) copyGeneric(rows, width int) (sum T) {
	for i := range rows {
		row := op.src[i*op.srcStep:][:width+i*op.growth]
		copy(op.dst[i*op.dstStep:], row)
		for _, r := range row {
			sum += r
		}
	}
	return sum
}
