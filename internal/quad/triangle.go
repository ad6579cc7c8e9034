package quad

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// TriangleSize is the number of elements in a Triangle.
const TriangleSize = tile.Quad * (tile.Quad + 1) / 2

// Triangle is a 4×4 upper triangle by columns. Where it is used to substitute, it
// holds the reciprocals of its diagonal.
type Triangle[T num.Float] [TriangleSize]T

// Set writes in place, for the reason that Matrix.View gives.
func (t *Triangle[T]) Set(a, b, c, d, e, f, g, h, i, j T) {
	t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8], t[9] = a, b, c, d, e, f, g, h, i, j
}

// Index is the place of element (i, j) in a Triangle, for i ≤ j.
func Index(i, j int) int { return j*(j+1)/2 + i }

// Substitute divides the row vector (a, b, c, d) by the triangle.
func (t *Triangle[T]) Substitute(a, b, c, d T) (T, T, T, T) {
	a *= t[0]
	b = (b - t[1]*a) * t[2]
	c = (c - t[3]*a - t[4]*b) * t[5]
	d = (d - t[6]*a - t[7]*b - t[8]*c) * t[9]
	return a, b, c, d
}

// HasFiniteDiagonal is for a factor, whose elements are too small to overflow the sum.
func (t *Triangle[T]) HasFiniteDiagonal() bool { return num.IsFinite(t[0] + t[2] + t[5] + t[9]) }

// Read takes the diagonal block at k, filled out with the identity where
// the factor of order n ends first.
func (t *Triangle[T]) Read(m *tile.Matrix[T], k, n int) {
	data, down, across := m.Data[m.Index(k, k):], m.RowStep, m.ColStep
	if n-k < tile.Quad {
		t.Set(1, 0, 1, 0, 0, 1, 0, 0, 0, 1)
	}
	switch n - k {
	default:
		t[6], t[7], t[8], t[9] = data[3*across], data[3*across+down], data[3*across+2*down], data[3*across+3*down]
		fallthrough
	case 3:
		t[3], t[4], t[5] = data[2*across], data[2*across+down], data[2*across+2*down]
		fallthrough
	case 2:
		t[1], t[2] = data[across], data[across+down]
		fallthrough
	case 1:
		t[0] = data[0]
	}
}

// Write undoes Read.
func (t *Triangle[T]) Write(m *tile.Matrix[T], k, n int) {
	data, down, across := m.Data[m.Index(k, k):], m.RowStep, m.ColStep
	switch n - k {
	default:
		data[3*across], data[3*across+down], data[3*across+2*down], data[3*across+3*down] = t[6], t[7], t[8], t[9]
		fallthrough
	case 3:
		data[2*across], data[2*across+down], data[2*across+2*down] = t[3], t[4], t[5]
		fallthrough
	case 2:
		data[across], data[across+down] = t[1], t[2]
		fallthrough
	case 1:
		data[0] = t[0]
	}
}
