package batch

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T chol.Float](t *testing.T) {
	computing := map[string][]*native.Kernel{
		"weigh": {&weighKernel}, "forward": {&forwardKernel}, "verdict": {&verdictKernel}, "rotate": {&verdictKernel, &rotateKernel},
		"backward": {&backwardKernel}, "mulL": {&mulLKernel}, "mulR": {&mulRKernel},
		"scale": {&scaleKernel}, "factorize": {&factorizeKernel},
		"distance": {&forwardKernel, &distanceKernel}, "gram": {&gramKernel}, "product": {&productKernel},
		"project": {&projectKernel}, "observe": {&observeKernel},
	}
	for n := 1; n <= 9; n++ {
		packs := 1 + n%3
		size := packs * n * packWidth[T]()
		twins.Require(t, fmt.Sprint("gather, n = ", n), func(fill func(int) []T) []T {
			plain, bands := fill(size+overrun), fill(size+(overrun+1)*packWidth[T]())
			transfer(&gatherKernel, plain, bands, packs, n)
			return slices.Concat(plain, bands[:size], band(bands[size:], overrun))
		})
		twins.Require(t, fmt.Sprint("scatter, n = ", n), func(fill func(int) []T) []T {
			plain, bands := fill(size+4), fill(size)
			transfer(&scatterKernel, plain, bands, packs, n)
			return slices.Concat(plain, bands)
		})
		twins.Require(t, fmt.Sprint("givens, n = ", n), givensCase[T](packs, n))
		for name, kernels := range computing {
			twins.Require(t, fmt.Sprint(name, ", n = ", n), computingCase[T](kernels, packs, n, 0))
		}
		for _, sign := range []int{downdating, updating} {
			twins.Require(t, fmt.Sprint("rotate, n = ", n, ", sign = ", sign), computingCase[T](computing["rotate"], packs, n, sign))
		}
	}
}

// givensCase has pairs in every eighth of the circle, zeros, and NaN.
func givensCase[T chol.Float](packs, n int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		width := packWidth[T]()
		s := givensArgs[T]{upperStep: (n + 1) * width, lowerStep: (n + 2) * width, check: fill(packs * width)}
		s.upper, s.lower = fill(packs*s.upperStep), fill(packs*s.lowerStep)
		for i := range packs * width {
			*laneOf(s.upper, width, n+1, i).at(0) *= []T{1, -1, 0, 9}[(i+n)%4]
			*laneOf(s.lower, width, n+2, i).at(0) *= []T{3, -3, 0, T(math.NaN())}[i/4%4]
		}
		sum := s.rotate(packs, n)
		return oneNaN(slices.Concat(s.upper, s.lower, s.check, []T{T(sum)}))
	}
}

// oneNaN puts one number in place of all that are not finite.
func oneNaN[T chol.Float](results []T) []T {
	for i, v := range results {
		if !num.IsFinite(v) {
			results[i] = -77
		}
	}
	return results
}

// varyMeasurement gives lane i one of the kinds that the kernels of Observe, Mahalanobis
// and Gram tell apart. The second pass of Observe sees only ordinary lanes.
func varyMeasurement[T chol.Float](r, h, z lane[T], variance *T, n, i int, ordinary bool) {
	switch kind := i % 16; {
	case kind == 0:
		*z.at(0) = -3
	case kind == 1:
		*z.at(n - 1) = 3
	case kind == 2 && n > 1:
		*variance, *z.at(n - 1), *h.at(n - 1) = 0, 0, 0
	case ordinary:
	case kind == 3:
		*variance = -1e-9
	case kind == 4:
		*r.at(triangle(n) - 1) *= -1
	case kind == 5:
		*r.at(n - 1) = T(math.Inf(1))
	case kind == 6:
		*variance, *h.at(n - 1) = 0, num.LeastNormal[T]()
	case kind == 7:
		*variance = 0
		h.fill(0, n)
	case kind == 8:
		h.fill(num.LeastNormal[T](), n)
	case kind == 9:
		h.copyFrom(r, n) // The distance is 1.
	}
}

// computingCase has weights of both signs unless one is shared, steep pivots, and an odd lane of each kind.
func computingCase[T chol.Float](kernels []*native.Kernel, packs, n, sharedSign int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		width, last, length := packWidth[T](), kernels[len(kernels)-1], n
		lanes := packs * width
		s := lanesArgs[T]{r: fill(lanes * triangle(n)), x: fill(lanes * n * n), p: fill(lanes * n * n), scalars: fill(lanes), scalarStep: width}
		s.terms, s.check, s.constants = fill((lanes*n+width)*termCount), make([]T, lanes), constants[T]()
		for i := range lanes {
			r, x := laneOf(s.r, width, triangle(n), i), laneOf(s.x, width, n, i)
			for k, at := 0, 0; k < n; k, at = k+1, at+n-k {
				*r.at(at) += 2
				if last == &factorizeKernel {
					*laneOf(s.x, width, n*n, i).at(k*n + k) += []T{2, 2, 2, -2}[(i+k/4)%4]
				}
			}
			if last == &weighKernel || last == &scaleKernel {
				s.scalars[i] *= T(i%3 - 1)
				continue
			}
			if last == &projectKernel || last == &observeKernel || last == &distanceKernel || last == &gramKernel {
				varyMeasurement(r, x, laneOf(s.p, width, n, i), &s.scalars[i], n, i, last == &observeKernel)
				continue
			}
			s.scalars[i] = T(1 - i%2*2)
			switch {
			case last == &factorizeKernel:
			case i%8 < 2:
				*x.at(0) = 0.9 * *r.at(0)
			case last == &rotateKernel:
			case i%8 < 4:
				*x.at(0) = 1e6
			case i%8 == 4:
				*r.at(0) *= -1
			case i%8 == 5:
				*x.at(n - 1) = T(math.Inf(1))
			}
		}
		if sharedSign != 0 {
			s.shareSign(sharedSign)
		}
		if last == &scaleKernel {
			length = triangle(n)
		}
		sum := s.run(kernels[0], packs, length)
		if last == &rotateKernel {
			s.run(last, packs, length)
		} else if last == &distanceKernel {
			sum = s.run(last, packs, length)
		}
		for i, check := range s.check {
			// An odd lane's terms are never used, and may have lost all their digits.
			for j := 0; j < n*termCount && !num.IsFinite(check); j++ {
				*laneOf(s.terms, width, n*termCount, i).at(j) = 0
			}
		}
		results := slices.Concat(s.r, s.x, s.p, s.terms, s.scalars, s.check)
		if last != &weighKernel && last != &observeKernel && last != &productKernel {
			results = append(results, T(sum))
		}
		return oneNaN(results)
	}
}

