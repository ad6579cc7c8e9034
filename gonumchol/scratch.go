package gonumchol

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/internal/tile"
)

// scratch is the memory of one call. It is pooled because readers may not share any.
type scratch struct {
	floats []float64
	signs  []int
	trial  state
}

var scratches tile.Pools

// takeScratch returns scratch for a call that needs about rows×cols elements. Calls of very
// different sizes do not share, so a large call's memory is let go while small calls continue.
func takeScratch(rows, cols int) *scratch {
	return tile.TakeFor[float64, scratch](&scratches, rows, cols)
}

func (b *scratch) release() { tile.Give[float64](&scratches, b) }

// vector returns n elements of any value.
func (b *scratch) vector(n int) []float64 {
	b.floats = reused(b.floats, n)
	return b.floats
}

// gather returns a contiguous copy of the n elements of x.
func (b *scratch) gather(x mat.Vector, n int) []float64 {
	elements := b.vector(n)
	if raw, ok := x.(mat.RawVectorer); ok {
		blas64.Copy(raw.RawVector(), contiguous(elements))
		return elements
	}
	for i := range elements {
		elements[i] = x.AtVec(i)
	}
	return elements
}

// contiguousElements returns the elements of x with no copy, or nil if it cannot.
func contiguousElements(x mat.Vector) []float64 {
	if dense, ok := x.(*mat.VecDense); ok {
		if raw := dense.RawVector(); raw.Inc == 1 {
			return raw.Data[:raw.N]
		}
	}
	return nil
}

func contiguous(x []float64) blas64.Vector { return blas64.Vector{N: len(x), Inc: 1, Data: x} }
