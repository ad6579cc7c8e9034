package chol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/tile"
)

// A workspace holds the O(n) memory of one call on a factor of order n.
type workspace[T Float] struct {
	sweepArgs[T]
	n, workers int
	spare      []T
	x          []T // the caller's vector, which may lie in the factor
	row        []T // a row of a lower factor, gathered
	c, s       []T // the rotations of the textbook loops

	kernel   *native.Kernel // updateKernel or downdateKernel
	lastT    T              // the t that ended the last block of pivots
	negative bool           // some diagonal element may be negative
}

var workspaces tile.Pools

// newWorkspace starts a call on f, whose shape has been checked.
func (f *Factor[T]) newWorkspace() *workspace[T] {
	ws := tile.Take[T, workspace[T]](&workspaces)
	if len(ws.w) < f.N+tile.Padding {
		ws.grow(f.N)
	}
	ws.View(f.Data, f.Stride, f.Lower)
	ws.n, ws.workers, ws.negative = f.N, f.Workers, false
	return ws
}

func (ws *workspace[T]) grow(n int) {
	vectors := [...]*[]T{&ws.w, &ws.p, &ws.t, &ws.q, &ws.g, &ws.spare, &ws.x, &ws.row, &ws.c, &ws.s}
	length := tile.PaddedStride[T](n + n/4 + tile.Padding)
	all := tile.MakeAligned[T](len(vectors) * length)
	for i, vector := range vectors {
		*vector = all[i*length : (i+1)*length : (i+1)*length]
	}
	ws.scalars[oneSlot] = 1
}

func (ws *workspace[T]) release() {
	ws.Data = nil
	tile.Give[T](&workspaces, ws)
}