// The slow route gives the same answers, so only its memory shows that it was taken.
func TestOrdinaryLanesStayInTheKernels(t *testing.T) {
	const count, n = 37, 3
	b, pool := New[float64](count, n), &workspaces[0][1]
	// The pool is made to give this one workspace, even if the race detector drops it.
	var fresh tile.Pools
	ws := tile.Take[float64, workspace[float64]](&fresh)
	for pool.New == nil {
		tile.Give[float64](&fresh, ws)
		if entry := fresh[0][1].Get(); entry != nil {
			pool.New = func() any { return entry }
		}
	}
	defer func() { pool.New = nil }()
	repeat := func(v ...float64) []float64 { return slices.Repeat(v, count) }
	for _, c := range []struct {
		name string
		call func() error
		want error
		slow bool
	}{
		{"Factorize", func() error { return b.Factorize(repeat(4, 1, 1, 0, 4, 1, 0, 0, 4), nil) }, nil, false},
		{"a steep downdate", func() error { return b.Downdate(repeat(1.999, 0.5, 0.5), nil) }, nil, false},
		{"a refused downdate", func() error { return b.Downdate(repeat(1, 9, 1), nil) }, chol.ErrNotPositiveDefinite, false},
		{"a large update", func() error { return b.Update(repeat(100, 200, 300), nil) }, nil, false},
		{"a zero weight", func() error { return b.RankOne(repeat(0), repeat(1, 2, 3), nil) }, nil, false},
		{"Solve", func() error { return b.Solve(repeat(1, 2, 3), nil) }, nil, false},
		{"Forward", func() error { return b.Forward(repeat(1e200, 2, 3), nil) }, nil, false},
		{"Mahalanobis", func() error { return b.Mahalanobis(repeat(1, 2, 3), repeat(0), nil) }, nil, false},
		{"a distance of 0", func() error { return b.Mahalanobis(repeat(0, 0, 0), repeat(0), nil) }, nil, false},
		{"MulL", func() error { return b.MulL(repeat(1, 2, 3), nil) }, nil, false},
		{"LogDet", func() error { return b.LogDet(repeat(0)) }, nil, false},
		{"Scale", func() error { return b.Scale(repeat(0), nil) }, nil, false},
		{"an update of zero", func() error { return b.Update(repeat(1, 2, 3), nil) }, nil, false},
		{"an update of a singular factor", func() error { return b.Update(repeat(0, -2, 3), nil) }, nil, false},
		{"a huge update", func() error { return b.Update(repeat(1e200, 0, 1e190), nil) }, nil, false},
		{"Transform", func() error { return b.Transform([]float64{1e-200, 0, 0, 0, 0, 0, 0, 1, 0}, nil) }, nil, false},
		{"Observe", func() error { return b.Observe(repeat(1, 2, 3), repeat(1e-30), nil, nil, nil) }, nil, false},
		{"a missed reading", func() error { return b.Observe(repeat(0, 0, 0), repeat(1), nil, nil, nil) }, nil, false},
		{"a constraint", func() error { return b.Observe(repeat(1, 0, 0), repeat(0), nil, nil, nil) }, nil, false},
		{"Gram", func() error { return b.Gram(make([]float64, count*n*n), nil) }, nil, false},
		{"a solve with a singular factor", func() error { return b.Solve(repeat(1, 2, 3), nil) }, chol.ErrNotPositiveDefinite, true},
	} {
		for pool.Get() != pool.New() { //nolint:revive // Empties the pool.
		}
		require.Equal(t, c.want, c.call(), c.name)
		require.Equal(t, c.slow, ws.single.N > 0, c.name)
	}
}

// A kernel cannot be preempted, so its work must not grow with the count.
func TestChunksAreShort(t *testing.T) {
	for n := 1; n <= mostLaneOrder; n++ {
		b := New[float64](20_000/n/n+50, n)
		ws, done := b.begin(nil, needs{}), 0
		for ws.nextChunk(nil) {
			require.Equal(t, done, ws.first, "n = %d", n)
			require.LessOrEqual(t, len(ws.r), max(chunkBands, triangle(n))*b.width, "n = %d", n)
			done = ws.end
		}
		require.Equal(t, b.count, done, "n = %d", n)
		require.NoError(t, ws.finish())
	}
}
