package chol

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// RankOneWhitened changes the factor of A into that of A + alpha·xxᵀ for x = Lz, which is Rᵀz.
// It is for a caller who has z and not x, as a sampler does that drew z from the standard normal
// distribution. It makes one pass over the factor, which may be singular.
//
// It returns [ErrNotPositiveDefinite] exactly when 1 + alpha·zᵀz is not positive, and then
// takes only O(n) time.
func (f *Factor[T]) RankOneWhitened(alpha T, z []T) error {
	if alpha == 0 || !num.IsFinite(alpha) || !f.fits(len(z)) {
		err := f.checkVector("z", len(z))
		if err == nil {
			err = f.withoutWork(alpha, z)
		}
		return err
	}
	ws := f.newWorkspace()
	err := ws.changeWhitened(alpha, z)
	ws.release()
	return err
}

// changeWhitened is a sweep upwards for either sign. The p of rotations.go is √|alpha|·z.
func (ws *workspace[T]) changeWhitened(alpha T, z []T) error {
	weight, sign := num.WeightOf(alpha), math.Copysign(1, float64(alpha))
	p, t := ws.p[:len(z)], ws.t[1:][:len(z)]
	last := 1.0
	ws.begin(T(sign), upwards)
	ws.t[0] = 1
	for k, element := range z {
		element *= weight
		last += sign * float64(element) * float64(element)
		p[k], t[k] = element, T(last)
	}

	// Each addition may be off by ε/2, which a long z could make more than the usual doubt.
	doubt := num.Doubtful[T]() + T(len(z))*T(num.Epsilon[float64]())
	switch {
	case alpha < 0 && T(last) >= doubt:
		return ws.sweepUpwards()
	case alpha > 0 && T(last) <= mostT[T]():
		ws.findAngles(0, ws.n)
		return ws.finish(schedule.RunColumns((*whitenedUpdate[T])(ws), ws.plan(0)))
	case !num.AllFinite(z):
		return ErrNotFinite
	case alpha > 0: // t is out of range, so form x.
		copy(ws.p, z)
		ws.negatedProduct(true)
		return ws.update(weight, ws.w[:ws.n])
	case T(last) <= -doubt:
		return ErrNotPositiveDefinite
	}
	rest := exactRest(alpha, z)
	if !(rest > 0) {
		return ErrNotPositiveDefinite
	}
	_, err := ws.downdateFromBelow(max(T(rest), num.LeastNormal[T]()), p)
	return err
}

// whitenedUpdate is the update upwards, as the scheduler sees it. Hyperbolic shears that
// lengthen a row only add, so no row is too steep for them.
type whitenedUpdate[T Float] workspace[T]

func (w *whitenedUpdate[T]) Columns(t tile.Tile) float64 { return w.sweep(&shearUpKernel, t) }

// exactRest is 1 + alpha·zᵀz, rounded only at the end. It must be near 0, so that nothing overflows.
func exactRest[T Float](alpha T, z []T) (rest float64) {
	// The sum is held exactly as parts of growing size, whose bits do not overlap (Shewchuk, 1997).
	var room [64]float64
	parts := append(room[:0], 1)
	for _, element := range z {
		x := float64(element)
		head, tail := exactProduct(float64(alpha), x)
		var terms [4]float64
		terms[0], terms[1] = exactProduct(head, x)
		terms[2], terms[3] = exactProduct(tail, x)
		for _, sum := range terms {
			kept := parts[:0]
			for _, part := range parts {
				large, small := sum, part
				if math.Abs(large) < math.Abs(small) {
					large, small = small, large
				}
				sum = large + small
				if lost := small - (sum - large); lost != 0 {
					kept = append(kept, lost)
				}
			}
			parts = append(kept, sum) //nolint:gocritic // kept is the start of parts.
		}
	}
	for _, part := range parts {
		rest += part
	}
	return rest
}

// exactProduct returns a·b rounded, and what the rounding lost.
func exactProduct(a, b float64) (head, tail float64) {
	head = float64(a * b) // The conversion stops the compiler from fusing it.
	return head, math.FMA(a, b, -head)
}
