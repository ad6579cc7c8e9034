package contract

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// movedColumns returns a matrix whose Gram matrix is RᵀR with one variable moved.
func movedColumns(r check.Dense, from, to int) check.Dense {
	columns := r.Transposed()
	moved := columns[from]
	return slices.Insert(slices.Delete(columns, from, from+1), to, moved).Transposed()
}

func places(n int) []int { return slices.Compact([]int{0, n / 3, n / 2, n - 1}) }

// factorsOfEveryAngle returns factors whose rotations range from none to right angles.
func factorsOfEveryAngle[T chol.Float](n int) map[string]check.Dense {
	r, _ := randomProblem(n, 0)
	huge, steep := check.Pick[T](1e28, 1e290), check.Pick[T](1e-5, 1e-12)
	each := func(scale func(i, j int) float64) check.Dense {
		return r.Map(func(i, j int, v float64) float64 { return v * scale(i, j) })
	}
	return map[string]check.Dense{
		"plain":    r,
		"huge":     r.Scaled(huge),
		"zero":     r.Scaled(0),
		"singular": each(func(i, _ int) float64 { return float64(i % 3) }),
		"negative": each(func(i, _ int) float64 { return float64(i%2*2 - 1) }),
		"columns":  each(func(_, j int) float64 { return math.Pow(huge, float64(j%3-1)) }),
		"graded":   each(func(i, _ int) float64 { return math.Pow(steep, float64(i)/float64(n)) }),
		"light":    each(func(i, _ int) float64 { return math.Pow(steep, float64(i%11/10)) }),
		"banded":   each(func(i, j int) float64 { return float64(max(0, 2+i-j)) }),
		"hollow":   each(func(i, j int) float64 { return float64(min(1, j-i+i%13)) }),
	}
}

func TestMove(t *testing.T) { fixture.Each(t, move[float32], move[float64]) }

func move[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{1, 3, 8, sizes[2]} {
		for name, r := range factorsOfEveryAngle[T](n) {
			t.Run(fmt.Sprint(name, n), func(t *testing.T) {
				for _, from := range places(n) {
					for _, to := range places(n) {
						if from != to {
							requireMove(t, fixture.Place[T](r, l), from, to)
						}
					}
					requireDelete(t, fixture.Place[T](r, l), from)
				}
			})
		}
	}
}

func requireMove[T chol.Float](t *testing.T, f *fixture.Factor[T], from, to int) {
	t.Helper()
	want := check.Change{R: movedColumns(f.R(), from, to)}
	require.NoError(t, f.Move(from, to))
	f.RequireResult(t, want)
}

func requireDelete[T chol.Float](t *testing.T, f *fixture.Factor[T], i int) {
	t.Helper()
	n, r := f.N, movedColumns(f.R(), i, f.N-1)
	require.NoError(t, f.Delete(i))
	require.Equal(t, n-1, f.N)
	for k := range r {
		r[k] = r[k][:n-1]
	}
	u := f.R()
	require.LessOrEqual(t, check.RankOne(r[:n-1], 1, r[n-1]).Residual(u), fixture.Tolerance[T](n, 1))
	for k := range u {
		require.GreaterOrEqual(t, u[k][k], 0.0)
	}
	f.RequireFenced(t, n)
}

// Cutting the work into more calls changes no bit.
func TestMoveInParts(t *testing.T) { fixture.Each(t, moveInParts[float32], moveInParts[float64]) }

func moveInParts[T chol.Float](t *testing.T, l fixture.Layout) {
	n := 3*sizes[3] + 2
	r, _ := randomProblem(n, 0)
	whole, parts := fixture.Place[T](r, l), fixture.Place[T](r, l)
	for _, m := range [][2]int{{0, n - 1}, {n / 2, 3}, {2, 8}, {n / 2, n - 5}, {n - 5, n / 2}, {8, 2}, {3, n / 2}, {n - 1, 0}} {
		require.NoError(t, whole.Move(m[0], m[1]))
		restore := paths.AsIfLarge()
		err := parts.Move(m[0], m[1])
		restore()
		require.NoError(t, err)
	}
	require.True(t, fixture.Bytes(whole.Data) == fixture.Bytes(parts.Data))
	require.Less(t, check.Change{R: r}.Distance(r, whole.R()), 4*math.Sqrt(float64(n))*check.Eps[T]())
}

func TestMoveKeepsLightRows(t *testing.T) { fixture.Each(t, movedRows[float32], movedRows[float64]) }

// Each row of integers ends with its sum, so the solution is all ones at any weights.
func movedRows[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 24
	rng := check.Rand(5)
	for heavy := range n - 1 {
		r := check.Zeros(n, n)
		for i, row := range r[:n-1] {
			weight := 1.0
			if i == heavy {
				weight = math.Exp2(check.Pick[T](24, 40))
			}
			for j := i; j < n-1; j++ {
				row[j] = weight * float64((4+rng.IntN(6))*(2*rng.IntN(2)-1))
				if i == j {
					row[j] *= 8
				}
				row[n-1] += row[j]
			}
		}
		for _, m := range [][2]int{{0, n - 2}, {n - 2, 0}, {heavy, n - 2}} {
			f := fixture.Place[T](r, l)
			require.NoError(t, f.Move(m[0], m[1]))
			solution := check.Convert[T](f.R().Column(n - 1)[:n-1])
			f.N--
			require.NoError(t, f.Backward(solution))
			require.InDeltaSlice(t, slices.Repeat([]T{1}, n-1), solution, 100*check.Eps[T](), "heavy row %d, move %v", heavy, m)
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

func TestInsertOnOddDiagonals(t *testing.T) {
	fixture.Each(t, oddDiagonals[float32], oddDiagonals[float64])
}

func oddDiagonals[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{5, 21} {
		whole, _ := randomProblem(n+1, 0)
		whole = check.Rounded[T](whole).Map(func(i, _ int, v float64) float64 { return v * float64(1-i%2*2) })
		for _, i := range places(n + 1) {
			f, last := fixture.Place[T](whole, l), check.Convert[T](whole.Gram()[n])
			column := slices.Insert(last[:n:n], i, last[n])
			f.N--
			require.NoError(t, f.Insert(i, column))
			f.RequireResult(t, check.Change{R: movedColumns(whole, n, i)})

			f.N--
			*f.At(i/2, i/2) = 0
			unchanged := f.Snapshot()
			require.ErrorIs(t, f.Insert(i, column), chol.ErrNotPositiveDefinite)
			for k := range column {
				column := slices.Clone(column)
				column[k] = T(math.Inf(1))
				require.ErrorIs(t, f.Insert(i, column), chol.ErrNotFinite)
				require.ErrorIs(t, fixture.Place[T](check.Identity(n), l).Insert(i, column), chol.ErrNotFinite)
			}
			require.True(t, unchanged())
		}
	}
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
