package chol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The pure-Go kernels: the fallback, and the definition of what each assembly
// kernel computes. Each tile kernel has one loop for each layout, so that both
// read memory in order. An element sees the same operations in either.

func (ps *sweepArgs[T]) tileGeneric(kernel *native.Kernel, t tile.Tile) float64 {
	switch kernel {
	case &solveKernel:
		return float64(ps.solveGeneric(t))
	case &updateKernel:
		return float64(ps.updateGeneric(t))
	case &downdateKernel:
		return float64(ps.downdateGeneric(t))
	case &upwardKernel:
		return float64(ps.upwardGeneric(t))
	case &rotationsKernel:
		ps.rotationsGeneric(t)
	case &dotKernel:
		ps.dotGeneric(t)
	}
	return 0
}

// offDiagonal is Run without the diagonal element, which it returns if the tile has it.
func (ps *sweepArgs[T]) offDiagonal(t tile.Tile, i int) (piece []T, start int, diagonal *T) {
	if i >= t.Right { // Rows of a lower factor's storage, left of its diagonal.
		return ps.Data[ps.Index(i, t.Left):ps.Index(i, t.Right)], t.Left, nil
	}
	piece, start = ps.Run(t, i)
	switch {
	case i < max(t.Top, t.Left) || i >= min(t.Bottom, t.Right):
		return piece, start, nil
	case ps.IsLower():
		return piece[:len(piece)-1], start, &piece[len(piece)-1]
	}
	return piece[1:], start + 1, &piece[0]
}

// solveGeneric takes p[k]·R(k, ·) from w for each row, and leaves the rest in v.
// Where the tile holds the diagonal it first finds p[k] and t[k+1].
func (ps *sweepArgs[T]) solveGeneric(t tile.Tile) (least T) {
	pivot := func(k int, w, diagonal T) {
		flush := ps.scalars[flushSlot]
		p := T(w*(1/diagonal)) + flush - flush
		ps.p[k], ps.t[k+1] = p, ps.t[k]+ps.scalars[signSlot]*p*p
		if diagonal < least {
			least = diagonal
		}
	}
	copy(ps.v[t.Left:t.Right], ps.w[t.Left:t.Right])
	if ps.IsLower() {
		for j := t.Left; j < t.Right; j++ {
			column, top, diagonal := ps.offDiagonal(t, j)
			w, p := ps.v[j], ps.p[top:][:len(column)]
			for k, r := range column {
				w -= p[k] * r
			}
			if ps.v[j] = w; diagonal != nil {
				pivot(j, w, *diagonal)
			}
		}
		return least
	}
	for k := t.Top; k < t.Bottom; k++ {
		row, left, diagonal := ps.offDiagonal(t, k)
		if diagonal != nil {
			pivot(k, ps.v[k], *diagonal)
		}
		w, p := ps.v[left:][:len(row)], ps.p[k]
		for j, r := range row {
			w[j] -= p * r
		}
	}
	return least
}

// rotationsGeneric finds q and g for the tile's rows from p and t.
func (ps *sweepArgs[T]) rotationsGeneric(t tile.Tile) {
	for k := t.Top; k < t.Bottom; k++ {
		ps.q[k], ps.g[k] = rotation(ps.t[k], ps.t[k+1], ps.scalars[signSlot]*ps.p[k])
	}
}

// rotation gives q = (1 − c)/g in place of the cosine c. A c near 1 would be rounded
// the same way time after time, and a long run would drift.
func rotation[T Float](t, next, signedP T) (q, g T) {
	root := num.Sqrt(t * next)
	return signedP * root / (max(t, next) + root), signedP / root
}

// rotationsFrom returns p, q and g for count rows.
func (ps *sweepArgs[T]) rotationsFrom(top, count int) (p, q, g []T) {
	return ps.p[top:][:count], ps.q[top:][:count], ps.g[top:][:count]
}

// updateGeneric applies Givens rotations to R and x, where w = x·√t.
func (ps *sweepArgs[T]) updateGeneric(t tile.Tile) (sum T) {
	first, end := ps.Runs(t)
	for i := first; i < end; i++ {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if ps.IsLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k, r := range piece {
				u := r + g[k]*(w-q[k]*r)
				piece[k], w, sum = u, w-p[k]*r, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				u := r + g*(w[j]-q*r)
				piece[j], w[j], sum = u, w[j]-p*r, sum+u
			}
		}
		if diagonal != nil {
			*diagonal += ps.g[i] * (ps.w[i] - ps.q[i]**diagonal)
			sum += *diagonal
		}
	}
	return sum
}

