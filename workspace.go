package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A workspace holds the O(n) memory of one call on a factor of order n.
type workspace[T Float] struct {
	sweepArgs[T]
	n, workers int
	spare      []T
	x          []T    // a copy of the caller's vector, which may lie in the factor
	row        []T    // a row of a lower factor, gathered
	steep      []bool // for each quad of rows, whether it needs plain rotations
}

var workspaces tile.Pools

// newWorkspace starts a call on f, whose shape has been checked.
func (f *Factor[T]) newWorkspace() *workspace[T] {
	ws := tile.Take[T, workspace[T]](&workspaces)
	if len(ws.w) < f.N+tile.Padding {
		ws.grow(f.N)
	}
	ws.View(f.Data, f.Stride, f.Lower)
	ws.n, ws.workers = f.N, f.Workers
	return ws
}

func (ws *workspace[T]) grow(n int) {
	vectors := [...]*[]T{&ws.w, &ws.p, &ws.t, &ws.sine, &ws.half, &ws.cosine, &ws.spare, &ws.x, &ws.row}
	length := tile.PaddedStride[T](n + n/4 + tile.Padding)
	all := tile.MakeAligned[T](len(vectors) * length)
	for i, vector := range vectors {
		*vector = all[i*length : (i+1)*length : (i+1)*length]
	}
	ws.steep = make([]bool, length/tile.Quad)
	ws.scalars[oneSlot], ws.scalars[flushSlot], ws.scalars[steepSlot] = 1, num.Negligible[T](), steepRatio
}

func (ws *workspace[T]) release() {
	ws.Data = nil
	tile.Give[T](&workspaces, ws)
}
