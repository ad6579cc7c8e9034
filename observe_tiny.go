package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// tinyObserveRoom is the largest order that tinyObserve has room for.
const tinyObserveRoom = 8

// tinyObserve is Observe without a workspace or a kernel, which at the smallest orders
// cost more than the arithmetic. It changes nothing unless done, and leaves negative pivots
// and sums that are out of range to the general code.
func (f *Factor[T]) tinyObserve(h []T, variance T, gain []T) (s T, done bool, err error) {
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	data, down, across := m.Data, m.RowStep+m.ColStep, m.ColStep
	last := (len(h) - 1) * down

	// z = Rh, and root[k] = √t[k], from the last row up.
	var z, x [tinyObserveRoom]T
	var root [tinyObserveRoom + 1]T
	s = variance
	root[len(h)] = num.Sqrt(s)
	for k, pivot := len(h)-1, last; k >= 0; k, pivot = k-1, pivot-down {
		if data[pivot] < 0 {
			return 0, false, nil
		}
		var dot T
		at := pivot
		for _, element := range h[k:] {
			dot += data[at] * element
			at += across
		}
		s += dot * dot
		z[k], root[k] = dot, num.Sqrt(s)
	}
	if !(variance >= num.LeastNormal[T]() && s <= mostT[T]()) {
		return 0, false, nil
	}

	// The sweep upwards. The new x does not wait for the new row, so the rows overlap.
	var written T
	for k, pivot := len(h)-1, last; k >= 0; k, pivot = k-1, pivot-down {
		inverse := 1 / root[k]
		cosine, sine, half := root[k+1]*inverse, z[k]*inverse, z[k]/(root[k]+root[k+1])
		steep, at := steepRatio*cosine*cosine < 1, pivot
		running := x[k:len(h)]
		for j, old := range running {
			r := data[at]
			u := r + sine*(old-half*r)
			if steep {
				u = cosine*r + sine*old
			}
			data[at], running[j] = u, cosine*old-sine*r
			written += u
			at += across
		}
	}
	if err := m.CheckResult(len(h), float64(written)); err != nil {
		return 0, true, err
	}

	// The sweep has left −Ah/√s in x.
	inverse := -1 / root[0]
	for j := range gain {
		x[j] *= inverse
	}
	if !num.AllFinite(x[:len(gain)]) {
		return 0, true, ErrNotFinite
	}
	for j := range gain {
		gain[j] = x[j]
	}
	return s, true, nil
}
