package chol

import (
	"errors"
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/onenorm"
	"github.com/chol/chol/internal/tile"
)

// LogDet returns the natural logarithm of the determinant of A, without overflow.
// It is −Inf for a singular factor, and NaN for one of a bad shape.
func (f *Factor[T]) LogDet() float64 {
	if f.checkShape() != nil {
		return math.NaN()
	}
	product := num.NewProduct()
	for k := range f.N {
		product.Times(float64(f.Data[k*f.Stride+k]))
	}
	return 2 * product.Log()
}

// Mahalanobis returns √(xᵀA⁻¹x), the length of R⁻ᵀx. If A is a covariance, that is how many
// standard deviations x lies from zero. The errors are those of [Factor.Solve].
//
// A downdate by x exists if the result is below 1, and loses more digits the nearer it comes
// to 1. Within rounding of 1, a downdate may be refused though the result is below 1.
func (f *Factor[T]) Mahalanobis(x []T) (T, error) {
	if !f.fits(len(x)) {
		return 0, f.checkVector("x", len(x))
	}
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.load(x)
	if err != nil {
		return 0, err
	}
	ws.forward(ws.n, ordinary)
	distance := num.Length(ws.p[:ws.n])
	if num.Abs(1-distance) < num.Doubtful[T]() {
		// Which side of 1 it falls is settled as Downdate settles it, by true division.
		copy(ws.w, x)
		ws.forward(ws.n, false)
		rest := 1.0
		for _, p := range ws.p[:ws.n] {
			rest = math.FMA(-float64(p), float64(p), rest)
		}
		distance = T(math.Sqrt(1 - rest))
	}
	if !num.IsFinite(distance) {
		return 0, ErrNotFinite
	}
	return distance, nil
}

// Cond estimates the condition number of A, ‖A‖₁‖A⁻¹‖₁, in O(n²): about the time of twenty
// solves. Apart from rounding the estimate is never too large, and it is seldom less than
// a third of the true value.
//
// If A is singular, or so nearly singular that a solve overflows, Cond returns +Inf and no
// error. For a factor of order 0 it returns 1.
func (f *Factor[T]) Cond() (float64, error) {
	if err := f.checkShape(); err != nil {
		return 0, err
	}
	if f.N == 0 {
		return 1, nil
	}
	ws := f.newWorkspace()
	defer ws.release()
	var least, largest int
	pivot := func(k int) T { return num.Abs(*ws.At(k, k)) }
	for k := range ws.n {
		if pivot(k) < pivot(least) {
			least = k
		} else if pivot(k) > pivot(largest) {
			largest = k
		}
	}
	// The sizes of the vectors keep each step in range, however the columns are scaled.
	size := 1 / num.Sqrt(max(1, pivot(largest)))
	norm := ws.rootOfNorm(largest, [2]T{size, size}, ws.multiply)
	ordinary, err := ws.inspectDiagonal()
	if !num.IsFinite(norm) && !ws.IsFinite(ws.n) {
		return 0, ErrNotFinite
	}
	if errors.Is(err, ErrNotPositiveDefinite) {
		return math.Inf(1), nil
	}
	sizes := [2]T{min(1, pivot(least)), min(1, num.Sqrt(pivot(least))*num.Sqrt(pivot(largest)))}
	root := norm * ws.rootOfNorm(least, sizes, func(second bool) { ws.substitute(ordinary, !second, second) })
	return max(1, root*root), nil
}

// rootOfNorm estimates √‖B‖₁, or is +Inf if B overflows. B is A or A⁻¹, and so the product of
// two triangles. half sets p to w times the first or the second, and before each, w is scaled
// so that its largest element is the matching one of sizes. likely is the column of B that
// is most likely to be its largest.
func (ws *workspace[T]) rootOfNorm(likely int, sizes [2]T, half func(second bool)) float64 {
	w := ws.w[:ws.n]
	multiply := func() float64 {
		root := 1.0
		for i, size := range sizes {
			tile.Scale(w, w, size)
			half(i == 1)
			root *= math.Sqrt(float64(num.Normalize(w, ws.p[:ws.n]))) / math.Sqrt(float64(size))
		}
		return root
	}
	return onenorm.Search(w, ws.x[:ws.n], likely, multiply)
}
