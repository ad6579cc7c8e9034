package blocked

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

const packedSize = tile.Quad * (tile.Quad + 1) / 2

// packed is a 4×4 upper triangle by columns. Where it is used to substitute, it
// holds the reciprocals of its diagonal.
type packed[T num.Float] [packedSize]T

// set writes in place, for the reason that Matrix.View gives.
func (t *packed[T]) set(a, b, c, d, e, f, g, h, i, j T) {
	t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8], t[9] = a, b, c, d, e, f, g, h, i, j
}

func packedIndex(i, j int) int { return j*(j+1)/2 + i }

// substitute divides the row vector (a, b, c, d) by the triangle.
func (t *packed[T]) substitute(a, b, c, d T) (T, T, T, T) {
	a *= t[0]
	b = (b - t[1]*a) * t[2]
	c = (c - t[3]*a - t[4]*b) * t[5]
	d = (d - t[6]*a - t[7]*b - t[8]*c) * t[9]
	return a, b, c, d
}

// hasFiniteDiagonal is for a factor, whose elements are too small to overflow the sum.
func (t *packed[T]) hasFiniteDiagonal() bool { return num.IsFinite(t[0] + t[2] + t[5] + t[9]) }

// identity is also its own form for substitution.
func identity[T num.Float]() packed[T] { return packed[T]{0: 1, 2: 1, 5: 1, 9: 1} }

// read takes the diagonal block at k, filled out with the identity where
// the factor of order n ends first.
func (t *packed[T]) read(m *tile.Matrix[T], k, n int) {
	data, down, across := m.Data[m.Index(k, k):], m.RowStep, m.ColStep
	if n-k < tile.Quad {
		t.set(1, 0, 1, 0, 0, 1, 0, 0, 0, 1)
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

func (t *packed[T]) write(m *tile.Matrix[T], k, n int) {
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
