package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The factors are interleaved, so that one vector instruction works on several of them:
//
//   - A pack is 16 consecutive factors, or 32 in float32.
//   - A band holds the same element of every factor of a pack.
//   - A lane is one factor's place in all the bands of its pack.
//
// A pack's bands follow the rows of R: (0, 0), (0, 1), …, (0, n−1), (1, 1), and so on. The
// kernels keep vectors and square matrices in packs of bands too.

// bandBytes is the size of a band. It is two of the widest vectors, so that one layout suits
// every instruction set.
const bandBytes = 128

// mostLanes is the number of lanes in a band of float32.
const mostLanes = bandBytes / 4

// packWidth is the number of factors in a pack.
func packWidth[T chol.Float]() int { return bandBytes / num.SizeOf[T]() }

// band returns band j. The compiler knows its length.
func band[T chol.Float](bands []T, j int) []T { return bands[j*packWidth[T]():][:packWidth[T]()] }

// triangle is the number of elements in a factor.
func triangle(n int) int { return n * (n + 1) / 2 }

// place is the index of R(i, j) among the elements of a factor, whose rows lie end to end.
func place(n, i, j int) int { return i*n - triangle(i) + j }

func view[T chol.Float](f *chol.Factor[T]) (m tile.Matrix[T]) {
	m.View(f.Data, f.Stride, f.Lower)
	return m
}

// A lane views one factor's part of interleaved storage. Its element j is data[j*step].
type lane[T chol.Float] struct {
	data []T
	step int
}

// laneOf returns lane i of packs that have length bands each. width is a power of two.
func laneOf[T chol.Float](packs []T, width, length, i int) lane[T] {
	inPack := i & (width - 1)
	return lane[T]{packs[(i-inPack)*length+inPack:], width}
}

func (l lane[T]) at(j int) *T { return &l.data[j*l.step] }

// from returns the lane without its first j elements.
func (l lane[T]) from(j int) lane[T] { return lane[T]{l.data[j*l.step:], l.step} }

// fill sets the first count elements.
func (l lane[T]) fill(value T, count int) {
	for j := range count {
		*l.at(j) = value
	}
}

// copyFrom sets the first count elements to those of src.
func (l lane[T]) copyFrom(src lane[T], count int) {
	copyStrided(l.data, l.step, src.data, src.step, count)
}

// read copies f's triangle to the lane.
func (l lane[T]) read(f *chol.Factor[T]) {
	m, done := view(f), 0
	for k := range f.N {
		copyStrided(l.data[done*l.step:], l.step, m.Data[m.Index(k, k):], m.ColStep, f.N-k)
		done += f.N - k
	}
}

// write copies the lane to f's triangle.
func (l lane[T]) write(f *chol.Factor[T]) {
	m, done := view(f), 0
	for k := range f.N {
		copyStrided(m.Data[m.Index(k, k):], m.ColStep, l.data[done*l.step:], l.step, f.N-k)
		done += f.N - k
	}
}

func copyStrided[T chol.Float](dst []T, dstStep int, src []T, srcStep, count int) {
	if dstStep == 1 && srcStep == 1 {
		copy(dst, src[:count])
		return
	}
	for j := range count {
		dst[j*dstStep] = src[j*srcStep]
	}
}
