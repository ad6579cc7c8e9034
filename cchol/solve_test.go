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

// requireSolves multiplies each solution back, for a well-conditioned factor.
func requireSolves[T cchol.Complex](tb testing.TB, f *fixture.Complex[T], b []complex128) {
	r, unchanged := f.R(), f.Snapshot()
	for name, c := range map[string]struct {
		solve func([]T) error
		undo  []check.Complex
	}{"Forward": {f.Forward, []check.Complex{r.Adjoint()}}, "Backward": {f.Backward, []check.Complex{r}}, "Solve": {f.Solve, []check.Complex{r, r.Adjoint()}}} {
		y := fixture.ConvertComplex[T](b)
		require.NoError(tb, c.solve(y), name)
		back := fixture.ConvertComplex[complex128](y)
		for _, m := range c.undo {
			back = m.Times(back)
		}
		for i := range b {
			back[i] -= b[i]
		}
		require.LessOrEqual(tb, check.Complex{back}.Real().Norm(), 2*fixture.ComplexTolerance[T](f.N, 1)*check.Complex{b}.Real().Norm(), "%s, n = %d", name, f.N)
	}
	require.True(tb, unchanged())
}

func TestSolves(t *testing.T) { fixture.Each(t, solves[complex64], solves[complex128]) }

func solves[T cchol.Complex](t *testing.T, l fixture.Layout) {
	large := fixture.PickComplex[T](1e28, 1e290)
	for _, n := range append([]int{4, 34}, sizes...) {
		r, b := randomProblem(n, 1)
		for _, r := range []check.Complex{r, r.Scaled(-1), withPhases(r)} {
			for _, scale := range []float64{1, large, 1 / large} {
				requireSolves(t, fixture.PlaceComplex[T](r.Scaled(scale), l), b.Scaled(scale)[0])
			}
		}
	}
	// This pivot has no reciprocal.
	tiny := complex(fixture.PickComplex[T](0x1p-140, 0x1p-1060), 0)
	b := []T{T(3i * tiny)}
	require.NoError(t, fixture.PlaceComplex[T](check.Complex{{tiny}}, l).Forward(b))
	require.Equal(t, []T{3i}, b)
	// The size of this one overflows.
	huge := complex(fixture.PickComplex[T](0x1p127, 0x1p1023), 0)
	b = []T{T(huge)}
	require.NoError(t, fixture.PlaceComplex[T](check.Complex{{huge * (1 + 1i)}}, l).Backward(b))
	require.Equal(t, []T{0.5 - 0.5i}, b)
}

func TestSolveErrors(t *testing.T) { fixture.Each(t, solveErrors[complex64], solveErrors[complex128]) }

func solveErrors[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 13
	large := complex(fixture.PickComplex[T](1e30, 1e300), 0)
	for _, c := range []struct {
		i, j       int
		element, b complex128
		want       error
	}{
		{5, 5, 0, 1, chol.ErrNotPositiveDefinite},
		{5, 5, complex(1, math.Inf(1)), 1, chol.ErrNotFinite},
		{2, 9, cmplx.NaN(), 1, chol.ErrNotFinite},
		{5, 5, 1, complex(0, math.NaN()), chol.ErrNotFinite},
		{5, 5, 1i / large, large, chol.ErrNotFinite},
	} {
		r, vector := randomProblem(n, 1)
		r[c.i][c.j], vector[0][5] = c.element, c.b
		f, b := fixture.PlaceComplex[T](r, l), fixture.ConvertComplex[T](vector[0])
		before := fixture.ComplexBytes(b)
		for _, solve := range []func([]T) error{f.Solve, f.Forward, f.Backward} {
			require.ErrorIs(t, solve(b), c.want, "%+v", c)
			require.True(t, before == fixture.ComplexBytes(b))
		}
	}
}

// requireFactorize factorizes RᴴR in place and from other memory, with rubbish in the
// imaginary parts of its diagonal.
func requireFactorize[T cchol.Complex](tb testing.TB, r check.Complex, l fixture.Layout) {
	gram := r.Gram()
	for k := range gram {
		gram[k][k] += complex(0, []float64{7, math.NaN()}[k%2])
	}
	a, f := fixture.PlaceComplex[T](gram, fixture.Layout{Lower: l.Lower, Pad: 1}), fixture.PlaceComplex[T](r.Scaled(0), l)
	unchanged := a.Snapshot()
	require.NoError(tb, f.Factorize(a.Data, a.Stride))
	require.True(tb, unchanged())
	f.RequireResult(tb, check.ComplexChange(r, nil, nil))
	require.NoError(tb, a.Factorize(a.Data, a.Stride))
	require.Equal(tb, f.R(), a.R())
	f.RequireFenced(tb)
	a.RequireFenced(tb)
}

func TestFactorize(t *testing.T) { fixture.Each(t, factorize[complex64], factorize[complex128]) }

func factorize[T cchol.Complex](t *testing.T, l fixture.Layout) {
	large := fixture.PickComplex[T](1e16, 1e140)
	for _, n := range append([]int{16, 33}, sizes...) {
		r, _ := randomProblem(n, 0)
		requireFactorize[T](t, r, l)
		requireFactorize[T](t, r.Map(func(_, j int, v complex128) complex128 { return v * complex(math.Pow(large, float64(j%3-1)), 0) }), l)

		for bad, want := range map[complex128]error{0: chol.ErrNotPositiveDefinite, -1: chol.ErrNotPositiveDefinite, cmplx.Inf(): chol.ErrNotFinite} {
			a, f := fixture.PlaceComplex[T](r.Gram(), l), fixture.PlaceComplex[T](r, l)
			a.Set(n-1, n-1, bad)
			if cmplx.IsInf(bad) && n > 1 {
				a.Set(n-1, n-1, 9)
				a.Set(n-2, n-1, complex(0, math.Inf(1)))
			}
			unchanged := f.Snapshot()
			require.ErrorIs(t, f.Factorize(a.Data, a.Stride), want)
			require.True(t, unchanged())
		}
	}
}

func TestFactorizeOverlapping(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		const n = 9
		r, _ := randomProblem(n, 0)
		for _, shift := range []int{-1, 1} {
			memory := slices.Concat([]complex128{0}, slices.Concat(r.Gram()...), []complex128{0})
			f := fixture.Complex[complex128]{Factor: cchol.Factor[complex128]{N: n, Stride: n, Data: memory[1+shift:], Lower: l.Lower}}
			require.NoError(t, f.Factorize(memory[1:], n))
			f.RequireResult(t, check.ComplexChange(r, nil, nil))
		}
	})
}

func TestColumnMajorRecipe(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		const n = 9
		r, vectors := randomProblem(n, 0.9)
		x, a := vectors[0], r.Gram()
		byColumns := slices.Concat(a.Adjoint().Conjugate()...)
		f := cchol.Factor[complex128]{N: n, Stride: n, Data: byColumns, Lower: l.Lower}
		require.NoError(t, f.Factorize(byColumns, n))
		require.NoError(t, f.Downdate(vectors.Conjugate()[0]))

		want := check.ComplexNormal(check.Rand(1), 1, n)[0]
		changed := a.Map(func(i, j int, v complex128) complex128 { return v - x[i]*cmplx.Conj(x[j]) })
		b := check.Complex{changed.Times(want)}.Conjugate()[0]
		require.NoError(t, f.Solve(b))
		for i := range want {
			require.Less(t, cmplx.Abs(cmplx.Conj(b[i])-want[i]), 1e-13)
		}
	})
}
