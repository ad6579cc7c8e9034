package chol

import (
	"sync"
	"unsafe"
)

const (
	lineBytes = 64

	// padding is room after a vector for kernels that finish a whole register.
	padding = 32
)

func roundUp(n, powerOfTwo int) int { return (n + powerOfTwo - 1) &^ (powerOfTwo - 1) }

// paddedStride is a whole and odd number of cache lines, so that rows are aligned
// and the same column of different rows falls in different cache sets.
func paddedStride[T Float](n int) int {
	perLine := lineBytes / sizeOf[T]()
	return roundUp(n, perLine) | perLine
}

// makeAligned returns n zeros that start on a cache line.
func makeAligned[T Float](n int) []T {
	data := make([]T, n+lineBytes/sizeOf[T]())
	skip := int(-uintptr(unsafe.Pointer(&data[0]))%lineBytes) / sizeOf[T]()
	return data[skip : skip+n : skip+n]
}

// resize returns n aligned elements of any value, in buffer if it has the room.
func resize[T Float](buffer []T, n int) []T {
	if cap(buffer) < n {
		return makeAligned[T](n + n/4)[:n]
	}
	return buffer[:n]
}

// pools keeps objects of one kind apart by precision.
type pools [2]sync.Pool

func take[T Float, Object any](p *pools) *Object {
	if object, ok := p[sizeOf[T]()/8].Get().(*Object); ok {
		return object
	}
	return new(Object)
}

func give[T Float, Object any](p *pools, object *Object) { p[sizeOf[T]()/8].Put(object) }

// A workspace holds the O(n) memory of one call on a factor of order n.
type workspace[T Float] struct {
	pass[T]
	n, workers int
	spare      []T
	x          []T // the caller's vector, which may lie in the factor
	row        []T // a row of a lower factor, gathered
	c, s       []T // the rotations of the textbook loops

	kernel   int  // updateKernel or downdateKernel
	lastT    T    // the t that ended the last block of pivots
	negative bool // some diagonal element may be negative
}

var workspaces pools

// newWorkspace starts a call on f, whose shape has been checked.
func (f *Factor[T]) newWorkspace() *workspace[T] {
	ws := take[T, workspace[T]](&workspaces)
	if len(ws.w) < f.N+padding {
		ws.grow(f.N)
	}
	ws.view(f)
	ws.n, ws.workers, ws.negative = f.N, f.Workers, false
	return ws
}

func (ws *workspace[T]) grow(n int) {
	vectors := [...]*[]T{&ws.w, &ws.p, &ws.t, &ws.q, &ws.g, &ws.spare, &ws.x, &ws.row, &ws.c, &ws.s}
	length := paddedStride[T](n + n/4 + padding)
	all := makeAligned[T](len(vectors) * length)
	for i, vector := range vectors {
		*vector = all[i*length : (i+1)*length : (i+1)*length]
	}
	ws.scalars[oneSlot] = 1
}

func (ws *workspace[T]) release() {
	ws.data = nil
	give[T](&workspaces, ws)
}
