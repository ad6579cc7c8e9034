package contract

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// trapezoids has every number of rows beyond whole quads, with tails short and long.
var trapezoids = []struct{ rows, cols int }{{0, 3}, {1, 2}, {2, 9}, {3, 4}, {4, 5}, {5, 5}, {7, 70}, {32, 45}, {34, 35}, {65, 103}}

func requireInTwo[T chol.Float](t *testing.T, change check.Change, rows int, l fixture.Layout) {
	t.Helper()
	f := fixture.Place[T](change.R, l)
	change, err := f.RankKInTwo(t, change, rows)
	require.NoError(t, err, "%d rows of %d, k = %d", rows, f.N, len(change.X))
	f.RequireResult(t, change)
}

func TestTrapezoid(t *testing.T) { fixture.Each(t, trapezoid[float32], trapezoid[float64]) }

func trapezoid[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(9)
	for _, s := range trapezoids {
		r := check.RandomFactor(rng, s.cols).Map(func(i, _ int, v float64) float64 { return v * float64(1-i%3/2*2) })
		for _, k := range []int{1, 2, 3, 9, 70} {
			for _, pattern := range signPatterns {
				if k < 70 || s.cols < 70 {
					requireInTwo[T](t, fixture.RandomChange(rng, r, fixture.Signs(k, pattern...), 0.99), s.rows, l)
				}
			}
		}
	}
}

func TestTrapezoidOfAnyScale(t *testing.T) {
	fixture.Each(t, trapezoidScales[float32], trapezoidScales[float64])
}

func trapezoidScales[T chol.Float](t *testing.T, l fixture.Layout) {
	rng, large := check.Rand(10), check.Pick[T](1e28, 1e290)
	for _, scales := range [][]float64{{1}, {large}, {1 / large}, {large, 1 / large, 1}} {
		for _, k := range []int{2, 14} {
			scale := func(_, j int, v float64) float64 { return v * scales[j%len(scales)] }
			change := fixture.RandomChange(rng, check.RandomFactor(rng, 27), fixture.Signs(k, 1, -1), 0.9)
			change.R, change.X = change.R.Map(scale), change.X.Map(scale)
			requireInTwo[T](t, change, 10, l)
			for _, size := range []float64{1e-4, 0} {
				requireInTwo[T](t, check.Change{R: change.R.Scaled(size), Alpha: fixture.Signs(k, 1), X: change.X}, 10, l)
			}
		}
	}
}

func TestTrapezoidAllOrNothing(t *testing.T) {
	fixture.Each(t, trapezoidRefusals[float32], trapezoidRefusals[float64])
}

func trapezoidRefusals[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(11)
	for _, s := range trapezoids[1:] {
		f := fixture.Place[T](check.RandomFactor(rng, s.cols), l)
		unchanged := f.Snapshot()
		refuse := func(k, at int, value float64, want error) {
			change := fixture.RandomChange(rng, f.R(), fixture.Signs(k, 1, -1, -1), 0.5)
			change.Alpha[k-1], change.X[k-1][at] = -1, value
			_, err := f.RankKInTwo(t, change, s.rows)
			require.ErrorIs(t, err, want)
			require.True(t, unchanged(), "%+v, k = %d", s, k)
		}
		for _, k := range []int{1, 3, 12} {
			refuse(k, 0, 1e3, chol.ErrNotPositiveDefinite)
			refuse(k, s.rows/2, 1e3, chol.ErrNotPositiveDefinite)
			refuse(k, s.rows-1, 1e3, chol.ErrNotPositiveDefinite)
			refuse(k, s.cols-1, math.NaN(), chol.ErrNotFinite)
		}
	}
}

func TestSpoiledTail(t *testing.T) { fixture.Each(t, spoiledTail[float32], spoiledTail[float64]) }

// The kernels do not watch what they write, so an Inf must find its own way to an error.
func spoiledTail[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 43
	r, _ := randomProblem(n, 0)
	for _, rows := range []int{6, 36, n} {
		for _, k := range []int{1, 2, 3, 8} {
			for _, at := range [][2]int{{0, n - 1}, {rows - 1, n - 1}, {1, 3}, {2, 2}, {3, 33}} {
				for _, weight := range []float64{1, -1} {
					f, rest := fixture.Place[T](r, l), make([]T, k*n)
					*f.At(at[0], at[1]) = T(math.Inf(1))
					first, _ := f.Split(rows)
					err := first.RankK(check.Convert[T](fixture.Signs(k, weight)), make([]T, k*n), n, rest, n)
					require.ErrorIs(t, err, chol.ErrNotFinite, "%d rows, k = %d, at %v", rows, k, at)
					require.Equal(t, make([]T, k*n), rest)
				}
			}
		}
	}
}

