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
)

func TestWeightsInsideTheFactor(t *testing.T) {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{1, 1, 0, 1}}
	require.NoError(t, f.RankK(f.Data[:2], []float64{3, 3, 3, 3}, 2))
	require.InDelta(t, math.Sqrt(19), f.Data[0], 1e-14)
}

func TestRankKArgumentsInside(t *testing.T) {
	fixture.Each(t, rankKArgumentsInside[float32], rankKArgumentsInside[float64])
}

// The weights alone, and then the vectors alone, lie in the factor's storage.
func rankKArgumentsInside[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(30)
	for _, n := range []int{2, 3, 5, 12, 13, 37} {
		for _, k := range []int{2, 3, 6, 600} {
			storage := check.Convert[T](check.Normal(rng, 1, n*max(n, k))[0])
			for i, v := range storage {
				storage[i] = 1 + v*v
			}
			for _, weightsInside := range []bool{true, false} {
				got := chol.Factor[T]{N: n, Stride: n, Data: slices.Clone(storage), Lower: l.Lower}
				want := got
				want.Data = slices.Clone(storage)
				alpha, x := storage[:k], got.Data
				if weightsInside {
					alpha, x = got.Data[:k], storage
				}
				require.NoError(t, want.RankK(storage[:k], storage, n))
				require.NoError(t, got.RankK(alpha, x, n))
				require.Equal(t, want.Data, got.Data, "n = %d, k = %d", n, k)
			}
		}
	}
}

func TestOverflowInTail(t *testing.T) {
	fixture.Each(t, overflowInTail[float32], overflowInTail[float64])
}

// The element grows to √2 times its size, while nothing is left of the vector.
func overflowInTail[T chol.Float](t *testing.T, l fixture.Layout) {
	huge := T(check.Pick[T](3e38, 1.5e308))
	for _, s := range []struct{ rows, cols int }{{1, 2}, {4, 5}, {6, 9}, {36, 70}} {
		for _, alpha := range [][]T{{1}, {1, 1}, {1, -1}, {1, 1, 1, 1, 1}, {1, 1, 1, 1, -1}} {
			for _, row := range []int{0, s.rows - 1} {
				f := fixture.Place[T](check.Identity(s.cols), l)
				x, rest := make([]T, len(alpha)*s.cols), make([]T, len(alpha)*s.cols)
				*f.At(row, s.cols-1), x[row], x[s.cols-1] = huge, 1, huge
				unchanged := f.Snapshot()
				first, _ := f.Split(s.rows)
				require.ErrorIs(t, first.RankK(alpha, x, s.cols, rest, s.cols), chol.ErrNotFinite, "%+v, %v, row %d", s, alpha, row)
				require.Equal(t, make([]T, len(rest)), rest)
				require.True(t, unchanged() || !slices.Contains(alpha, -1), "the journal was not used")
			}
		}
	}
}

func TestOverflowInRest(t *testing.T) {
	fixture.Each(t, overflowInRest[float32], overflowInRest[float64])
}

// The new rows are finite, but the rest of a vector of tiny weight is not.
func overflowInRest[T chol.Float](t *testing.T, l fixture.Layout) {
	large := T(check.Pick[T](1e15, 1e150))
	for _, s := range []struct{ rows, cols int }{{2, 3}, {4, 5}, {7, 9}, {38, 45}} {
		for _, k := range []int{1, 6} {
			r, _ := randomProblem(s.cols, 0)
			f, x := fixture.Place[T](r, l), make([]T, k*s.cols)
			*f.At(0, s.cols-1) = large * large
			for j := range s.rows {
				x[j] = large * *f.At(0, j) / 2
			}
			unchanged := f.Snapshot()
			first, _ := f.Split(s.rows)
			alpha := slices.Repeat([]T{-1 / (large * large)}, k)
			require.ErrorIs(t, first.RankK(alpha, x, s.cols, make([]T, len(x)), s.cols), chol.ErrNotFinite)
			require.True(t, unchanged(), "%+v, k = %d", s, k)
			require.NoError(t, first.RankK(alpha, x, s.cols, nil, 0))
		}
	}
}

func TestOneWeightIsRankOne(t *testing.T) { fixture.Each(t, oneWeight[float32], oneWeight[float64]) }

