package cchol_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestPlainHandling(t *testing.T) {
	fixture.Each(t, plainHandling[complex64], plainHandling[complex128])
}

func plainHandling[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 11
	r, _ := randomProblem(n, 0)
	src := fixture.PlaceComplex[T](withPhases(r), l)
	want := src.R()
	require.Equal(t, want, want.Map(func(i, j int, _ complex128) complex128 { return complex128(src.Factor.R(i, j)) }))
	require.Panics(t, func() { src.Factor.R(n, 0) })

	for _, lower := range []bool{false, true} {
		f := fixture.PlaceComplex[T](r.Scaled(math.NaN()), fixture.Layout{Lower: lower, Pad: 2})
		require.ErrorIs(t, src.CopyFrom(&f.Factor), chol.ErrNotFinite)
		require.NoError(t, f.CopyFrom(&src.Factor))
		require.Equal(t, want, f.R())

		require.ErrorIs(t, f.SetDiagonal(fixture.Signs(n, 1, -1)), chol.ErrNotPositiveDefinite)
		require.ErrorIs(t, f.SetDiagonal(fixture.Signs(n, 1, fixture.PickComplex[T](1e80, math.NaN()))), chol.ErrNotFinite)
		require.Equal(t, want, f.R())
		require.NoError(t, f.SetDiagonal(slices.Repeat([]float64{9}, n)))
		require.Equal(t, check.Identity(n).AsComplex().Scaled(3), f.R())
		f.RequireFenced(t)
	}

	// The other triangle of the same memory.
	other := &fixture.Complex[T]{Factor: src.Factor}
	other.Lower = !src.Lower
	require.NoError(t, other.CopyFrom(&src.Factor))
	require.Equal(t, want, other.R())
}

func TestString(t *testing.T) {
	f := &cchol.Factor[complex64]{N: 2, Stride: 2, Data: []complex64{2, 0.1 - 1i, 9, 3}}
	require.Equal(t, "R (2×2)\n  2+0i  0.1-1i\n          3+0i", f.String())
	require.Contains(t, cchol.New[complex64](-1).String(), "N = -1")
}