func TestTrapezoidInPlace(t *testing.T) { fixture.Each(t, inPlace[float32], inPlace[float64]) }

// The bits depend neither on where rest lies, nor on the storage, nor on Workers.
func inPlace[T chol.Float](t *testing.T, l fixture.Layout) {
	defer paths.AsIfLarge()()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	rng := check.Rand(12)
	for _, s := range append(trapezoids[1:], struct{ rows, cols int }{134, 170}) {
		for _, k := range []int{2, 7} {
			change := fixture.RandomChange(rng, check.RandomFactor(rng, s.cols), fixture.Signs(k, -1, 1, 0), 0.5)
			alpha, x := check.Convert[T](change.Alpha), check.Convert[T](slices.Concat(change.X...))
			f, rest := fixture.Place[T](change.R, l), slices.Clone(x)
			first, _ := f.Split(s.rows)
			require.NoError(t, first.RankK(alpha, x, s.cols, rest[s.rows:], s.cols))
			if k > 2 {
				require.Equal(t, x[2*s.cols:3*s.cols], rest[2*s.cols:3*s.cols], "a vector of weight zero")
			}
			requireSameWhenCompact(t, f, change, s.rows, x, nil)
			requireSameWhenCompact(t, f, change, s.rows, x, x[s.rows:])
			require.Equal(t, rest, x)
		}
	}
}

// requireSameWhenCompact repeats a change in storage that ends at a guard page.
func requireSameWhenCompact[T chol.Float](t *testing.T, want *fixture.Factor[T], change check.Change, rows int, x, rest []T) {
	data, free := check.Guarded[T](t, rows*want.N, true)
	defer free()
	compact := chol.Trapezoid[T]{N: rows, Cols: want.N, Stride: want.N, Data: data, Lower: want.Lower, Workers: 3}
	down, across := want.N, 1
	if want.Lower {
		compact.Stride, down, across = rows, 1, rows
	}
	wanted := make([]T, len(data))
	for i := range rows {
		for j := i; j < want.N; j++ {
			data[i*down+j*across], wanted[i*down+j*across] = T(change.R[i][j]), *want.At(i, j)
		}
	}
	require.NoError(t, compact.RankK(check.Convert[T](change.Alpha), x, want.N, rest, want.N))
	require.True(t, slices.Equal(wanted, data), "%d rows of %d", rows, want.N)
}

func TestBadTrapezoid(t *testing.T) {
	data, alpha := make([]float64, 8), []float64{1, 1}
	for message, bad := range map[string]chol.Trapezoid[float64]{
		"N = -1 is negative":               {N: -1},
		"Cols = 1 is less than N = 2":      {N: 2, Cols: 1},
		"Stride = 3 is less than Cols = 4": {N: 2, Cols: 4, Stride: 3, Data: data},
		"Stride = 1 is less than N = 2":    {N: 2, Cols: 4, Stride: 1, Data: data, Lower: true},
		"too short for 2 rows of Cols = 4": {N: 2, Cols: 4, Stride: math.MaxInt, Data: data},
		"too short for 4 rows of N = 2":    {N: 2, Cols: 4, Stride: 3, Data: data, Lower: true},
	} {
		requireShapeError(t, bad.RankK(nil, nil, 0, nil, 0), message)
	}
	good, x := chol.Trapezoid[float64]{N: 2, Cols: 4, Stride: 4, Data: data}, fixture.Signs(8, 1)
	requireShapeError(t, good.RankK(alpha, x, 3, nil, 0), "ldx = 3 is less than Cols = 4")
	requireShapeError(t, good.RankK(alpha, x[:7], 4, nil, 0), "len(x) = 7")
	requireShapeError(t, good.RankK(alpha, x, 4, x, 1), "ldrest = 1 is less than Cols−N = 2")
	requireShapeError(t, good.RankK(alpha, x, 4, x[:3], 2), "len(rest) = 3")
	require.ErrorIs(t, good.RankK([]float64{1, math.NaN()}, x, 4, nil, 0), chol.ErrNotFinite)
	require.NoError(t, good.RankK(nil, nil, 0, nil, 0))
	require.Equal(t, make([]float64, 8), data)

	rest := make([]float64, 8)
	require.NoError(t, (&chol.Trapezoid[float64]{Cols: 4, Stride: 4}).RankK([]float64{3, -7}, x, 4, rest, 4))
	require.Equal(t, x, rest, "with no rows, all of x is left")
}
