package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites b with A⁻¹b. A zero on the factor's diagonal is
// [chol.ErrNotPositiveDefinite], and a solution that overflows is [chol.ErrNotFinite]. On
// any error b is unchanged.
func (f *Factor[T]) Solve(b []T) error { return f.solve(b, true, true) }

// Forward overwrites b with R⁻ᴴb, which is L⁻¹b. It whitens a sample of covariance A. Its
// errors are those of [Factor.Solve].
func (f *Factor[T]) Forward(b []T) error { return f.solve(b, true, false) }

// Backward overwrites b with R⁻¹b, which is L⁻ᴴb. Its errors are those of [Factor.Solve].
func (f *Factor[T]) Backward(b []T) error { return f.solve(b, false, true) }

func (f *Factor[T]) solve(b []T, forward, backward bool) error {
	switch {
	case !f.fits(len(b)):
		return f.checkVector("b", len(b))
	case isSingle[T]():
		return solve(f, recast[number[float32]](b), forward, backward)
	}
	return solve(f, recast[number[float64]](b), forward, backward)
}

func solve[F num.Float, T Complex](f *Factor[T], b []number[F], forward, backward bool) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	// The forward solve is for a row, as a change is. The backward one is for a column,
	// which is its conjugate.
	conjugation := ws.conjugation
	if !forward {
		conjugation = -conjugation
	}
	if !weigh(ws.v, b, 1, conjugation) {
		return chol.ErrNotFinite
	}
	invertible, err := ws.inspectDiagonal()
	if err != nil {
		return err
	}
	if forward {
		ws.forward(invertible)
	}
	if forward && backward {
		ws.takeSolution(ws.v, -1)
		conjugation = -conjugation
	}
	if backward {
		ws.backward()
	}
	ws.takeSolution(ws.v, F(conjugation))
	return ws.deliver(b)
}

// takeSolution copies p to dst, with its imaginary parts multiplied by conjugation.
func (s *sweepArgs[F]) takeSolution(dst []number[F], conjugation F) {
	for k := range dst[:s.n] {
		// Adding 0 keeps a real answer from showing as −0i.
		dst[k] = number[F]{s.pRe[k], conjugation*s.pIm[k] + 0}
	}
}

// deliver copies v to the caller's vector, unless it is not finite.
func (s *sweepArgs[F]) deliver(dst []number[F]) error {
	if !allFinite(s.v[:s.n]) {
		return chol.ErrNotFinite
	}
	copy(dst, s.v)
	return nil
}

// forward solves p·R = v for the row p, and overwrites v. invertible is from inspectDiagonal.
func (s *sweepArgs[F]) forward(invertible bool) {
	if !invertible {
		s.forwardByDivision()
		return
	}
	s.setMode(solving, 0)
	s.t[0] = 0
	schedule.RunWave((*forwardWave[F])(s), s.plan())
}

type forwardWave[F num.Float] sweepArgs[F]

func (w *forwardWave[F]) Lead(t tile.Tile) (sum float64, ok bool) { return w.Follow(t), true }

func (w *forwardWave[F]) Follow(t tile.Tile) float64 {
	return (*sweepArgs[F])(w).sweep(&solveKernel, t)
}

// forwardByDivision is forward for pivots of any phase and size.
func (s *sweepArgs[F]) forwardByDivision() {
	for top := 0; top < s.n; top += tile.Quad {
		bottom := min(top+tile.Quad, s.n)
		for k := top; k < bottom; k++ {
			s.solveRow(k, k+1, bottom)
		}
		s.sweep(&solveKernel, tile.Of(top, bottom, bottom, s.n))
	}
}

// solveRow finds p[k] by a true division, and takes p[k] times row k from v[left:right].
func (s *sweepArgs[F]) solveRow(k, left, right int) {
	p := narrow[F](quotient(s.v[k].wide(), s.At(k, k).wide()))
	s.pRe[k], s.pIm[k] = p.re, p.im
	s.subtractRow(k, left, right)
}

// subtractRow takes p[k] times row k from v[left:right], without a kernel.
func (s *sweepArgs[F]) subtractRow(k, left, right int) {
	if left < right {
		solveGeneric(s.rowFrom(k, left), s.ColStep, s.v[left:right], s.p(k))
	}
}

// backward solves R·p = v for the column p, and overwrites v.
func (s *sweepArgs[F]) backward() {
	s.subtractColumns(true)
}

// subtractColumns takes R·p from v, a column of R at a time from the last to the first. If
// solving, it finds each p[k] on the way, as the one that leaves v[k] zero.
func (s *sweepArgs[F]) subtractColumns(solving bool) {
	s.transpose()
	// Row k of Rᵀ is taken from its columns [left, k] here. The kernel takes the others.
	nearDiagonal := func(k, left int) {
		if solving {
			s.solveRow(k, left, k)
		} else {
			s.subtractRow(k, left, k+1)
		}
	}
	end := s.n &^ (tile.Quad - 1)
	for k := s.n - 1; k >= end; k-- {
		nearDiagonal(k, 0)
	}
	width := s.stripOf(end)
	for right := end; right > 0; right -= width {
		left := max(0, right-width)
		s.sweep(&solveKernel, tile.Of(right, end, left, right))
		for top := right - tile.Quad; top >= left; top -= tile.Quad {
			for k := top + tile.Quad - 1; k >= top; k-- {
				nearDiagonal(k, top)
			}
			s.sweep(&solveKernel, tile.Of(top, top+tile.Quad, left, top))
		}
	}
	s.transpose()
}

// stripOf returns how many of the given columns to finish before the next are begun. Where
// the view's columns are contiguous that is a block of them, so that each is read in one go.
func (m *matrix[F]) stripOf(columns int) int {
	if m.IsLower() {
		return schedule.BlockRows
	}
	return columns
}
