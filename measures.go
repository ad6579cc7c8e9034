package chol

import (
	"errors"
	"math"
	"math/rand/v2"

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

// Mahalanobis returns √(xᵀA⁻¹x), the length of R⁻ᵀx. A downdate by x exists if this is
// below 1, and loses more digits the nearer it comes. The errors are those of
// [Factor.Solve].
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
	distance := euclideanLength(ws.p[:ws.n])
	if num.Abs(1-distance) < num.Doubtful[T]() {
		// Which side of 1 it falls is settled as a downdate's verdict is, by true division.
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

// euclideanLength is ‖x‖₂ over the whole exponent range. It may scale x.
func euclideanLength[T Float](x []T) T {
	if sum := num.SumOfSquares(x); sum > num.ByPrecision[T](0x1p-80, 0x1p-900) && num.IsFinite(sum) {
		return num.Sqrt(sum)
	}
	size := normalize(x, x)
	return size * num.Sqrt(num.SumOfSquares(x))
}

// normalize sets dst to src over its largest magnitude, which it returns. That is
// finite only if all the elements are.
func normalize[T Float](dst, src []T) (size T) {
	for _, v := range src {
		if v = num.Abs(v); v > size || !num.IsFinite(v) {
			size = v
		}
	}
	if size == 0 {
		clear(dst[:len(src)])
		return 0
	}
	for i, v := range src {
		dst[i] = v / size
	}
	return size
}

// Cond estimates the condition number ‖A‖₁‖A⁻¹‖₁ in O(n²), for about the cost of
// twenty solves. The estimate is a lower bound but for rounding, and seldom short by
// more than a factor of 3. It is +Inf, with no error, if A is singular or so near it
// that a solve overflows. The order 0 gives 1.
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

// rootOfNorm estimates √‖B‖₁ for a symmetric B, or is +Inf if B overflows. half takes w
// to p by the first or second triangle of B, and is given vectors of the matching size.
//
// The search starts from random values in the even places, then in the odd ones, then
// from the column that the pivots suggest. No structure in B is orthogonal to random
// values, and between them the signs of a faint column are not hidden by the diagonal.
func (ws *workspace[T]) rootOfNorm(likely int, sizes [2]T, half func(second bool)) (estimate float64) {
	w := ws.w[:ws.n]
	multiply := func() float64 {
		root := 1.0
		for i, size := range sizes {
			tile.Scale(w, w, size)
			half(i == 1)
			root *= math.Sqrt(float64(normalize(w, ws.p[:ws.n]))) / math.Sqrt(float64(size))
		}
		return root
	}
	climb := func() {
		const worthwhile = 1.1
		estimate = max(estimate, onenorm.Climb(w, ws.x[:ws.n], worthwhile*estimate, multiply))
	}
	var random rand.PCG
	for start := range min(2, ws.n) {
		clear(w)
		for i := start; i < ws.n; i += 2 {
			w[i] = T(int32(random.Uint64())) * 0x1p-31
		}
		climb()
	}
	clear(w)
	w[likely] = 1
	climb()
	return estimate
}
