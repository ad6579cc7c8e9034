package batch

import (
	"fmt"
	"slices"

	"github.com/chol/chol"
)

// A measurement is made without a solve or a subtraction (Carlson, 1973). With z = Rh and
// the variance v, rotate each row of R against the top row of this array, from the last row
// up, so as to clear z:
//
//	[ √v  0 ]      [ √s  wᵀ ]
//	[ z   R ]  →   [ 0   U  ]
//
// Going upwards keeps U triangular. Rotations keep the products of the columns, so
// s = v + zᵀz, √s·w = Rᵀz = Ah, and UᵀU = A − wwᵀ. The gain Ah/s is w/√s. The corner of the
// array is always √t, where t is v plus the squares of z that have been cleared.

// Observe is a Kalman filter's measurement update, for each factor. A is the covariance of a
// state x, and the measurement is hᵀx plus noise of the given variance.
// With s = hᵀAh + variance,
// A loses (Ah)(Ah)ᵀ/s, and gain is set to Ah/s. The caller then adds gain times the
// innovation to its estimate of x.
//
// h and gain have n elements for each factor, and variance and s have one. gain and s may
// be nil. They may share memory with h and variance, but not with each other.
//
// A factor may be singular. A variance of 0 is an exact constraint, which leaves A singular.
// A negative variance, or s = 0, is refused with [chol.ErrNotPositiveDefinite]. For a missed
// reading, give h = 0 and any positive variance: the factor keeps its bits, and the gain is 0.
func (b *Factors[T]) Observe(h, variance, gain, s []T, ok []bool) error {
	n := b.n
	if err := b.checkObserve(h, variance, gain, s, ok); err != nil {
		return err
	}
	var inputs inputCopies[T]
	defer inputs.release()
	if clashes(h, gain) || clashes(h, s) || clashes(variance, gain) || clashes(variance, s) {
		h, variance = inputs.take(h, variance)
	}

	ws := b.begin(ok, needs{x: n, p: n})
	alone := func(i int) {
		f, own := ws.copyOut(i), h[i*n:][:n]
		ownGain := ws.spareVector()
		ownS, err := f.Observe(own, variance[i], ownGain)
		if isZero(own) {
			ws.settle(ok, i, err) // After a missed reading, even a negative pivot stays.
		} else {
			ws.copyBack(ok, i, err)
		}
		if err == nil && gain != nil {
			copy(gain[i*n:], ownGain)
		}
		if err == nil && s != nil {
			s[i] = ownS
		}
	}
	for ws.nextChunk(alone) {
		ws.gather(h, n)
		ws.takeScalars(variance)
		sum := ws.compute(&projectKernel)
		ws.eachOdd(sum, func(i int) {
			alone(i)
			// The second pass then sees a missed reading.
			ws.lane(ws.p, n, i).fill(0, n)
			ws.scalars[i-ws.first] = 1
		})
		ws.compute(&observeKernel)
		if gain != nil {
			ws.deliver(gain, n, sum)
		}
		if s != nil {
			ws.deliverScalars(s, sum)
		}
	}
	return ws.finish()
}

func (b *Factors[T]) checkObserve(h, variance, gain, s []T, ok []bool) error {
	err := b.checkCall("h", len(h), b.n, ok)
	if err == nil {
		err = b.checkLength("variance", len(variance), 1)
	}
	if err == nil && gain != nil {
		err = b.checkLength("gain", len(gain), b.n)
	}
	if err == nil && s != nil {
		err = b.checkLength("s", len(s), 1)
	}
	if err == nil && overlap(gain, s) {
		err = errSharedOutputs
	}
	return err
}

var errSharedOutputs = fmt.Errorf("%w: gain and s share memory", chol.ErrShape)

func isZero[T chol.Float](x []T) bool {
	return !slices.ContainsFunc(x, func(v T) bool { return v != 0 })
}
