package cchol

import (
	"math"
	"math/cmplx"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
)

// The algorithms as the textbooks have them, a row at a time and in complex128. They
// take over where the kernels would lose range or misjudge a singular result.

// turnRow applies the rotation with cosine c and sine s to R(k, left:) and w[left:],
// and returns the sum of what it wrote to R.
func (v *vector[F]) turnRow(k, left int, c float64, s complex128) (sum float64) {
	var loss float64
	if c > 0.5 {
		// c itself is rounded the same way time after time.
		c, loss = 1, -squaredSize(s)/(1+c)
	}
	for j := left; j < v.n; j++ {
		r, x := v.at(k, j).wide(), v.w[j].wide()
		u := narrow[F](times(c, r) + (times(loss, r) + cmplx.Conj(s)*x))
		*v.at(k, j), v.w[j] = u, narrow[F](times(c, x)+(times(loss, x)-s*r))
		sum += float64(u.re + u.im)
	}
	return sum
}

// unscale makes w the textbook's running vector from row top on.
func (v *vector[F]) unscale(top int) { scale(v.w[top:], 1/math.Sqrt(float64(v.t[top]))) }

// updateBlock takes an update through the block of rows at which it stopped. There,
// x is far larger than the rows, or they are singular.
func (v *vector[F]) updateBlock() (sum float64) {
	top := v.stop
	v.stop = min(top+schedule.BlockRows, v.n)
	v.unscale(top)
	for k := top; k < v.stop; k++ {
		if v.w[k] == (number[F]{}) {
			// Most rows of a singular factor are so. One scan at the end checks them all.
			sum = math.NaN()
			continue
		}
		r := &v.at(k, k).re
		size, phase := polar(v.w[k].wide())
		c, s, h := num.Givens(float64(*r), size)
		*r = F(h)
		sum += float64(*r) + v.turnRow(k, k+1, c, times(s, phase))
	}
	scale(v.w[v.stop:], float64(v.shrink))
	v.t[v.stop] = v.shrink * v.shrink
	return sum
}

// downdateRows is LINPACK's downdate of the rows from top on, whose diagonal may have
// any phase. Unless the result exists, it leaves the factor alone, and from row 0 also w.
func (v *vector[F]) downdateRows(top int) error {
	v.unscale(top)
	copy(v.v[top:], v.w[top:])
	v.forwardByDivision(top)
	// Each cosine waits in gain, and each sine in g.
	t := 1.0
	for k := top; k < v.n; k++ {
		p := v.p(k).wide()
		next := math.FMA(-imag(p), imag(p), math.FMA(-real(p), real(p), t))
		c, s := math.Sqrt(next/t), narrow[F](times(-1/math.Sqrt(t), p))
		if larger, _ := split(v.at(k, k).wide()); !(F(c*larger) > 0) {
			return v.refusal(next)
		}
		v.gain[k], v.gRe[k], v.gIm[k], t = F(c), s.re, s.im, next
	}
	clear(v.w)
	var sum float64
	for k := v.n - 1; k >= top; k-- {
		sum += v.turnRow(k, k, float64(v.gain[k]), v.g(k).wide())
	}
	if v.hasPhases() {
		v.removePhases()
		sum = math.NaN() // Turning a row can overflow one part of an element.
	}
	return v.checkResult(sum)
}
