package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// MulL overwrites x with Lx, which is Rᴴx and undoes [Factor.Forward]. It turns independent
// complex normal elements of variance 1 into a sample of covariance A. The factor may be
// singular. On any error x is unchanged.
func (f *Factor[T]) MulL(x []T) error { return f.multiply(x, true) }

// MulR overwrites x with Rx, which is Lᴴx and undoes [Factor.Backward]. The factor may be
// singular. On any error x is unchanged.
func (f *Factor[T]) MulR(x []T) error { return f.multiply(x, false) }

func (f *Factor[T]) multiply(x []T, byL bool) error {
	switch {
	case !f.fits(len(x)):
		return f.checkVector("x", len(x))
	case isSingle[T]():
		return multiply(f, recast[number[float32]](x), byL)
	}
	return multiply(f, recast[number[float64]](x), byL)
}

func multiply[F num.Float, T Complex](f *Factor[T], x []number[F], byL bool) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	// As in a solve, the product with L is for a row, and the one with R for a column.
	conjugated := (ws.conjugation < 0) == byL
	copy(ws.v, x)
	if conjugated {
		conjugate(ws.v[:ws.n])
	}
	ws.multiply(byL)
	if conjugated {
		conjugate(ws.v[:ws.n])
	}
	return ws.deliver(x)
}

// multiply overwrites v with v·R if it is a row, and otherwise with R·v. The solve kernel
// subtracts products with p, so p is −v, and v starts from zero.
func (s *sweepArgs[F]) multiply(isRow bool) {
	for k, element := range s.v[:s.n] {
		s.pRe[k], s.pIm[k] = -element.re, -element.im
	}
	clear(s.v[:s.n])
	if isRow {
		s.subtractRows()
	} else {
		s.subtractColumns(false)
	}
}

// subtractRows takes p·R from v.
func (s *sweepArgs[F]) subtractRows() {
	width := s.stripOf(s.n)
	for left := 0; left < s.n; left += width {
		right := min(left+width, s.n)
		s.sweep(&solveKernel, tile.Of(0, left, left, right))
		for top := left; top < right; top += tile.Quad {
			// On the diagonal the kernel would solve for p.
			bottom := min(top+tile.Quad, right)
			for k := top; k < bottom; k++ {
				s.subtractRow(k, k, bottom)
			}
			s.sweep(&solveKernel, tile.Of(top, bottom, bottom, right))
		}
	}
}

// Gram sets the N×N matrix whose element (i, j) is a[i*lda+j] to A, in O(N³). It writes both
// triangles, and the result is exactly Hermitian. It works in pooled memory of about a's
// size. a may overlap the factor, which is then overwritten. On any error a is unchanged.
func (f *Factor[T]) Gram(a []T, lda int) error { return f.expand(a, lda, false) }

// Inverse is [Factor.Gram] for A⁻¹. A zero on the factor's diagonal is
// [chol.ErrNotPositiveDefinite]. To apply A⁻¹ to a vector, [Factor.Solve] is faster and more accurate.
func (f *Factor[T]) Inverse(a []T, lda int) error { return f.expand(a, lda, true) }

func (f *Factor[T]) expand(a []T, lda int, inverse bool) error {
	if err := f.checkSquare(len(a), lda); err != nil || f.N == 0 {
		return err
	}
	if isSingle[T]() {
		return expand(f, recast[number[float32]](a), lda, inverse)
	}
	return expand(f, recast[number[float64]](a), lda, inverse)
}

// expand forms UᴴU in scratch memory for an upper triangular U. For A, U is R. For A⁻¹, which
// is R⁻¹R⁻ᴴ, U is R⁻ᴴ with its rows and columns in reverse order, and so is the product.
func expand[F num.Float, T Complex](f *Factor[T], a []number[F], lda int, inverse bool) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	n, stride := f.N, paddedStride[F](f.N)
	memory := newScratch[F](n * stride)
	defer memory.release()
	u := matrix[F]{n: n}
	u.View(memory.numbers(), stride, false)

	if !inverse {
		u.CopyFrom(&ws.Storage, n)
	} else if err := ws.invertInto(&u); err != nil {
		return err
	}
	ws.matrix = u
	ws.squareInPlace()
	if !u.isFinite() {
		return chol.ErrNotFinite
	}

	for i := range n {
		for offset, element := range u.storedRow(i) {
			row, column := i, i+offset
			if inverse {
				row, column = n-1-row, n-1-column
			}
			if f.Lower {
				row, column = column, row // The view of a lower factor is that of conj(A), which is Aᵀ.
			}
			a[column*lda+row] = number[F]{element.re, 0 - element.im}
			a[row*lda+column] = element
		}
	}
	return nil
}

// invertInto sets u to R⁻ᴴ with its rows and columns in reverse order. It narrows the view.
func (ws *workspace[F]) invertInto(u *matrix[F]) error {
	invertible, err := ws.inspectDiagonal()
	if err != nil {
		return err
	}
	for last := u.n - 1; last >= 0; last-- {
		// The first row of R⁻¹ solves p·R = (1, 0, …). The rest of R⁻¹ is the inverse of the
		// triangle below that row.
		clear(ws.v[:ws.n])
		ws.v[0].re = 1
		ws.forward(invertible)
		for k := range ws.n {
			*u.At(last-k, last) = number[F]{ws.pRe[k], -ws.pIm[k]}
		}
		if last > 0 {
			ws.dropLeading(1)
		}
	}
	return nil
}

// squareInPlace overwrites R with the upper triangle of RᴴR. Row i of that is the sum of
// conj(R(k, i))·R(k, ·) over k ≤ i, so the rows can be replaced from the last upwards.
func (s *sweepArgs[F]) squareInPlace() {
	for i := s.n - 1; i >= 0; i-- {
		for k := range i + 1 {
			r := s.At(k, i)
			s.pRe[k], s.pIm[k] = -r.re, r.im
		}
		// The kernel takes the whole quads above row i, and starts on a multiple of four columns.
		quads := i &^ (tile.Quad - 1)
		clear(s.v[quads:s.n])
		s.sweep(&solveKernel, tile.Of(0, quads, quads, s.n))
		for k := quads; k <= i; k++ {
			s.subtractRow(k, i, s.n)
		}
		s.v[i].im = 0
		copy(s.storedRow(i), s.v[i:s.n])
	}
}
