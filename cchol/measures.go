package cchol

import (
	"errors"
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/onenorm"
)

// LogDet returns the natural logarithm of the determinant of A, without overflow.
// It is −Inf for a singular factor, and NaN for one of a bad shape.
func (f *Factor[T]) LogDet() float64 {
	if f.checkShape() != nil {
		return math.NaN()
	}
	product := num.NewProduct()
	for k := range f.N {
		larger, unit := split(complex128(f.Data[k*f.Stride+k]))
		product.Times(larger)
		product.Times(larger)
		product.Times(squaredSize(unit))
	}
	return product.Log()
}

// Mahalanobis returns √(xᴴA⁻¹x), the length of R⁻ᴴx. In exact arithmetic, a downdate by x
// exists if and only if this is below 1. The nearer it comes to 1 the more digits the downdate
// loses, and within rounding of 1 the downdate may go either way. The errors are those of
// [Factor.Solve].
func (f *Factor[T]) Mahalanobis(x []T) (float64, error) {
	switch {
	case !f.fits(len(x)):
		return 0, f.checkVector("x", len(x))
	case isSingle[T]():
		return mahalanobis(f, recast[number[float32]](x))
	}
	return mahalanobis(f, recast[number[float64]](x))
}

func mahalanobis[F num.Float, T Complex](f *Factor[T], x []number[F]) (float64, error) {
	ws := newWorkspace[F](f)
	defer ws.release()
	if !weigh(ws.v, x, 1, ws.conjugation) {
		return 0, chol.ErrNotFinite
	}
	invertible, err := ws.inspectDiagonal()
	if err != nil {
		return 0, err
	}
	ws.forward(invertible)
	distance := math.Hypot(float64(num.Length(ws.pRe[:ws.n])), float64(num.Length(ws.pIm[:ws.n])))
	if math.Abs(1-distance) < float64(num.Doubtful[F]()) {
		// Which side of 1 it falls on is settled as it is for a downdate, by true division.
		weigh(ws.v, x, 1, ws.conjugation)
		ws.forwardByDivision()
		margin := 1.0
		for k := range ws.n {
			margin = lessSquare(margin, ws.p(k).wide())
		}
		distance = math.Sqrt(1 - margin)
	}
	if !num.IsFinite(distance) {
		return 0, chol.ErrNotFinite
	}
	return distance, nil
}

// Cond estimates the condition number ‖A‖₁‖A⁻¹‖₁ in O(N²), for about the cost of twenty
// solves. The estimate is a lower bound but for rounding, and seldom short by more than a
// factor of 3. It is +Inf, with no error, if A is singular or so near it that a solve
// overflows. The order 0 gives 1.
func (f *Factor[T]) Cond() (float64, error) {
	if err := f.checkShape(); err != nil {
		return 0, err
	}
	switch {
	case f.N == 0:
		return 1, nil
	case isSingle[T]():
		return cond[float32](f)
	}
	return cond[float64](f)
}

func cond[F num.Float, T Complex](f *Factor[T]) (float64, error) {
	ws := newWorkspace[F](f)
	defer ws.release()
	if !ws.isFinite() {
		return 0, chol.ErrNotFinite
	}
	invertible, err := ws.inspectDiagonal()
	if errors.Is(err, chol.ErrNotPositiveDefinite) {
		return math.Inf(1), nil
	}
	pivot := func(k int) float64 {
		larger, _ := split(ws.At(k, k).wide())
		return larger
	}
	var least, largest int
	for k := range ws.n {
		if pivot(k) < pivot(least) {
			least = k
		} else if pivot(k) > pivot(largest) {
			largest = k
		}
	}

	// The sizes of the vectors keep each step in range, however the columns are scaled.
	size := 1 / math.Sqrt(max(1, pivot(largest)))
	root := ws.rootOfNorm(largest, [2]float64{size, size}, func(second bool) {
		ws.multiply(second)
		conjugate(ws.v[:ws.n])
	})
	sizes := [2]float64{min(1, pivot(least)), min(1, math.Sqrt(pivot(least))*math.Sqrt(pivot(largest)))}
	root *= ws.rootOfNorm(least, sizes, func(second bool) {
		if second {
			ws.backward()
		} else {
			ws.forward(invertible)
		}
		ws.takeSolution(ws.v, -1)
	})
	return max(1, root*root), nil
}

// rootOfNorm returns a lower bound on √‖B‖₁ for a Hermitian B, or +Inf if B overflows. B is
// the product of two triangles. half applies the first or the second to v, and is given
// vectors of the matching size. Column likely is one that the pivots suggest is long.
//
// On the 2n real and imaginary parts, B is a real symmetric matrix, whose longest column is
// within √2 of B's own. So the search for real matrices chooses the vectors x, and the bound
// is the largest ‖Bx‖₁/‖x‖₁ among them, measured in complex moduli.
func (ws *workspace[F]) rootOfNorm(likely int, sizes [2]float64, half func(second bool)) (bound float64) {
	signs := newScratch[F](ws.n)
	defer signs.release()
	x, v := ws.w[:ws.n], ws.v[:ws.n]
	multiply := func() float64 {
		before, root := sumOfModuli(x), 1.0
		for i, size := range sizes {
			weigh(v, x, size, 1)
			half(i == 1)
			largest := num.Normalize(recast[F](x), recast[F](v))
			root *= math.Sqrt(float64(largest)) / math.Sqrt(size)
		}
		bound = max(bound, root*math.Sqrt(sumOfModuli(x)/before))
		return root
	}
	if math.IsInf(onenorm.Search(recast[F](x), signs.parts, 2*likely, multiply), 1) {
		return math.Inf(1)
	}
	return bound
}

// sumOfModuli is ‖x‖₁ for an x whose largest part is about 1.
func sumOfModuli[F num.Float](x []number[F]) (sum float64) {
	for _, z := range x {
		sum += math.Sqrt(squaredSize(z.wide()))
	}
	return sum
}
