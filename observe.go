package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A measurement subtracts xxᵀ for x = Ah/√s. With z = Rh, that is Rᵀp for p = z/√s, so the solve
// of Algorithm A has nothing to find. Multiplied by s, the t of rotations.go is
//
//	t[n] = variance        t[k] = t[k+1] + z[k]²        t[0] = s
//
// and the angles depend only on ratios, so z serves as p. Nothing is subtracted to find a
// pivot, which is why a precise measurement loses no digits. This is Carlson's update (1973).

// Observe is the measurement update of a Kalman filter whose covariance is A. The measurement
// is hᵀx plus noise of the given variance. Observe returns the variance of the innovation,
// s = hᵀAh + variance, and changes the factor into that of A − (Ah)(Ah)ᵀ/s. Unless gain is nil,
// it is set to the Kalman gain Ah/s, for the old A. gain may be h.
//
// The factor may be singular, and a positive variance is never refused as
// [ErrNotPositiveDefinite]. A variance of 0 is an exact constraint, which leaves A singular.
// A negative variance is [ErrNotPositiveDefinite], and so is 0 if Rh = 0.
// An s or a gain that is too large for the type is [ErrNotFinite]. An s too small for it is returned as 0.
func (f *Factor[T]) Observe(h []T, variance T, gain []T) (s T, err error) {
	if !f.fits(len(h)) || gain != nil && len(gain) != f.N || !(variance >= 0 && num.IsFinite(variance)) {
		return f.observeWithoutWork(h, variance, gain)
	}
	if f.N <= mostTinyObserve {
		if s, done, err := f.tinyObserve(h, variance, gain); done {
			return s, err
		}
	}
	ws := f.newWorkspace()
	s, err = ws.observe(h, variance, gain)
	ws.release()
	return s, err
}

// observeWithoutWork answers a call that is wrong, or whose factor is of order 0.
func (f *Factor[T]) observeWithoutWork(h []T, variance T, gain []T) (s T, err error) {
	err = f.checkVector("h", len(h))
	if err == nil && gain != nil {
		err = fault.CheckVector("gain", len(gain), f.N)
	}
	switch {
	case err != nil:
		return 0, err
	case !num.IsFinite(variance) || !num.AllFinite(h):
		return 0, ErrNotFinite
	case variance <= 0:
		return 0, ErrNotPositiveDefinite
	}
	return variance, nil
}

func (ws *workspace[T]) observe(h []T, variance T, gain []T) (s T, err error) {
	// w = −Rh. Its sign cancels the one that the sweep gives the running vector.
	copy(ws.p, h)
	ws.negatedProduct(false)
	ws.begin(-1, upwards)
	root, err := ws.downdateFromBelow(variance, ws.w[:ws.n])
	if err != nil {
		return 0, err
	}
	s = ws.t[0]

	// The sweep has left Ah/√s in w.
	if gain != nil {
		if !ws.divide(root) {
			return 0, ErrNotFinite
		}
		copy(gain, ws.w)
	}
	return s, nil
}

// divide divides w by a positive number, and reports whether the result is finite.
func (ws *workspace[T]) divide(by T) bool {
	w := ws.w[:ws.n]
	if by >= num.LeastNormal[T]() {
		return tile.ScaleInto(w, w, 1/by)
	}
	for j := range w {
		w[j] /= by
	}
	return num.AllFinite(w)
}

// downdateFromBelow changes A into A − RᵀzzᵀR/s, where s = rest + zᵀz and rest is not negative.
// It leaves s in t[0] and −Rᵀz/√s in w, and returns √s. z may be w or p.
func (ws *workspace[T]) downdateFromBelow(rest T, z []T) (root T, err error) {
	p, t := ws.p[:len(z)], ws.t[:len(z)+1]
	sum := rest
	t[len(z)] = sum
	for k := len(z) - 1; k > 0; k -= 2 { // Two rows at a time, which halves the chain of additions.
		lower, upper := z[k], z[k-1]
		p[k], p[k-1], t[k] = lower, upper, sum+lower*lower
		sum += lower*lower + upper*upper
		t[k-1] = sum
	}
	if len(z)%2 == 1 {
		sum += z[0] * z[0]
		p[0], t[0] = z[0], sum
	}
	if rest >= num.LeastNormal[T]() && sum <= mostT[T]() {
		return num.Sqrt(sum), ws.sweepUpwards()
	}

	// The squares are out of range, so each rotation is found from the root before it.
	clear(ws.quads(0, ws.n))
	root = num.Sqrt(rest)
	for k := len(p) - 1; k >= 0; k-- {
		root = ws.setGivens(k, root, p[k])
	}
	switch {
	case !num.IsFinite(sum):
		return 0, ErrNotFinite
	case root == 0:
		return 0, ErrNotPositiveDefinite
	}
	return root, ws.rotateAllUpwards()
}
