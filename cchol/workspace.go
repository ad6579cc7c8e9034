package cchol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A workspace is the state of one call, with a few vectors of the factor's order.
type workspace[F num.Float] struct {
	sweepArgs[F]

	// conjugation multiplies the imaginary parts of a caller's column x to make it a row
	// beside R. A + xxᴴ adds the row xᴴ to an upper factor, and the row xᵀ to Lᵀ. So it is
	// −1 for an upper factor and +1 for a lower one.
	conjugation float64

	// shrink is √t in the row at which a sweep starts. See rotate.go.
	shrink F

	// leastT is how far t may fall in a downwardWave.
	leastT F

	// margin is the t at the end of the last block that a downdate has solved.
	margin F
}

var workspaces tile.Pools

// newWorkspace starts a call on f, whose shape has been checked.
func newWorkspace[F num.Float, T Complex](f *Factor[T]) *workspace[F] {
	ws := tile.Take[F, workspace[F]](&workspaces)
	ws.View(recast[number[F]](f.Data), f.Stride, f.Lower)
	ws.n = f.N
	if len(ws.t) < f.N+tile.Padding {
		ws.grow(f.N)
	}
	ws.conjugation = -1
	if f.Lower {
		ws.conjugation = 1
	}
	return ws
}

func (ws *workspace[F]) release() {
	ws.Data = nil
	tile.Give[F](&workspaces, ws)
}

// plan describes a wave through the whole triangle.
func (m *matrix[F]) plan() schedule.Plan { return schedule.Plan{N: m.n, Lower: m.IsLower()} }

// A scratch is pooled memory for a call that needs more than a workspace.
type scratch[F num.Float] struct{ parts []F }

var scratches tile.Pools

// newScratch returns memory for length aligned numbers of any value.
func newScratch[F num.Float](length int) *scratch[F] {
	s := tile.TakeFor[F, scratch[F]](&scratches, 2, length)
	s.parts = tile.Resize(s.parts, 2*length)
	return s
}

func (s *scratch[F]) numbers() []number[F] { return recast[number[F]](s.parts) }

func (s *scratch[F]) release() { tile.Give[F](&scratches, s) }
