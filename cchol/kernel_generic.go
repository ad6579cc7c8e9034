package cchol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The pure-Go kernels: the fallback, and the definition of what each assembly kernel
// computes. They walk along R's rows in both layouts, since a lower factor comes in
// strips that are narrow enough for the cache.

func (s *sweepArgs[F]) tileGeneric(kernel *native.Kernel, t tile.Tile) (sum F) {
	switch kernel {
	case &solveKernel:
		s.solveTileGeneric(t)
	case &rotationsKernel:
		s.rotationsGeneric(t)
	case &downwardKernel:
		sum = s.downwardTileGeneric(t)
	case &upwardKernel:
		sum = s.upwardTileGeneric(t)
	}
	return sum
}

func (m *matrix[F]) rowFrom(i, j int) []number[F] { return m.Data[m.Index(i, j):] }

// minusProduct is w − p·r.
func minusProduct[F num.Float](w, p, r number[F]) number[F] {
	return number[F]{w.re - p.re*r.re + p.im*r.im, w.im - p.re*r.im - p.im*r.re}
}

// rotated is r plus the small amount excess·r + g·w.
func rotated[F num.Float](r, g, w number[F], excess F) number[F] {
	return number[F]{r.re + (excess*r.re + g.re*w.re - g.im*w.im), r.im + (excess*r.im + g.re*w.im + g.im*w.re)}
}

// solveTileGeneric takes p[k] times each row k from v. Where the tile holds the row's pivot,
// it first finds p[k] and t[k+1], and reads only the pivot's real part.
func (s *sweepArgs[F]) solveTileGeneric(t tile.Tile) {
	flush, sign := s.scalars[flushSlot], s.scalars[signSlot]
	for k := t.Top; k < t.Bottom; k++ {
		left := t.Left
		if t.Left <= k && k < t.Right {
			reciprocal := 1 / s.At(k, k).re
			re := F(s.v[k].re*reciprocal) + flush - flush
			im := F(s.v[k].im*reciprocal) + flush - flush
			s.pRe[k], s.pIm[k] = re, im
			s.t[k+1] = s.t[k] + sign*re*re + sign*im*im
			left = k + 1
		}
		s.subtractRow(k, left, t.Right)
	}
}

// solveGeneric takes p times the row from v.
func solveGeneric[F num.Float](row []number[F], step int, v []number[F], p number[F]) {
	for j := range v {
		v[j] = minusProduct(v[j], p, row[j*step])
	}
}

// rotationsGeneric turns p and t into the rotations of the tile's rows. With ρ = √(t·t′),
// √(t/t′) − 1 is (t − t′)/(t′ + ρ), and t − t′ is known from p without cancellation.
func (s *sweepArgs[F]) rotationsGeneric(part tile.Tile) {
	sign := s.scalars[signSlot]
	for k := part.Top; k < part.Bottom; k++ {
		t, next, p := s.t[k], s.t[k+1], s.p(k)
		root, growth := num.Sqrt(t*next), sign*(p.re*p.re+p.im*p.im)
		s.gRe[k], s.gIm[k] = sign/root*p.re, sign/root*-p.im
		s.down[k] = -growth / (next + root)
		s.up[k] = growth / (t + root)
	}
}

// downwardTileGeneric rotates w into the tile's rows, from the first down.
func (s *sweepArgs[F]) downwardTileGeneric(t tile.Tile) (sum F) {
	for k := t.Top; k < t.Bottom; k++ {
		left := t.Left
		if left <= k {
			r, up := s.At(k, k), s.up[k]
			*r = number[F]{r.re + up*r.re, r.im + up*r.im}
			sum += r.re + r.im
			left = k + 1
		}
		if left < t.Right {
			sum += rotateGeneric(s.rowFrom(k, left), s.ColStep, s.w[left:t.Right], s.p(k), s.g(k), s.down[k])
		}
	}
	return sum
}

// upwardTileGeneric rotates the tile's rows with w from the last up, and w gains p times
// each. A column's w starts from zero at its pivot.
func (s *sweepArgs[F]) upwardTileGeneric(t tile.Tile) (sum F) {
	for k := t.Bottom - 1; k >= t.Top; k-- {
		if t.Left <= k {
			s.w[k] = number[F]{}
		}
		left, minusP := max(t.Left, k), number[F]{-s.pRe[k], -s.pIm[k]}
		sum += rotateGeneric(s.rowFrom(k, left), s.ColStep, s.w[left:t.Right], minusP, s.g(k), s.up[k])
	}
	return sum
}

// rotateGeneric applies one rotation to a row and w, and returns the sum of the new row.
func rotateGeneric[F num.Float](row []number[F], step int, w []number[F], p, g number[F], excess F) (sum F) {
	for j := range w {
		r := row[j*step]
		u := rotated(r, g, w[j], excess)
		row[j*step] = u
		w[j] = minusProduct(w[j], p, r)
		sum += u.re + u.im
	}
	return sum
}

func (m *matrix[F]) scanGeneric(top, bottom int) F {
	var re, im F
	for i := top; i < bottom; i++ {
		for _, r := range m.storedRow(i) {
			re += r.re
			im += r.im
		}
	}
	return re + im
}