// downdateGeneric applies hyperbolic rotations in mixed form, where w = x·√t.
// u reads the new w, which is what makes it stable.
func (ps *sweepArgs[T]) downdateGeneric(t tile.Tile) (sum T) {
	first, end := ps.Runs(t)
	for i := first; i < end; i++ {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if ps.IsLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k, r := range piece {
				w -= p[k] * r
				u := r + g[k]*(w-q[k]*r)
				piece[k], sum = u, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				next := w[j] - p*r
				u := r + g*(next-q*r)
				piece[j], w[j], sum = u, next, sum+u
			}
		}
		if diagonal != nil {
			*diagonal -= ps.g[i] * (ps.q[i] * *diagonal)
			sum += *diagonal
		}
	}
	return sum
}

// upwardGeneric applies Algorithm A's Givens rotations, last row first. Here w
// is Σ p[k]·R(k, ·) over the rows below, and starts at each column's diagonal.
func (ps *sweepArgs[T]) upwardGeneric(t tile.Tile) (sum T) {
	first, end := ps.Runs(t)
	for i := end - 1; i >= first; i-- {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if diagonal != nil {
			ps.w[i] = ps.p[i] * *diagonal
			*diagonal -= ps.g[i] * (ps.q[i] * *diagonal)
			sum += *diagonal
		}
		if ps.IsLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k := len(piece) - 1; k >= 0; k-- {
				r := piece[k]
				u := r + g[k]*(w-q[k]*r)
				piece[k], w, sum = u, w+p[k]*r, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				u := r + g*(w[j]-q*r)
				piece[j], w[j], sum = u, w[j]+p*r, sum+u
			}
		}
	}
	return sum
}

// tinyGeneric is solveGeneric, then rotationsGeneric and a sweep if all is well.
func (s *tinyArgs[T]) tinyGeneric(update bool) (sum T) {
	var w, p [tinyOrder]T
	var notes [tinyOrder][tinyOrder]T // the w that each element needs
	for j, x := range s.x {
		w[j] = s.scalars[weightSlot] * x
	}
	n, sign, least, t := len(s.x), s.scalars[signSlot], T(1), [tinyOrder + 1]T{1}
	for k := range n {
		p[k], least = w[k]*(1 / *s.At(k, k)), min(least, *s.At(k, k))
		t[k+1] = t[k] + sign*p[k]*p[k]
		if update {
			notes[k] = w
		}
		for j := k + 1; j < n; j++ {
			w[j] -= p[k] * *s.At(k, j)
		}
		if w[k] = 0; !update {
			notes[k] = w
		}
	}
	s.scalars[marginSlot] = min(least-s.scalars[leastRSlot], t[n]-s.scalars[leastTSlot], s.scalars[mostTSlot]-t[n])
	for k := 0; k < n && s.scalars[marginSlot] > 0; k++ {
		q, g := rotation(t[k], t[k+1], sign*p[k])
		for j := k; j < n; j++ {
			r := s.At(k, j)
			*r += g * (notes[k][j] - q**r)
			sum += *r
		}
	}
	return sum
}

// dotGeneric takes R(k, ·)·p from w[k], for a whole rectangle of an upper factor.
func (ps *sweepArgs[T]) dotGeneric(t tile.Tile) {
	for k := t.Top; k < t.Bottom; k++ {
		row := ps.Data[ps.Index(k, t.Left):ps.Index(k, t.Right)]
		p := ps.p[t.Left:][:len(row)]
		var dot T
		for j, r := range row {
			dot += r * p[j]
		}
		ps.w[k] -= dot
	}
}

func rowGeneric[T Float](kernel *native.Kernel, src, dst, x []T, c, s T) T {
	switch kernel {
	case &rotateKernel:
		return rotateGeneric(src, dst, x, c, s)
	case &rowBKernel:
		return rowBGeneric(src, dst, x, c, s)
	}
	return rowCGeneric(src, dst, x, c, s)
}

// rotateGeneric is a plain Givens rotation.
func rotateGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := c*r + s*x[j]
		dst[j], x[j], sum = u, c*x[j]-s*r, sum+u
	}
	return sum
}

// rowBGeneric is equations 13 and 11. The conversions round each product, which
// stops the compiler from fusing it and hiding Algorithm B's error.
func rowBGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := (r - T(s*x[j])) / c
		dst[j], x[j], sum = u, (x[j]-T(s*r))/c, sum+u
	}
	return sum
}

// rowCGeneric is equations 15 and 16.
func rowCGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := (r - s*x[j]) / c
		dst[j], x[j], sum = u, c*x[j]-s*u, sum+u
	}
	return sum
}
