package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

func requireClose[T chol.Float](t *testing.T, want []float64, got []T, name string) {
	t.Helper()
	difference := check.Dense{want}.Map(func(_, j int, v float64) float64 { return v - float64(got[j]) })
	require.True(t, difference.Norm() <= 20*check.Eps[T]()*check.Norm(want), "%s, n = %d: off by %g", name, len(want), difference.Norm())
}

// requireSolves checks the three solves on a well-conditioned factor.
func requireSolves[T chol.Float](t *testing.T, f *fixture.Factor[T]) {
	t.Helper()
	r, unchanged := f.R(), f.Snapshot()
	x := check.Normal(check.Rand(10), 1, f.N)[0]
	solve := func(name string, call func([]T) error, b []float64) {
		got := check.Convert[T](b)
		require.NoError(t, call(got), name)
		requireClose(t, x, got, name)
	}
	solve("Forward", f.Forward, r.Transposed().Times(x))
	solve("Backward", f.Backward, r.Times(x))
	solve("Solve", f.Solve, r.Transposed().Times(r.Times(x)))
	require.True(t, unchanged())
}

func TestSolves(t *testing.T) { fixture.Each(t, solves[float32], solves[float64]) }

func solves[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, _ := randomProblem(n, 1)
		requireSolves(t, fixture.Place[T](r, l))
		requireSolves(t, fixture.Place[T](r.Scaled(-1), l))
	}
}

func TestSolveRange(t *testing.T) { fixture.Each(t, solveRange[float32], solveRange[float64]) }

func solveRange[T chol.Float](t *testing.T, l fixture.Layout) {
	tiny := check.Pick[T](0x1p-140, 0x1p-1060) // It has no reciprocal.
	f := fixture.Place[T](check.Identity(9).Scaled(tiny), l)
	for _, call := range []func([]T) error{f.Forward, f.Backward} {
		b := check.Convert[T](fixture.Signs(9, 3*tiny))
		require.NoError(t, call(b))
		require.Equal(t, check.Convert[T](fixture.Signs(9, 3)), b)
		require.ErrorIs(t, call(b), chol.ErrNotFinite)
		require.Equal(t, check.Convert[T](fixture.Signs(9, 3)), b)
	}
	for _, call := range []func(int, []T, int) error{f.ForwardK, f.BackwardK} {
		b := check.Convert[T](fixture.Signs(9*20, 3*tiny))
		require.NoError(t, call(20, b, 9))
		require.Equal(t, check.Convert[T](fixture.Signs(9*20, 3)), b)
	}
}

// strided lays the rows out with a gap of NaN after each but the last.
func strided[T chol.Float](rows check.Dense) (data []T, stride int) {
	const gap = 2
	for _, row := range rows {
		data = append(append(data, check.Convert[T](row)...), T(math.NaN()), T(math.NaN()))
	}
	return slices.Clip(data[:len(data)-gap]), len(rows[0]) + gap
}

// requireGaps fails if a gap that strided left was written.
func requireGaps[T chol.Float](t *testing.T, data []T, n, stride int) {
	t.Helper()
	gap := fixture.Bytes([]T{T(math.NaN()), T(math.NaN())})
	for at := n; at < len(data); at += stride {
		require.True(t, gap == fixture.Bytes(data[at:at+2]), "wrote in a gap, n = %d", n)
	}
}

func withNegativeRows(r check.Dense) check.Dense {
	return r.Map(func(i, _ int, v float64) float64 { return v * float64(1-2*(i%2)) })
}

type solveK[T chol.Float] struct {
	name string
	one  func([]T) error
	many func(int, []T, int) error
}

func solvesK[T chol.Float](f *chol.Factor[T]) []solveK[T] {
	return []solveK[T]{{"ForwardK", f.Forward, f.ForwardK}, {"BackwardK", f.Backward, f.BackwardK}, {"SolveK", f.Solve, f.SolveK}}
}

// counts has too few vectors to bundle, a part of a register, and several bundles.
var counts = []int{1, 2, 7, 29, 70}

func TestSolveK(t *testing.T) { fixture.Each(t, manySolves[float32], manySolves[float64]) }

func manySolves[T chol.Float](t *testing.T, l fixture.Layout) {
	defer paths.AsIfLarge()()
	for _, n := range append([]int{2, 4, 6, 64, 69, 100}, sizes...) {
		r, _ := randomProblem(n, 0)
		if n > 100 {
			l.Pad = 1024 - n // At this stride the kernel works from a copy.
		}
		f := fixture.Place[T](withNegativeRows(r), l)
		r, unchanged := f.R(), f.Snapshot()
		x, rt := check.Normal(check.Rand(11), slices.Max(counts), n), r.Transposed()
		var inputs [3]check.Dense
		for _, row := range x {
			rx := r.Times(row)
			inputs = [...]check.Dense{append(inputs[0], rt.Times(row)), append(inputs[1], rx), append(inputs[2], rt.Times(rx))}
		}
		for _, k := range counts {
			for m, method := range solvesK(&f.Factor) {
				b, ldb := strided[T](inputs[m][:k])
				require.NoError(t, method.many(k, b, ldb))
				for i := range k {
					requireClose(t, x[i], b[i*ldb:][:n], method.name)
				}
				requireGaps(t, b, n, ldb)

				// A vector's bits depend neither on its place nor on its neighbours.
				same := slices.Repeat(check.Convert[T](inputs[m][k-1]), k)
				require.NoError(t, method.many(k, same, n))
				require.True(t, slices.Equal(slices.Repeat(b[(k-1)*ldb:], k), same), "%s, n = %d, k = %d", method.name, n, k)
			}
		}
		require.True(t, unchanged())
	}
}

func TestLogDetAndScale(t *testing.T) {
	fixture.Each(t, logDetAndScale[float32], logDetAndScale[float64])
}

func logDetAndScale[T chol.Float](t *testing.T, l fixture.Layout) {
	r, _ := randomProblem(47, 0)
	for _, size := range []float64{1, -1, check.Pick[T](1e30, 1e300), check.Pick[T](-1e-30, -1e-300)} {
		f := fixture.Place[T](r.Scaled(size), l)
		var want float64
		for k := range f.N {
			want += 2 * math.Log(math.Abs(float64(*f.At(k, k))))
		}
		require.InEpsilon(t, want, f.LogDet(), 1e-14)

		before, unchanged := f.R(), f.Snapshot()
		require.ErrorIs(t, f.Scale(-1), chol.ErrNotPositiveDefinite)
		require.ErrorIs(t, f.Scale(T(math.NaN())), chol.ErrNotFinite)
		require.True(t, unchanged())
		require.NoError(t, f.Scale(16))
		require.Equal(t, before.Scaled(4), f.R())
		require.NoError(t, f.Scale(0))
		require.Equal(t, math.Inf(-1), f.LogDet())
		f.RequireFenced(t, f.N)
	}
	huge := check.Pick[T](1e30, 1e300)
	require.ErrorIs(t, fixture.Place[T](r.Scaled(huge), l).Scale(T(huge)), chol.ErrNotFinite)
	require.Zero(t, fixture.Place[T](check.Identity(47), l).LogDet())
}
