package batch

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// observeOne is Observe for one upper factor, by the textbook's rotations, which have no limits of range.
// After an error, f and gain hold anything.
func observeOne[T chol.Float](f *chol.Factor[T], h []T, variance T, gain []T) (s T, err error) {
	if !num.IsFinite(variance) || !num.AllFinite(h) {
		return 0, chol.ErrNotFinite
	}
	if variance < 0 {
		return 0, chol.ErrNotPositiveDefinite
	}
	root, finite := num.Sqrt(variance), true
	clear(gain)
	for k := f.N - 1; k >= 0; k-- {
		row, w := f.Data[k*f.Stride:][k:f.N], gain[k:]
		var z, cosine, sine T
		for j, r := range row {
			z += r * h[k+j]
		}
		cosine, sine, root = num.Givens(root, z)
		sign := T(math.Copysign(1, float64(row[0])))
		for j, r := range row {
			row[j], w[j] = sign*(cosine*r-sine*w[j]), cosine*w[j]+sine*r
		}
		finite = finite && num.AllFinite(row)
	}
	s = root * root
	if root == 0 {
		return 0, chol.ErrNotPositiveDefinite
	}
	if isZero(h) {
		s = variance
	}
	for j := range gain {
		gain[j] /= root
	}
	if !finite || !num.IsFinite(s) || !num.AllFinite(gain) {
		return 0, chol.ErrNotFinite
	}
	return s, nil
}
