package cchol_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func requireNear[T cchol.Complex](tb testing.TB, want, got check.Complex, name string) {
	tb.Helper()
	difference := got.Map(func(i, j int, v complex128) complex128 { return v - want[i][j] })
	n := len(want[0])
	require.LessOrEqual(tb, difference.Real().Norm(), 2*fixture.ComplexTolerance[T](n, 1)*want.Real().Norm(), "%s, n = %d", name, n)
}

func requireProducts[T cchol.Complex](tb testing.TB, f *fixture.Complex[T], x []complex128) {
	r := f.R()
	byL, byR := fixture.ConvertComplex[T](x), fixture.ConvertComplex[T](x)
	require.NoError(tb, f.MulL(byL))
	require.NoError(tb, f.MulR(byR))
	requireNear[T](tb, check.Complex{r.Adjoint().Times(x)}, check.Complex{fixture.ConvertComplex[complex128](byL)}, "MulL")
	requireNear[T](tb, check.Complex{r.Times(x)}, check.Complex{fixture.ConvertComplex[complex128](byR)}, "MulR")
}

// expanded calls Gram or Inverse, and checks that the result is exactly Hermitian and that
// its padding is left alone.
func expanded[T cchol.Complex](tb testing.TB, n int, expand func([]T, int) error) (a check.Complex) {
	data := slices.Repeat([]T{7}, n*(n+1))
	require.NoError(tb, expand(data, n+1))
	for row := range slices.Chunk(data, n+1) {
		require.Equal(tb, T(7), row[n])
		a = append(a, fixture.ConvertComplex[complex128](row[:n]))
	}
	require.Equal(tb, a.Adjoint(), a)
	return a
}

// requireExpansions is for a well-conditioned factor.
func requireExpansions[T cchol.Complex](tb testing.TB, f *fixture.Complex[T]) {
	a := f.R().Gram()
	requireNear[T](tb, a, expanded(tb, f.N, f.Gram), "Gram")
	x := check.ComplexNormal(check.Rand(1), 1, f.N)
	requireNear[T](tb, x, check.Complex{expanded(tb, f.N, f.Inverse).Times(a.Times(x[0]))}, "Inverse")
}

func oneNorm(hermitian check.Complex) (norm float64) {
	for _, row := range hermitian {
		var sum float64
		for _, element := range row {
			sum += cmplx.Abs(element)
		}
		norm = max(norm, sum)
	}
	return norm
}

func requireMeasures[T cchol.Complex](tb testing.TB, f *fixture.Complex[T], whitened []complex128) {
	distance, err := f.Mahalanobis(fixture.ConvertComplex[T](f.R().Adjoint().Times(whitened)))
	require.NoError(tb, err)
	require.InEpsilon(tb, check.Norm(check.Complex{whitened}.Real()[0]), distance, 2*fixture.ComplexTolerance[T](f.N, 1))
	requireCond(tb, f)
}

func requireCond[T cchol.Complex](tb testing.TB, f *fixture.Complex[T]) {
	wide := fixture.PlaceComplex[complex128](f.R(), fixture.Layout{})
	want := oneNorm(expanded(tb, f.N, wide.Gram)) * oneNorm(expanded(tb, f.N, wide.Inverse))
	got, err := f.Cond()
	require.NoError(tb, err)
	require.True(tb, want/3 <= got && got <= want*(1+1e3*fixture.ComplexEps[T]()), "Cond is %g for %g, n = %d", got, want, f.N)
}

func TestProductsAndMeasures(t *testing.T) {
	fixture.Each(t, products[complex64], products[complex128])
}

func products[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range append([]int{4, 8}, sizes...) {
		r, x := randomProblem(n, 1)
		for _, r := range []check.Complex{r, withPhases(r)} {
			f := fixture.PlaceComplex[T](r, l)
			unchanged := f.Snapshot()
			requireProducts(t, f, x[0])
			requireExpansions(t, f)
			requireMeasures(t, f, x[0])
			require.True(t, unchanged())
		}
	}
}

func TestSingularFactorIsRead(t *testing.T) {
	fixture.Each(t, readSingular[complex64], readSingular[complex128])
}

func readSingular[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 9
	r, x := randomProblem(n, 1)
	r[5][5] = 0
	f := fixture.PlaceComplex[T](r, l)
	requireProducts(t, f, x[0])
	requireNear[T](t, r.Gram(), expanded(t, n, f.Gram), "Gram")
	require.ErrorIs(t, f.Inverse(make([]T, n*n), n), chol.ErrNotPositiveDefinite)
	_, err := f.Mahalanobis(make([]T, n))
	require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
	cond, err := f.Cond()
	require.NoError(t, err)
	require.Equal(t, math.Inf(1), cond)
}

func TestMeasuresOverTheExponentRange(t *testing.T) {
	fixture.Each(t, measuresInRange[complex64], measuresInRange[complex128])
}

func measuresInRange[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 9
	r, x := randomProblem(n, 1)
	large := fixture.PickComplex[T](0x1p93, 0x1p963)
	want, err := fixture.PlaceComplex[T](r, l).Cond()
	require.NoError(t, err)
	for _, scale := range []float64{large, 1 / large} {
		got, err := fixture.PlaceComplex[T](r.Scaled(scale), l).Cond()
		require.NoError(t, err)
		require.InEpsilon(t, want, got, 1e-4)
		distance, err := fixture.PlaceComplex[T](r, l).Mahalanobis(fixture.ConvertComplex[T](x.Scaled(scale)[0]))
		require.NoError(t, err)
		require.InEpsilon(t, scale, distance, 1e-5)
	}
	requireCond(t, fixture.PlaceComplex[T](r.Map(func(_, j int, v complex128) complex128 { return v * complex(math.Pow(1e4, float64(j%3)), 0) }), l))

	// In floating point 49·(1/49) is less than 1, and a downdate by this vector is refused.
	distance, err := fixture.PlaceComplex[T](check.Complex{{49}}, l).Mahalanobis([]T{49i})
	require.NoError(t, err)
	require.Equal(t, 1.0, distance)
}