func oneWeight[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{4, 16, 36} {
		for _, alpha := range [][]T{{-1, 0}, {0, 0, -1}, {0, -0.5, 0}, {0, 0, 0, 0, 0, 3}} {
			r, ones := check.Identity(n).Scaled(math.Sqrt(float64(n))), slices.Repeat([]T{1}, len(alpha)*n)
			got, want := fixture.Place[T](r, l), fixture.Place[T](r, l)
			require.Equal(t, want.RankOne(slices.Min(alpha)+slices.Max(alpha), ones[:n]), got.Factor.RankK(alpha, ones, n))
			require.Equal(t, want.R(), got.R())
			ones[slices.Index(alpha, 0)*n] = T(math.NaN())
			require.ErrorIs(t, got.Factor.RankK(alpha, ones, n), chol.ErrNotFinite)
			require.Equal(t, want.R(), got.R())
		}
	}
}

func TestVeryManyVectors(t *testing.T) { fixture.Each(t, veryMany[float32], veryMany[float64]) }

func veryMany[T chol.Float](t *testing.T, l fixture.Layout) {
	const n, k = 9, 1100
	rng := check.Rand(31)
	change := fixture.RandomChange(rng, check.RandomFactor(rng, n), fixture.Signs(k, 1, -1, 0, 1), 0.9)

	// Only the last vector makes up for the first.
	change.X[0][0] = 100
	change.Alpha[0], change.Alpha[k-1], change.X[k-1] = -1, 1, change.X[0]
	fixture.RequireRankK[T](t, change, l)
	requireInTwo[T](t, change, 5, l)

	f := fixture.Place[T](change.R, l)
	unchanged := f.Snapshot()
	for value, want := range map[float64]error{1e3: chol.ErrNotPositiveDefinite, math.NaN(): chol.ErrNotFinite} {
		change.X[k-3][2] = value
		_, err := f.RankK(t, change)
		require.ErrorIs(t, err, want)
		_, err = f.RankKInTwo(t, change, 5)
		require.ErrorIs(t, err, want)
		require.True(t, unchanged())
	}
}

func TestVeryManyVectorsAreNotAllCopied(t *testing.T) {
	fixture.SkipUnderRace(t)
	const n, k = 16, 20_000
	f, alpha, x := chol.New[float32](n), slices.Repeat([]float32{1}, k), stream[float32](check.Rand(32), k, n, 0)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.NoError(t, f.RankK(alpha, x, n))
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(4*n*k/4))
}

func TestAbsurdTrapezoid(t *testing.T) {
	for _, n := range []int{0, 1, math.MaxInt} {
		absurd := chol.Trapezoid[float64]{N: n, Cols: math.MaxInt, Stride: math.MaxInt}
		requireShapeError(t, absurd.RankK([]float64{1}, nil, math.MaxInt, nil, 0), "limit")
	}
}

func TestSteepGroups(t *testing.T) { fixture.Each(t, steepGroups[float32], steepGroups[float64]) }

// Eight downdates together take one pivot down to the given cosine, and half of what is left
// from the next few. As in the paper's Table 1, the steep row's other elements stay large. The
// cosines lie on both sides of the limit below which reflections must be applied in turn.
func steepGroups[T chol.Float](t *testing.T, l fixture.Layout) {
	const n, k = 21, 8
	rng := check.Rand(33)
	for _, cosine := range []float64{0.5, 0.37, 0.3, 0x1p-5, check.Pick[T](0x1p-9, 0x1p-20)} {
		for steep := range 4 {
			r, p := check.RandomFactor(rng, n), make([]float64, n)
			p[steep] = math.Sqrt(1 - cosine*cosine)
			p[steep+1], p[steep+2] = cosine/2, -cosine/2
			x := check.Dense{r.Transposed().Times(p)}
			fixture.RequireRankK[T](t, check.Change{R: r, Alpha: fixture.Signs(k, -1.0/k), X: slices.Repeat(x, k)}, l)

			// The same, where some updates and more downdates share the group.
			fixture.RequireRankK[T](t, check.Change{R: r, Alpha: fixture.Signs(k, 0.25, -0.5), X: slices.Repeat(x, k)}, l)
		}
	}
}
