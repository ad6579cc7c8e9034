package qr

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// row returns elements [left, right) of row i of W.
func (s *reduction[T]) row(i, left, right int) []T { return s.w[i*s.step:][left:right] }

// reduceGeneric follows the package comment, and uses its letters.
func (s *reduction[T]) reduceGeneric(end, rows, n int) (sum T) {
	if s.reached == 0 {
		clear(s.dots[:n])
		for i := 1; i < rows; i++ {
			addMultiple(s.dots, s.row(i, 0, n), s.w[i*s.step])
		}
	}
	for ; s.reached < end; s.reached++ {
		l := s.reached
		r, d, e := s.row(l, l, n), s.dots[l:n], s.dots[s.step:][l:n]
		square := d[0] + r[0]*r[0]
		if !(square > s.scalars[floorSlot]) || !s.chooseLead(l, rows, n, square*leastShare) {
			return sum
		}
		a, rho := num.Abs(r[0]), num.Sqrt(square)
		sign, m, inverse := r[0]/a, 1/(rho+a), 1/rho
		growth := d[0] * m
		for j := range r {
			old := sign * r[j]
			r[j] = old + (d[j]-growth*old)*inverse
			e[j] = (old + m*d[j]) * inverse
			sum += r[j]
		}
		if l+1 < n {
			s.subtractAndSum(l, rows, n)
		}
	}
	return sum
}

// chooseLead moves to row l the first row from there on whose element in column l has a
// square above least. It reports whether there is one.
func (s *reduction[T]) chooseLead(l, rows, n int, least T) bool {
	r := s.row(l, l, n)
	for i := l; i < rows; i++ {
		x := s.row(i, l, n)
		if !(x[0]*x[0] > least) {
			continue
		}
		if i > l {
			addMultiple(s.dots[l:], r, r[0])
			addMultiple(s.dots[l:], x, -x[0])
			for j := range r {
				r[j], x[j] = x[j], r[j]
			}
		}
		return true
	}
	return false
}

// subtractAndSum takes y·e from the rows below row l, and sums d for the next step.
func (s *reduction[T]) subtractAndSum(l, rows, n int) {
	e := s.dots[s.step:][l+1 : n]
	d := s.dots[l+1:][:len(e)]
	addMultiple(s.row(l+1, l+1, n), e, -s.w[(l+1)*s.step+l])
	clear(d)
	for i := l + 2; i < rows; i++ {
		y, x := s.w[i*s.step+l], s.row(i, l+1, n)[:len(e)]
		next := x[0] - y*e[0]
		for j := range e {
			x[j] -= y * e[j]
			d[j] += next * x[j]
		}
	}
}

func addMultiple[T num.Float](dst, x []T, c T) {
	dst = dst[:len(x)]
	for j, element := range x {
		dst[j] += c * element
	}
}

func (p *product[T]) productGeneric(top, bottom, n int) {
	width := lineLength[T]()
	for i := top; i < tile.RoundUp(bottom, tile.Quad); i++ {
		for left := 0; left < width; left += tile.Quad {
			var w0, w1, w2, w3 T
			for c := i; c < n; c++ {
				r, m := *p.At(i, c), p.strip[c*width+left:][:tile.Quad]
				w0, w1, w2, w3 = w0+r*m[0], w1+r*m[1], w2+r*m[2], w3+r*m[3]
			}
			w := p.w[i*p.step+left:][:tile.Quad]
			w[0], w[1], w[2], w[3] = w0, w1, w2, w3
		}
	}
}
