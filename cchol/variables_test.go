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
	"github.com/chol/chol/internal/paths"
)

// An order lists the original variables in their present places.
func identityOrder(n int) (order []int) {
	for i := range n {
		order = append(order, i)
	}
	return order
}

func moved(order []int, from, to int) []int {
	return slices.Insert(slices.Delete(slices.Clone(order), from, from+1), to, order[from])
}

func columnsOf(r check.Complex, order []int) check.Complex {
	return check.Zeros(len(r), len(order)).AsComplex().Map(func(i, j int, _ complex128) complex128 { return r[i][order[j]] })
}

// columnOf returns column i of the matrix a in the given order.
func columnOf[T cchol.Complex](a check.Complex, order []int, i int) (column []T) {
	for _, variable := range order {
		column = append(column, T(a[variable][order[i]]))
	}
	return column
}

// requireOrder checks that f is the factor of RᴴR with its variables in the given order.
func requireOrder[T cchol.Complex](t *testing.T, f *fixture.Complex[T], r check.Complex, order []int) {
	t.Helper()
	require.Equal(t, len(order), f.N)
	if f.N > 0 {
		change := check.ComplexChange(f.R().Scaled(0), fixture.Signs(len(r), 1), columnsOf(r, order).Conjugate())
		f.RequireResultWithin(t, change, fixture.ComplexTolerance[T](len(r), 2))
	}
}

// awkwardFactors returns an ordinary factor, and ones that take each way round the kernels.
func awkwardFactors[T cchol.Complex](n int) map[string]check.Complex {
	r, _ := randomProblem(n, 0)
	large := fixture.PickComplex[T](1e28, 1e290)
	scaleBy := func(scale func(i, j int) float64) check.Complex {
		return r.Map(func(i, j int, v complex128) complex128 { return v * complex(scale(i, j), 0) })
	}
	return map[string]check.Complex{
		"ordinary": r,
		"phases":   withPhases(r),
		"singular": scaleBy(func(i, _ int) float64 { return float64(min(1, i%5)) }),
		"graded":   scaleBy(func(i, _ int) float64 { return math.Exp2(float64(-i % 37)) }),
		"columns":  scaleBy(func(_, j int) float64 { return math.Pow(large, float64(j%3-1)) }),
	}
}

func TestMoveAndDelete(t *testing.T) {
	fixture.Each(t, moveAndDelete[complex64], moveAndDelete[complex128])
}

func moveAndDelete[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range []int{2, 10, 39} {
		for name, r := range awkwardFactors[T](n) {
			if n > 10 && testing.Short() && name != "ordinary" {
				continue
			}
			t.Log(name)
			for _, ends := range [][2]int{{0, n - 1}, {n / 9, n - 1 - n/9}, {n / 3, n * 2 / 3}} {
				for _, way := range [][2]int{ends, {ends[1], ends[0]}} {
					f := fixture.PlaceComplex[T](r, l)
					require.NoError(t, f.Move(way[0], way[1]))
					requireOrder(t, f, r, moved(identityOrder(n), way[0], way[1]))
					f.RequireFenced(t)
				}
			}
			f := fixture.PlaceComplex[T](r, l)
			require.NoError(t, f.Delete(n/4))
			requireOrder(t, f, r, slices.Delete(identityOrder(n), n/4, n/4+1))
		}
	}
}

func TestMovesGiveTheSameBitsHoweverCut(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		const n = 75
		r, _ := randomProblem(n, 0)
		result := func(l fixture.Layout) check.Complex {
			f := fixture.PlaceComplex[complex128](r, l)
			require.NoError(t, f.Move(2, n-4))
			require.NoError(t, f.Move(n-2, 3))
			return f.R()
		}
		want := result(l)
		defer paths.AsIfLarge()()
		require.Equal(t, want, result(fixture.Layout{Lower: l.Lower, Pad: 256 - n, Offset: 1}))
	})
}

func TestInsert(t *testing.T) { fixture.Each(t, insert[complex64], insert[complex128]) }

// The factor grows from nothing, at its start, its end and between.
func insert[T cchol.Complex](t *testing.T, l fixture.Layout) {
	n := sizes[len(sizes)-1]
	r, _ := randomProblem(n, 0)
	a, f := r.Gram(), &fixture.Complex[T]{Factor: cchol.Factor[T]{Lower: l.Lower}}
	var order []int
	for variable := range n {
		i := variable * (variable % 3) / 2
		order = slices.Insert(order, i, variable)
		column := columnOf[T](a, order, i)
		column[i] += 7i
		if variable%7 == 6 {
			for j, element := range f.R()[2][2:] {
				f.Set(2, 2+j, 1i*element)
			}
		}
		require.NoError(t, f.Insert(i, column))
		if variable < 8 || variable == n-1 {
			requireOrder(t, f, r, order)
		}
	}
}

func TestInsertRefusesDependentVariables(t *testing.T) {
	fixture.Each(t, insertDependent[complex64], insertDependent[complex128])
}

// The variables are vectors of small Gaussian integers, so their products are exact, and
// one more than their dimension must be dependent.
func insertDependent[T cchol.Complex](t *testing.T, l fixture.Layout) {
	rng := check.Rand(1)
	var refused int
	for trial := range 150 {
		n := 2 + trial%4
		vectors := check.Zeros(n+1, n+1).AsComplex().Map(func(i, _ int, _ complex128) complex128 {
			return complex(float64(min(1, i)), 0) * complex(float64(rng.IntN(7)-3), float64(rng.IntN(7)-3))
		})
		a, f := vectors.Gram(), cchol.Factor[T]{Lower: l.Lower}
		var err error
		for err == nil && f.N <= n {
			before, size := fixture.ComplexBytes(f.Data), f.N
			err = f.Insert(size, columnOf[T](a, identityOrder(size+1), size))
			require.True(t, err == nil || size == f.N && before == fixture.ComplexBytes(f.Data))
		}
		require.ErrorIs(t, err, chol.ErrNotPositiveDefinite, "%v", vectors)
		if f.N == n {
			refused++
		}
	}
	require.Greater(t, refused, 140, "independent variables were refused")
}

func TestInsertInOtherUnits(t *testing.T) {
	fixture.Each(t, insertInUnits[complex64], insertInUnits[complex128])
}

// The old variable nearly explains the new one, by a coefficient that overflows.
func insertInUnits[T cchol.Complex](t *testing.T, l fixture.Layout) {
	old, added := fixture.PickComplex[T](1e-28, 1e-290), fixture.PickComplex[T](1e15, 1e140)
	f := fixture.PlaceComplex[T](check.Complex{{complex(0, old)}}, l)
	require.NoError(t, f.Insert(1, []T{T(complex(0.96*old*added, 0)), T(complex(added*added, 0))}))
	require.InEpsilon(t, 0.28*added, real(f.R()[1][1]), 1e-5)
}

// A smooth kernel is nearly singular at every step, and a tiny jitter must still get each point in.
func TestInsertTakesJitteredKernel(t *testing.T) {
	var f cchol.Factor[complex128]
	for n := range 150 {
		column := make([]complex128, n+1)
		for j := range column {
			distance := float64(n-j) / 30
			column[j] = cmplx.Rect(math.Exp(-distance*distance/2), distance)
		}
		column[n] += 1e-10
		require.NoError(t, f.Insert(n, column), "point %d", n)
	}
}
