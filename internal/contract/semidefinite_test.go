package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// samplesOfRank returns an n × n matrix in which only the first rank rows are not zero.
// Its Gram matrix is the covariance of that many samples.
func samplesOfRank(n, rank int) check.Dense {
	if rank == n {
		return check.RandomFactor(check.Rand(uint64(n)), n) // Just n samples can be singular in float32.
	}
	return append(check.Normal(check.Rand(uint64(n*n+rank)), rank, n), check.Zeros(n-rank, n)...)
}

// semidefiniteRank factorizes a with and without perm, checks all that holds for any
// semidefinite matrix, and returns the rank and perm.
func semidefiniteRank[T chol.Float](t *testing.T, l fixture.Layout, a check.Dense, tol float64) (int, []int) {
	t.Helper()
	rank, perm, err := fixture.CheckSemidefinite[T](t, l, a, tol)
	require.NoError(t, err, "n = %d", len(a))
	return rank, perm
}

func TestSemidefiniteFindsTheRank(t *testing.T) {
	fixture.Each(t, semidefiniteFindsTheRank[float32], semidefiniteFindsTheRank[float64])
}

func semidefiniteFindsTheRank[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{1, 2, 3, 5, 8, 17, 38} {
		for _, want := range slices.Compact([]int{0, n / 3, n / 2, n - 1, n}) {
			x := samplesOfRank(n, want)
			rank, perm := semidefiniteRank[T](t, l, x.Gram(), -1)
			require.Equal(t, want, rank, "n = %d", n)

			inOtherUnits := x.Map(func(_, j int, v float64) float64 { return math.Ldexp(v, 40*(j%3-1)) })
			rank, samePerm := semidefiniteRank[T](t, l, inOtherUnits.Gram(), -1)
			require.Equal(t, want, rank, "n = %d, in units that differ by 2⁸⁰", n)
			require.Equal(t, perm, samePerm)

			rank, _ = semidefiniteRank[T](t, l, x.Gram(), 0)
			require.GreaterOrEqual(t, rank, want, "n = %d, with tol = 0", n)
		}
	}
}

func TestSemidefiniteNamesTheExplained(t *testing.T) {
	fixture.Each(t, semidefiniteNamesTheExplained[float32], semidefiniteNamesTheExplained[float64])
}

func semidefiniteNamesTheExplained[T chol.Float](t *testing.T, l fixture.Layout) {
	// Variables 0 and 20 have no variance, and 9 repeats 4.
	n := sizes[2]
	x := check.RandomFactor(check.Rand(1), n)
	for _, row := range x {
		row[0], row[20], row[9] = 0, 0, row[4]
	}
	rank, perm := semidefiniteRank[T](t, l, x.Gram(), -1)
	require.Contains(t, [][]int{{0, 4, 20}, {0, 9, 20}}, slices.Sorted(slices.Values(perm[rank:])))

	// The first variable leaves exactly half of the second's variance.
	for tol, want := range map[float64]int{0: 2, 0.499: 2, 0.5: 1, 0.999: 1, 1: 0} {
		rank, _ := semidefiniteRank[T](t, l, check.Dense{{4, 2}, {2, 2}}, tol)
		require.Equal(t, want, rank, "tol = %g", tol)
	}

	_, perm = semidefiniteRank[T](t, l, check.Dense{{49, 0, 0}, {0, 1, 0}, {0, 0, 1e9}}, -1)
	require.Equal(t, []int{0, 1, 2}, perm, "equal shares keep their order")
}

// kahan returns the first rank rows of Kahan's triangle, whose columns all tie for each pivot.
// A bias in favour of the earlier ones keeps them in the order in which errors grow fastest.
func kahan(n, rank int, theta, bias float64) check.Dense {
	sin, cos := math.Sincos(theta)
	return check.Zeros(n, n).Map(func(i, j int, _ float64) float64 {
		switch {
		case i > j || i >= rank:
			return 0
		case i == j:
			return math.Pow(sin, float64(i)) * (1 + bias)
		}
		return -cos * math.Pow(sin, float64(i))
	})
}

func TestSemidefiniteKahan(t *testing.T) {
	fixture.Each(t, semidefiniteKahan[float32], semidefiniteKahan[float64])
}

func semidefiniteKahan[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 32
	for _, want := range []int{10, 20, 28} {
		for _, theta := range []float64{1.1, 1.2, 1.3} {
			for _, bias := range []float64{0, 1e-3} {
				rank, _ := semidefiniteRank[T](t, l, kahan(n, want, theta, bias).Gram(), -1)
				require.Equal(t, want, rank, "θ = %g, bias %g", theta, bias)
			}
		}
	}
}

func TestSemidefiniteRange(t *testing.T) {
	fixture.Each(t, semidefiniteRange[float32], semidefiniteRange[float64])
}

func semidefiniteRange[T chol.Float](t *testing.T, l fixture.Layout) {
	a := samplesOfRank(9, 4).Gram()
	for _, size := range []float64{check.Pick[T](1e36, 1e306), check.Pick[T](1e-36, 1e-306), check.Pick[T](1e-40, 1e-315)} {
		rank, _ := semidefiniteRank[T](t, l, a.Scaled(size), -1)
		require.Equal(t, 4, rank, "scaled by %g", size)
	}
	// A covariance that decays to nothing loses its digits on the way, and is never refused.
	for size := check.Pick[T](1e-41, 1e-319); size > check.Pick[T](1e-47, 0); size /= 4 {
		rank, _ := semidefiniteRank[T](t, l, a.Scaled(size), -1)
		require.LessOrEqual(t, rank, 4, "scaled by %g", size)
	}
}

