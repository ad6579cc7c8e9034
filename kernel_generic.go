package chol

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// The pure-Go kernels: the fallback, and the definition of what each assembly
// kernel computes.

func (ps *sweepArgs[T]) tileGeneric(kernel *native.Kernel, t tile.Tile) float64 {
	switch kernel {
	case &solveKernel, &unitSolveKernel, &changeSolveKernel:
		ps.solveGeneric(kernel, t)
	case &leadKernel:
		return float64(ps.leadGeneric(t))
	case &anglesKernel:
		ps.anglesGeneric(t)
	case &dotKernel:
		ps.dotGeneric(t)
	case &ldlKernel:
		return float64(ps.ldlGeneric(t))
	default:
		return float64(ps.sweepGeneric(kernel, t))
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
// Where the tile holds the diagonal it first finds p[k]. The unit solve counts the diagonal
// as 1. The solve of a change also takes a tiny p to 0, and finds t[k+1].
func (ps *sweepArgs[T]) solveGeneric(kernel *native.Kernel, t tile.Tile) {
	pivot := func(k int, p, diagonal T) {
		if kernel != &unitSolveKernel {
			p *= 1 / diagonal
		}
		if kernel == &changeSolveKernel {
			p = T(p+ps.scalars[flushSlot]) - ps.scalars[flushSlot]
			ps.t[k+1] = ps.t[k] + ps.scalars[signSlot]*p*p
		}
		ps.p[k] = p
	}
	copy(ps.v[t.Left:t.Right], ps.w[t.Left:t.Right])
	if ps.IsLower() {
		for j := t.Left; j < t.Right; j++ {
			column, top, diagonal := ps.offDiagonal(t, j)
			w, p := ps.v[j], ps.p[top:][:len(column)]
			for k, r := range column {
				w -= p[k] * r
			}
			ps.v[j] = w
			if diagonal != nil {
				pivot(j, w, *diagonal)
			}
		}
		return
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
}

// anglesGeneric finds the shears of the tile's rows from p and t, as rotations.go derives them.
func (ps *sweepArgs[T]) anglesGeneric(t tile.Tile) {
	curve, a := ps.scalars[curveSlot], num.Sqrt(ps.t[t.Top])
	for k := t.Top; k < t.Bottom; k++ {
		b := num.Sqrt(ps.t[k+1])
		ps.sine[k], ps.half[k] = ps.p[k]/max(curve*a, curve*b), ps.p[k]/(a+b)
		a = b
	}
}

// leadGeneric solves for the rows of a tile that starts on the diagonal, where t is 1. If they
// are mild as a whole, it goes on to find their angles and to sweep the tile.
func (ps *sweepArgs[T]) leadGeneric(t tile.Tile) (flaw T) {
	ps.solveGeneric(&changeSolveKernel, t.Diagonal())
	if !ps.isMild(t.Top, t.Bottom) {
		return 0
	}
	ps.anglesGeneric(t)
	if ps.direction == upwards {
		return ps.sweepGeneric(&shearUpKernel, t)
	}
	return ps.sweepGeneric(&shearDownKernel, t)
}

// sweepGeneric applies each row's rotation to that row and to the running vector in w. A column's
// x ends at its pivot on the way down. On the way up it starts there as 0, and ends at row 0.
func (ps *sweepArgs[T]) sweepGeneric(kernel *native.Kernel, t tile.Tile) (flaw T) {
	other, up := ps.cosine, runsUpwards(kernel)
	if kernel == &shearDownKernel || kernel == &shearUpKernel {
		other = ps.half
	}
	if up && t.Left < t.Bottom {
		clear(ps.w[t.Left:t.Bottom])
	}
	for i := t.Top; i < t.Bottom; i++ {
		k := i
		if up {
			k = t.Top + t.Bottom - 1 - i
		}
		left := max(t.Left, k)
		rotateRow(kernel, ps.Data[ps.Index(k, left):], ps.ColStep, ps.w[left:t.Right], other[k], ps.sine[k])
	}
	for k := t.Left; k < t.Bottom; k++ {
		flaw = min(flaw, *ps.At(k, k))
	}
	finished := ps.w[t.Left:max(t.Left, t.Bottom)]
	if up {
		finished = nil
		if t.Top == 0 {
			finished = ps.w[t.Left:t.Right]
		}
	}
	for _, x := range finished {
		flaw += 0 * x
	}
	return flaw
}

// shearGeneric is a rotation as three shears.
func shearGeneric[T Float](half, sine, r, x T) (u, next T) {
	x -= half * r
	u = r + sine*x
	return u, x - half*u
}

// givensGeneric is a plain Givens rotation. 0·u carries an overflow into x.
func givensGeneric[T Float](c, s, r, x T) (u, next T) {
	u = c*r + s*x
	return u, c*x - s*r + 0*u
}

// mixedGeneric is equations 15 and 16.
func mixedGeneric[T Float](c, s, r, x T) (u, next T) {
	u = (r - s*x) / c
	return u, c*x - s*u
}

// rotateRow applies one rotation to x and to a row of R, whose elements lie step apart. A lower
// factor goes by rows too: its tiles are narrow, and down a column each step would wait for the last.
func rotateRow[T Float](kernel *native.Kernel, row []T, step int, x []T, other, sine T) {
	at := 0
	switch kernel {
	case &shearDownKernel, &shearUpKernel:
		for j := range x {
			row[at], x[j] = shearGeneric(other, sine, row[at], x[j])
			at += step
		}
	case &mixedKernel:
		for j := range x {
			row[at], x[j] = mixedGeneric(other, sine, row[at], x[j])
			at += step
		}
	default:
		for j := range x {
			row[at], x[j] = givensGeneric(other, sine, row[at], x[j])
			at += step
		}
	}
}

// ldlGeneric is a rotation without square roots, on the unit triangle of an LDL: w loses
// p times the row, and the row gains sine times the new w.
func (ps *sweepArgs[T]) ldlGeneric(t tile.Tile) (sum T) {
	for k := t.Top; k < t.Bottom; k++ {
		row, left, _ := ps.offDiagonal(t, k)
		w, p, gain := ps.w[left:][:len(row)], ps.p[k], ps.sine[k]
		for j, u := range row {
			w[j] -= p * u
			row[j] = u + gain*w[j]
			sum += row[j]
		}
	}
	return sum
}

// tinyGeneric solves for p, and makes the change if that is ordinary. tiny.go has the method.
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
		w[k] = 0
		if !update {
			notes[k] = w
		}
	}
	s.scalars[marginSlot] = min(least-s.scalars[leastRSlot], t[n]-s.scalars[leastTSlot], s.scalars[mostTSlot]-t[n])
	for k := 0; k < n && s.scalars[marginSlot] > 0; k++ {
		root := num.Sqrt(t[k] * t[k+1])
		q, g := sign*p[k]*root/(max(t[k], t[k+1])+root), sign*p[k]/root
		for j := k; j < n; j++ {
			r := s.At(k, j)
			*r += g * (notes[k][j] - q**r)
			sum += *r
		}
	}
	return sum
}

// dotGeneric takes R(k, ·)·p from w[k], for each row of a tile of an upper factor.
func (ps *sweepArgs[T]) dotGeneric(t tile.Tile) {
	for k := t.Top; k < t.Bottom; k++ {
		left := t.Left
		if k < t.Right {
			left = max(left, k)
		}
		row := ps.Data[ps.Index(k, left):ps.Index(k, t.Right)]
		p := ps.p[left:][:len(row)]
		var dot T
		for j, r := range row {
			dot += r * p[j]
		}
		ps.w[k] -= dot
	}
}

func rowGeneric[T Float](kernel *native.Kernel, src, dst, x []T, c, s T) T {
	if kernel == &rotateKernel {
		return rotateGeneric(src, dst, x, c, s)
	}
	return rowBGeneric(src, dst, x, c, s)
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
