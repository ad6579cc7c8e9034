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

// movedColumns returns a matrix whose Gram matrix is RᵀR with one variable moved.
func movedColumns(r check.Dense, from, to int) check.Dense {
	columns := r.Transposed()
	moved := columns[from]
	return slices.Insert(slices.Delete(columns, from, from+1), to, moved).Transposed()
}

func places(n int) []int { return slices.Compact([]int{0, n / 3, n / 2, n - 1}) }

func TestMove(t *testing.T) { fixture.Each(t, move[float32], move[float64]) }

func move[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes[:3] {
		r, _ := randomProblem(n, 0)
		singular := r.Map(func(i, _ int, v float64) float64 { return v * float64(i%3) })
		for _, r := range []check.Dense{r, singular, r.Scaled(check.Pick[T](1e28, 1e290))} {
			for _, from := range places(n) {
				for _, to := range places(n) {
					f := fixture.Place[T](r, l)
					want := check.Change{R: movedColumns(f.R(), from, to)}
					require.NoError(t, f.Move(from, to))
					f.RequireResult(t, want)
				}
			}
		}
	}
}

func TestDeleteAndInsert(t *testing.T) {
	fixture.Each(t, deleteAndInsert[float32], deleteAndInsert[float64])
}

func deleteAndInsert[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		r = check.Rounded[T](r)
		a := r.Gram()
		for _, i := range places(n) {
			requireDeleteAndInsert(t, fixture.Place[T](r, l), a, i)
		}
	}
}

func requireDeleteAndInsert[T chol.Float](t *testing.T, f *fixture.Factor[T], a check.Dense, i int) {
	t.Helper()
	n, r, storage := f.N, f.R(), &f.Data[0]
	require.NoError(t, f.Delete(i))
	require.Equal(t, n-1, f.N)
	smaller := f.R().Gram()
	for k, row := range slices.Delete(slices.Clone(a), i, i+1) {
		requireClose(t, slices.Delete(slices.Clone(row), i, i+1), check.Convert[T](smaller[k]), "Delete")
	}

	unchanged, column := f.Snapshot(), check.Convert[T](a[i])
	for value, want := range map[float64]error{1e-9: chol.ErrNotPositiveDefinite, -1: chol.ErrNotPositiveDefinite, math.Inf(1): chol.ErrNotFinite} {
		if n > 1 || value != 1e-9 {
			column[i] = T(value)
			require.ErrorIs(t, f.Insert(i, column), want)
			require.True(t, unchanged())
		}
	}
	require.NoError(t, f.Insert(i, check.Convert[T](a[i])))
	require.Same(t, storage, &f.Data[0])
	f.RequireResult(t, check.Change{R: r})
}

func TestInsertGrows(t *testing.T) { fixture.Each(t, insertGrows[float32], insertGrows[float64]) }

func insertGrows[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 110
	r, _ := randomProblem(n, 0)
	a := r.Gram()
	f := fixture.Factor[T]{Factor: chol.Factor[T]{Lower: l.Lower}}
	var present []int
	moves := 0
	for _, variable := range check.Rand(11).Perm(n) {
		i, _ := slices.BinarySearch(present, variable)
		present = slices.Insert(present, i, variable)
		var column []T
		for _, other := range present {
			column = append(column, T(a[variable][other]))
		}
		old, before := f.Data, fixture.Bytes(f.Data)
		require.NoError(t, f.Insert(i, column))
		if len(f.Data) != len(old) {
			moves++
			require.True(t, before == fixture.Bytes(old), "the old storage changed")
		}
	}
	require.Less(t, check.Change{R: r}.Residual(f.R()), 4*fixture.Tolerance[T](n, n))
	require.LessOrEqual(t, moves, 6)
}

func TestInsertRefusesARepeat(t *testing.T) { fixture.Each(t, repeat[float32], repeat[float64]) }

func repeat[T chol.Float](t *testing.T, l fixture.Layout) {
	for a := T(1); a <= 100; a++ {
		f := chol.Factor[T]{Lower: l.Lower}
		require.NoError(t, f.Insert(0, []T{a}))
		for i := range 2 {
			require.ErrorIs(t, f.Insert(i, []T{a, a}), chol.ErrNotPositiveDefinite, "a = %v at %d", a, i)
		}
	}
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		f := fixture.Place[T](r, l)
		a, unchanged := f.R().Gram(), f.Snapshot()
		for _, twin := range places(n) {
			for _, i := range places(n + 1) {
				column := slices.Insert(check.Convert[T](a[twin]), i, T(a[twin][twin]))
				require.ErrorIs(t, f.Insert(i, column), chol.ErrNotPositiveDefinite, "%d of %d again at %d", twin, n, i)
				require.True(t, unchanged())
				column[i] *= T(1 + 64*check.Eps[T]())
				require.NoError(t, fixture.Place[T](r, l).Insert(i, column), "nearly %d of %d at %d", twin, n, i)
			}
		}
	}
}