func TestSemidefiniteRefusals(t *testing.T) {
	fixture.Each(t, semidefiniteRefusals[float32], semidefiniteRefusals[float64])
}

func semidefiniteRefusals[T chol.Float](t *testing.T, l fixture.Layout) {
	requireError := func(want error, a check.Dense, tol float64) {
		t.Helper()
		_, _, err := fixture.CheckSemidefinite[T](t, l, a, tol)
		require.ErrorIs(t, err, want, "%v with tol = %g", a, tol)
	}
	huge := check.Pick[T](1e38, 1e308)
	for _, a := range []check.Dense{
		{{-1e-30}},
		{{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},
		{{1, 1, 1}, {1, 1, 0.99}, {1, 0.99, 1}},
		{{1, 1e-9}, {1e-9, 0}},
		{{1e-20, 1.01}, {1.01, 1e20}},
		{{1 / huge, huge, huge}, {huge, 1, 0}, {huge, 0, 1}},
	} {
		requireError(chol.ErrNotPositiveDefinite, a, -1)
	}
	slightly := check.Dense{{1, 1.001}, {1.001, 1}}
	requireError(chol.ErrNotPositiveDefinite, slightly, 0.001)
	rank, _ := semidefiniteRank[T](t, l, slightly, 0.003)
	require.Equal(t, 1, rank)

	requireError(chol.ErrNotFinite, slightly, math.NaN())
	requireError(chol.ErrNotFinite, slightly, math.Inf(-1))
	for j := range 6 {
		for i := range j + 1 {
			a := samplesOfRank(6, 2).Gram()
			a[i][j] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[(i+j)%3]
			requireError(chol.ErrNotFinite, a, -1)
		}
	}

	f := chol.New[T](2)
	_, err := f.FactorizeSemidefinite(make([]T, 4), 2, -1, []int{})
	require.ErrorIs(t, err, chol.ErrShape)
	require.ErrorContains(t, err, "len(perm) = 0")
	_, err = f.FactorizeSemidefinite(make([]T, 3), 2, -1, nil)
	require.ErrorIs(t, err, chol.ErrShape)
}

func TestSingularFactorsAreOfUse(t *testing.T) {
	fixture.Each(t, singularFactorsAreOfUse[float32], singularFactorsAreOfUse[float64])
}

func singularFactorsAreOfUse[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{5, 22} {
		x := samplesOfRank(n, n/2)
		for _, row := range x {
			row[1], row[3] = 0, row[0] // In A's own order, these leave gaps in the diagonal.
		}
		a, v := fixture.Place[T](x.Gram(), l), check.Normal(check.Rand(2), 1, n)[0]
		for _, perm := range [][]int{nil, make([]int, n)} {
			singular := func() *fixture.Factor[T] {
				f := fixture.Place[T](check.Identity(n), l)
				rank, err := f.FactorizeSemidefinite(a.Data, a.Stride, -1, perm)
				require.NoError(t, err)
				require.Equal(t, n/2, rank)
				return f
			}
			r := singular().R()
			require.True(t, math.IsInf(singular().LogDet(), -1))

			sample := check.Convert[T](v)
			require.NoError(t, singular().MulL(sample))
			require.InDeltaSlice(t, r.Transposed().Times(v), check.Convert[float64](sample), 100*check.Eps[T]())

			fixture.Updates[T]()[0].RequireSuccess(t, singular(), v)

			// A reading of vᵀx with a variance of 1 takes (Av)(Av)ᵀ/s from A.
			observed, av := singular(), r.Gram().Times(v)
			s, err := observed.Observe(check.Convert[T](v), 1, nil)
			require.NoError(t, err)
			require.InEpsilon(t, 1+math.Pow(check.Norm(r.Times(v)), 2), s, 20*check.Eps[T]())
			observed.RequireResult(t, check.RankOne(r, -1/float64(s), av))

			m, transformed := check.Rounded[T](check.Normal(check.Rand(3), n, n)), singular()
			require.NoError(t, transformed.Transform(check.Convert[T](slices.Concat(m...)), n))
			transformed.RequireResult(t, check.Change{R: r.Map(func(i, j int, _ float64) float64 { return m.Times(r[i])[j] })})

			if perm != nil {
				requireKeptAreDefinite(t, singular(), n/2, x.Gram(), perm)
			}

			moved := r.Map(func(i, j int, _ float64) float64 { return r[i][(j+1)%n] })
			f := singular()
			require.NoError(t, f.Move(0, n-1))
			f.RequireResult(t, check.Change{R: moved})

			f = singular()
			require.NoError(t, f.Delete(0))
			requireSameGram[T](t, moved.Gram(), f.R())
		}
	}
}

// requireKeptAreDefinite cuts f down to its rank, and solves with it for the first unit vector.
func requireKeptAreDefinite[T chol.Float](t *testing.T, f *fixture.Factor[T], rank int, a check.Dense, perm []int) {
	t.Helper()
	f.N = rank
	kept := check.Zeros(rank, rank).Map(func(i, j int, _ float64) float64 { return a[perm[i]][perm[j]] })
	requireSameGram[T](t, kept, f.R())
	b := check.Convert[T](kept[0])
	require.NoError(t, f.Solve(b))
	require.InDeltaSlice(t, check.Identity(rank)[0], check.Convert[float64](b), 100*check.Eps[T]())
}

// requireSameGram fails unless rᵀr is the leading block of want, to within rounding.
func requireSameGram[T chol.Float](t *testing.T, want, r check.Dense) {
	t.Helper()
	for i, row := range r.Gram() {
		require.InDeltaSlice(t, want[i][:len(row)], row, fixture.Tolerance[T](len(r), 1)*want.Norm())
	}
}
