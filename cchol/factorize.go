package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the Cholesky factor of the N×N Hermitian matrix whose element (i, j)
// is a[i*lda+j], in O(N³). It reads only the triangle of a that matches f's, and ignores the
// imaginary parts of the diagonal.
//
// Factorize does not size the factor: on a zero Factor, whose N is 0, it does nothing and
// returns nil. Make f with [New] first.
//
// a may be f.Data. With lda equal to Stride the factorization is then in place, and
// [chol.ErrNotPositiveDefinite] leaves the triangle overwritten. Otherwise an error
// changes nothing, at the cost of one pooled copy of the triangle.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	if err := f.checkSquare(len(a), lda); err != nil || f.N == 0 {
		return err
	}
	if isSingle[T]() {
		return factorize[float32](f, a, lda)
	}
	return factorize[float64](f, a, lda)
}

func factorize[F num.Float, T Complex](f *Factor[T], a []T, lda int) error {
	m, input := viewOf[F](f), viewOf[F](&Factor[T]{N: f.N, Stride: lda, Data: a, Lower: f.Lower})
	if !input.isFiniteHermitian() {
		return chol.ErrNotFinite
	}
	if &a[0] == &f.Data[0] && lda == f.Stride {
		return m.factorizeInPlace()
	}
	// a may overlap f in any way, so all of it is read before f is written.
	saved := newScratch[F](m.packedLength())
	defer saved.release()
	input.save(saved.numbers())
	m.exchange(saved.numbers())
	err := m.factorizeInPlace()
	if err != nil {
		m.exchange(saved.numbers())
	}
	return err
}

// isFiniteHermitian is isFinite without the imaginary parts of the diagonal.
func (m *matrix[F]) isFiniteHermitian() bool {
	for k := range m.n {
		if !num.IsFinite(m.At(k, k).re) {
			return false
		}
	}
	if m.n == 1 {
		return true
	}
	// The elements above the diagonal are a triangle of their own.
	above := *m
	above.Data = m.Data[m.Index(0, 1):]
	above.n--
	return above.isFinite()
}

// A panel is the forward solves for some neighbouring columns, which share one pass through
// the rows above them.
type panel[F num.Float] struct {
	solves [mostPanelColumns]sweepArgs[F]
	width  int // how many of the solves are under way
}

var panels tile.Pools

func (p *panel[F]) Lead(t tile.Tile) (sum float64, ok bool) { return p.Follow(t), true }

func (p *panel[F]) Follow(t tile.Tile) float64 {
	for i := range p.width {
		p.solves[i].sweep(&solveKernel, t)
	}
	return 0
}

// factorizeInPlace finds R a column at a time. Above the diagonal, column j of A is Rᴴ times
// column j of R, so a forward solve with the columns before it gives that column. The solve's
// t starts at A(j, j) and loses the square of each element, and so ends as the pivot's square.
func (m *matrix[F]) factorizeInPlace() error {
	p := tile.TakeFor[F, panel[F]](&panels, mostPanelColumns*sweepVectors, m.n)
	used := p.solves[:min(panelColumns, m.n)]
	for i := range used {
		if len(used[i].t) < m.n+tile.Padding {
			used[i].grow(m.n)
		}
		used[i].matrix = *m
		used[i].setMode(downdating, 0)
	}
	var err error
	for first := 0; first < m.n && err == nil; first += panelColumns {
		p.width = min(panelColumns, m.n-first)
		err = p.factorize(m, first)
	}
	for i := range used {
		used[i].Data = nil
	}
	tile.Give[F](&panels, p)
	return err
}

// factorize finds the panel's columns, which start at the given one.
func (p *panel[F]) factorize(m *matrix[F], first int) error {
	for i := range p.width {
		s, j := &p.solves[i], first+i
		s.t[0] = m.At(j, j).re
		for k := range j {
			a := m.At(k, j)
			s.v[k] = number[F]{a.re, -a.im}
		}
	}
	schedule.RunWave(p, schedule.Plan{N: first, Lower: m.IsLower()})
	// Each solve now goes on through the panel's own columns, as they become known.
	for i := range p.width {
		s, j := &p.solves[i], first+i
		s.sweep(&solveKernel, tile.Of(0, j, first, j))
		if !(s.t[j] > 0) {
			return chol.ErrNotPositiveDefinite
		}
		for k := range j {
			*m.At(k, j) = number[F]{s.pRe[k], 0 - s.pIm[k]}
		}
		*m.At(j, j) = number[F]{re: num.Sqrt(s.t[j])}
	}
	return nil
}
