package cchol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// groupSize is the number of vectors that share one trip through the factor.
const groupSize = 16

// A workspace holds the memory of one call.
type workspace[F num.Float] struct {
	matrix[F]

	// conjugation multiplies the imaginary parts of x. A + xxᴴ adds the row xᴴ to R,
	// and the row xᵀ to Lᵀ.
	conjugation float64

	vectors [groupSize]vector[F]
	used    int         // how many of them may point to the factor
	group   []vector[F] // those that a wave takes
	queue   []pending[F]

	rows, triangle []F // room for the new rows, and for a packed copy of the factor
}

var workspaces tile.Pools

// newWorkspace starts a call on f, whose shape has been checked. F is the type of T's parts.
func newWorkspace[F num.Float, T Complex](f *Factor[T]) *workspace[F] {
	ws := tile.Take[F, workspace[F]](&workspaces)
	ws.view(recast[number[F]](f.Data), f.N, f.Stride, f.Lower)
	if ws.conjugation = -1; f.Lower {
		ws.conjugation = 1
	}
	return ws
}

// begin readies the vector in the given place of a group. The sign is that of a change,
// or 0 for a plain solve.
func (ws *workspace[F]) begin(place int, sign, flush, t F) *vector[F] {
	v := &ws.vectors[place]
	if len(v.t) < ws.n+tile.Padding {
		v.grow(ws.n)
	}
	v.Data, v.RowStep, v.ColStep, v.n = ws.Data, ws.RowStep, ws.ColStep, ws.n
	v.scalars[signSlot], v.scalars[flushSlot], v.t[0] = sign, flush, t
	ws.used, ws.group = max(ws.used, place+1), ws.vectors[:place+1]
	return v
}

// run takes the group through the leading triangle of order n, from row top.
func (ws *workspace[F]) run(w schedule.Wave, top, n int) (reached int, sum float64) {
	return schedule.RunWave(w, schedule.Plan{Top: top, N: n, Lower: ws.isLower()})
}

// packed returns room for a copy of the triangle.
func (ws *workspace[F]) packed() []number[F] { return resize(&ws.triangle, ws.n*(ws.n+1)/2) }

func (ws *workspace[F]) release() {
	for i := range ws.used {
		ws.vectors[i].Data = nil
	}
	ws.Data, ws.used = nil, 0
	tile.Give[F](&workspaces, ws)
}
