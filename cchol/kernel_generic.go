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
	for k := t.Top; k < t.Bottom; k++ {
		left := t.Left
		if t.Left <= k && k < t.Right {
			left = k + 1
			if kernel == &solveKernel {
				s.pivotGeneric(k)
			} else if kernel != &rotationsKernel {
				sum += s.movePivotGeneric(k)
			}
		}
		switch {
		case kernel == &rotationsKernel:
			s.rotationsGeneric(k)
		case left == t.Right:
		case kernel == &solveKernel:
			solveGeneric(s.rowFrom(k, left), s.ColStep, s.v[left:t.Right], s.p(k))
		case kernel == &updateKernel:
			sum += updateGeneric(s.rowFrom(k, left), s.ColStep, s.w[left:t.Right], s.p(k), s.g(k), s.loss[k])
		default:
			sum += downdateGeneric(s.rowFrom(k, left), s.ColStep, s.w[left:t.Right], s.p(k), s.g(k), s.loss[k])
		}
	}
	return sum
}

func (m *matrix[F]) rowFrom(i, j int) []number[F] { return m.Data[i*m.RowStep+j*m.ColStep:] }

// less is w − p·r. The solve and the downdate must round it alike.
func less[F num.Float](w, p, r number[F]) number[F] {
	return number[F]{w.re - p.re*r.re + p.im*r.im, w.im - p.re*r.im - p.im*r.re}
}

// turned is r plus the small amount g·w + loss·r.
func turned[F num.Float](r, g, w number[F], loss F) number[F] {
	return number[F]{r.re + (loss*r.re + g.re*w.re - g.im*w.im), r.im + (loss*r.im + g.re*w.im + g.im*w.re)}
}

// pivotGeneric finds p[k] and t[k+1]. It reads only the real part of the diagonal.
func (s *sweepArgs[F]) pivotGeneric(k int) {
	flush, sign, reciprocal := s.scalars[flushSlot], s.scalars[signSlot], 1/s.at(k, k).re
	re, im := F(s.v[k].re*reciprocal)+flush-flush, F(s.v[k].im*reciprocal)+flush-flush
	s.pRe[k], s.pIm[k], s.t[k+1] = re, im, s.t[k]+sign*re*re+sign*im*im
}

// solveGeneric takes p times the row from v.
func solveGeneric[F num.Float](row []number[F], step int, v []number[F], p number[F]) {
	for j := range v {
		v[j] = less(v[j], p, row[j*step])
	}
}

// rotationsGeneric gives c − 1 in place of the cosine c, and likewise for the pivot.
// A number near 1 would be rounded the same way time after time, and a long run would drift.
func (s *sweepArgs[F]) rotationsGeneric(k int) {
	t, next, p, sign := s.t[k], s.t[k+1], s.p(k), s.scalars[signSlot]
	root, square := num.Sqrt(t*next), p.re*p.re+p.im*p.im
	s.gRe[k], s.gIm[k] = sign/root*p.re, sign/root*-p.im
	s.loss[k], s.gain[k] = -square/(max(t, next)+root), sign*square/(t+root)
}

// movePivotGeneric is both sweeps' work on the diagonal.
func (s *sweepArgs[F]) movePivotGeneric(k int) (sum F) {
	r, gain := s.at(k, k), s.gain[k]
	*r = number[F]{r.re + gain*r.re, r.im + gain*r.im}
	return r.re + r.im
}

// updateGeneric applies a Givens rotation to the row and x, where w = x·√t.
func updateGeneric[F num.Float](row []number[F], step int, w []number[F], p, g number[F], loss F) (sum F) {
	for j := range w {
		r := row[j*step]
		u := turned(r, g, w[j], loss)
		row[j*step], w[j], sum = u, less(w[j], p, r), sum+(u.re+u.im)
	}
	return sum
}

// downdateGeneric applies a hyperbolic rotation in mixed form. The row reads the new w,
// which is what makes it stable.
func downdateGeneric[F num.Float](row []number[F], step int, w []number[F], p, g number[F], loss F) (sum F) {
	for j := range w {
		r := row[j*step]
		next := less(w[j], p, r)
		u := turned(r, g, next, loss)
		row[j*step], w[j], sum = u, next, sum+(u.re+u.im)
	}
	return sum
}
