// Package qr builds a factor from rows. Given W, it finds the triangle R with RᵀR = WᵀW,
// which is the R of W's QR factorization. That serves a rank-k update of a zero factor, where
// the rows are the vectors, and Transform, where W = R·Mᵀ.
//
// Package rankk could do both, and does for large orders. But its pivots are quick only where
// the factor outweighs the vectors, and here there is no factor yet.
//
// # The method
//
// Step l clears column l below the diagonal with one Householder reflection. Call row l the
// lead row r, and take it with the sign that makes a = r[l] positive. Let each row x below
// it have y = x[l], and let
//
//	d = Σ y·x        σ = d[l]        ρ = √(a² + σ)
//
// The new row is u = (a·r + d)/ρ, so that u[l] = ρ. The rows below become x − y·e, where
// e = (u + r)/(ρ + a), so that e[l] = 1. With m = 1/(ρ + a), and since ρ − a = σ·m,
//
//	u = r + (d − σ·m·r)/ρ        e = (r + m·d)/ρ
//
// In this form a row that hardly changes gains a small amount with one rounding, and a W that
// is triangular already keeps its bits. One pass over the rows subtracts y·e and also sums
// the next step's d.
//
// A reflection leaves rounding errors of the size of ρ in the lead row. If that row were far
// lighter than some other, its digits would be lost. So a heavier row first changes places
// with it (Powell and Reid).
//
// The squares halve the exponent range, and a column of zeros has no reflection. In both
// cases the method declines, and package rankk takes the rows.
package qr

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/rankk"
	"github.com/chol/chol/internal/tile"
)

// A job is the pooled state of one call. The caller's factor is written only at its end.
type job[T num.Float] struct {
	reduction[T]
	loader  rankk.Loader[T]
	weights []T // all 1 or all −1
	spare   []T // a strip of Mᵀ, or a second triangle
}

var jobs tile.Pools

// newJob returns a job with room in w for the given rows of n elements.
func newJob[T num.Float](rows, n int) *job[T] {
	j := tile.TakeFor[T, job[T]](&jobs, rows, n+tile.Padding)
	j.step = tile.PaddedStride[T](n)

	// One allocation holds d, e, the rows, and spare rows for kernels that run past the last.
	j.dots = tile.Resize(j.dots, (2+rows+tile.Quad)*j.step)
	j.w = j.dots[2*j.step:]
	return j
}

// triangle views the first rows of w as an upper factor.
func (j *job[T]) triangle(r *tile.Matrix[T]) { r.View(j.w, j.step, false) }

// changeBy changes r, of order n, by count rows of w from the first, all with the given sign.
func (j *job[T]) changeBy(r *tile.Matrix[T], n, first, count int, sign T, workers int) error {
	j.weights = tile.Resize(j.weights, count)
	for i := range j.weights {
		j.weights[i] = sign
	}
	v := rankk.Vectors[T]{Alpha: j.weights, X: j.w[first*j.step:], N: n, Ldx: j.step}
	v.CountSigns()
	return rankk.RankK(r, n, &v, workers)
}

// FillZeroFactor is a rank-k change of r, if r is zero and the updates are enough to fill it.
// Unless it is done, it changes nothing.
func FillZeroFactor[T num.Float](r *tile.Matrix[T], v *rankk.Vectors[T]) (done bool, err error) {
	n, rows := v.N, len(v.Alpha)
	if v.Updates < n || !suits[T](rows, n) || !isZero(r, n) {
		return false, nil
	}
	j := newJob[T](rows, n)
	done, err = j.fill(r, v)
	tile.Give[T](&jobs, j)
	return done, err
}

func (j *job[T]) fill(r *tile.Matrix[T], v *rankk.Vectors[T]) (done bool, err error) {
	n, rows := v.N, len(v.Alpha)
	if n%lineLength[T]() != 0 {
		clear(j.w[:rows*j.step]) // The kernel works on to the end of each row's last cache line.
	}
	j.loader.Arrange(v, j.step)
	var sum float64
	for first := 0; first < rows; {
		end := first + tile.PerCall(rows-first, n)
		sum += j.loader.Load(j.w, v, tile.Of(first, end, 0, n))
		first = end
	}
	if !num.IsFinite(sum) || !j.reduce(v.Updates, n) {
		return false, nil
	}
	var result tile.Matrix[T]
	j.triangle(&result)
	if v.Downdates > 0 {
		if err := j.changeBy(&result, n, v.Updates, v.Downdates, -1, 1); err != nil {
			return true, err
		}
	}
	deliver(r, &result, n)
	return true, nil
}

func isZero[T num.Float](r *tile.Matrix[T], n int) bool {
	for i := range n {
		run, _ := r.Run(tile.Triangle(n), i)
		for _, element := range run {
			if element != 0 {
				return false
			}
		}
	}
	return true
}

// deliver copies an upper factor of order n to the caller's.
func deliver[T num.Float](r, result *tile.Matrix[T], n int) {
	if !r.IsLower() {
		result.CopyTo(r, n)
		return
	}
	(*tile.Storage[T])(r).CopyFrom((*tile.Storage[T])(result), n)
}
