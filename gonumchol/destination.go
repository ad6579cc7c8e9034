package gonumchol

import (
	"slices"
	"unsafe"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

// reused returns n elements in an emptied destination's memory, if they fit. Unlike
// mat's ReuseAs it clears nothing, because an argument may be a view of that memory.
func reused(data []float64, n int) []float64 { return slices.Grow(data[:0], n)[:n] }

// sizeDense gives the empty dst a shape.
func sizeDense(dst *mat.Dense, rows, cols int) {
	if cols == 0 {
		panic(mat.ErrZeroLength)
	}
	dst.SetRawMatrix(blas64.General{Rows: rows, Cols: cols, Stride: cols, Data: reused(dst.RawMatrix().Data, rows*cols)})
}

// sizedSymmetric returns the storage of dst, which must be empty or of order n.
func sizedSymmetric(dst *mat.SymDense, n int) blas64.Symmetric {
	raw := dst.RawSymmetric()
	switch {
	case dst.IsEmpty():
		raw = blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: reused(raw.Data, n*n)}
		dst.SetRawSymmetric(raw)
	case raw.N != n:
		panic(mat.ErrShape)
	}
	return raw
}

// fillVector copies b to the empty dst. It panics on the overlaps that gonum's solve does.
func fillVector(dst *mat.VecDense, b mat.Vector) {
	memory := dst.RawVector().Data
	// An emptied vector overlaps only what holds its first element.
	if raw, ok := b.(mat.RawVectorer); ok && startsWithin(memory, raw.RawVector().Data) {
		panic(panicOverlap)
	}
	memory = reused(memory, b.Len())
	dst.SetRawVector(contiguous(memory))
	if copy(memory, contiguousElements(b)) == 0 {
		dst.CopyVec(b)
	}
}

func startsWithin(x, region []float64) bool {
	offset := uintptr(unsafe.Pointer(unsafe.SliceData(x))) - uintptr(unsafe.Pointer(unsafe.SliceData(region)))
	return cap(x) > 0 && offset < uintptr(len(region))*unsafe.Sizeof(region[0])
}
