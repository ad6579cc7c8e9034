package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Solve overwrites b with A⁻¹b. A zero pivot is [chol.ErrNotPositiveDefinite]. On any
// error b is unchanged.
func (f *Factor[T]) Solve(b []T) error { return f.solve(b, true, true) }

// Forward overwrites b with R⁻ᴴb, which is L⁻¹b. Its errors are those of [Factor.Solve].
func (f *Factor[T]) Forward(b []T) error { return f.solve(b, true, false) }

// Backward overwrites b with R⁻¹b, which is L⁻ᴴb. Its errors are those of [Factor.Solve].
func (f *Factor[T]) Backward(b []T) error { return f.solve(b, false, true) }

func (f *Factor[T]) solve(b []T, forward, backward bool) error {
	if err := f.checkVector("b", len(b)); err != nil || f.N == 0 {
		return err
	}
	if isSingle[T]() {
		return solve[float32](f, b, forward, backward)
	}
	return solve[float64](f, b, forward, backward)
}

func solve[F num.Float, T Complex](f *Factor[T], given []T, forward, backward bool) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	b, v := recast[number[F]](given), ws.begin(0, 0, 0, 0)
	// The forward solve is for a row, as a change is. The backward one is for a column,
	// which is its conjugate.
	conjugation := ws.conjugation
	if !forward {
		conjugation = -conjugation
	}
	if !weigh(v.v, b, 1, conjugation) {
		return chol.ErrNotFinite
	}
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		return err
	}
	if forward && ordinary {
		ws.run((*solveWave[F])(ws), 0, ws.n)
	} else if forward {
		v.forwardByDivision(0)
	}
	if forward && backward {
		v.takeSolution(-1)
		conjugation = -conjugation
	}
	if backward {
		v.backward()
	}
	if v.takeSolution(F(conjugation)); !allFinite(v.v[:ws.n]) {
		return chol.ErrNotFinite
	}
	copy(b, v.v)
	return nil
}

// takeSolution moves p to v, with its imaginary parts multiplied by conjugation.
func (s *sweepArgs[F]) takeSolution(conjugation F) {
	for k := range s.v[:s.n] {
		// Adding 0 keeps a real answer from showing as −0i.
		s.v[k] = number[F]{s.pRe[k], conjugation*s.pIm[k] + 0}
	}
}

// inspectDiagonal refuses a pivot that is zero or not finite, and reports whether all
// are real, and large enough to have reciprocals.
func (m *matrix[F]) inspectDiagonal() (ordinary bool, err error) {
	ordinary = true
	for k := range m.n {
		switch r := *m.at(k, k); {
		case !num.IsFinite(r.re) || !num.IsFinite(r.im):
			return false, chol.ErrNotFinite
		case r == number[F]{}:
			err = chol.ErrNotPositiveDefinite
		case r.im != 0 || num.Abs(r.re) < num.ByPrecision[F](0x1p-126, 0x1p-1022):
			ordinary = false
		}
	}
	return ordinary, err
}

// solveRow finds p[k] by a true division, and takes row k from v[left:right].
func (s *sweepArgs[F]) solveRow(k, left, right int) {
	p := narrow[F](quotient(s.v[k].wide(), s.at(k, k).wide()))
	s.pRe[k], s.pIm[k] = p.re, p.im
	if left < right {
		solveGeneric(s.rowFrom(k, left), s.ColStep, s.v[left:right], p)
	}
}

// forwardByDivision is the forward solve from row top, for a diagonal of any phase and size.
func (s *sweepArgs[F]) forwardByDivision(top int) {
	for ; top < s.n; top += tile.Quad {
		bottom := min(top+tile.Quad, s.n)
		for k := top; k < bottom; k++ {
			s.solveRow(k, k+1, bottom)
		}
		s.sweep(&solveKernel, tile.Of(top, bottom, bottom, s.n))
	}
}

// backward solves R·p = v. It subtracts the rows of Rᵀ, from the last to the first.
func (s *sweepArgs[F]) backward() {
	s.RowStep, s.ColStep = s.ColStep, s.RowStep
	end := s.n &^ (tile.Quad - 1)
	for k := s.n - 1; k >= end; k-- {
		s.solveRow(k, 0, k)
	}
	// Where Rᵀ's columns are contiguous, each strip of them waits until it is needed.
	width := end
	if s.isLower() {
		width = schedule.BlockRows
	}
	for right := end; right > 0; right -= width {
		left := max(0, right-width)
		s.sweep(&solveKernel, tile.Of(right, end, left, right))
		for top := right - tile.Quad; top >= left; top -= tile.Quad {
			for k := top + tile.Quad - 1; k >= top; k-- {
				s.solveRow(k, top, k)
			}
			s.sweep(&solveKernel, tile.Of(top, top+tile.Quad, left, top))
		}
	}
}
