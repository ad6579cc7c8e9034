package chol_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// requireProduct fails unless m·x is y, to within rounding of each element's terms.
func requireProduct[T chol.Float](t *testing.T, name string, m check.Dense, x, y []T) {
	t.Helper()
	wide := check.Convert[float64](x)
	for i, got := range m.Times(wide) {
		var terms float64
		for j, v := range wide {
			terms += math.Abs(m[i][j] * v)
		}
		if !(math.Abs(got-float64(y[i])) <= fixture.Tolerance[T](len(x), 1)*terms) {
			require.Failf(t, name, "element %d of %d is %g, want %g, on %s", i, len(x), y[i], got, chol.Kernel())
		}
	}
}

// fuzzSolves covers the solves of many vectors and the products with one.
func fuzzSolves[T chol.Float](t *testing.T, c fuzzCase) {
	rng := check.Rand(c.seed)
	c.flags &^= gradedRows // They would take a solution out of range.
	r := fuzzFactor[T](c, rng)
	rt, n, k := r.Transposed(), len(r), c.count()
	ldb, watched := n+int(c.nearness%3), int(c.bias)%k
	plain, sized := make([]T, k*ldb), make([]T, k*ldb)
	for i, x := range check.Normal(rng, k, n) {
		for j, v := range x {
			plain[i*ldb+j], sized[i*ldb+j] = T(v), T(v*r[j][j])
		}
	}
	one := func(b []T) []T { return b[watched*ldb:][:n] }
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		unchanged := f.Snapshot()
		forward, backward, both := slices.Clone(sized), slices.Clone(plain), slices.Clone(sized)
		require.NoError(t, f.ForwardK(k, forward, ldb))
		require.NoError(t, f.BackwardK(k, backward, ldb))
		require.NoError(t, f.SolveK(k, both, ldb))
		requireProduct(t, "ForwardK", rt, one(forward), one(sized))
		requireProduct(t, "BackwardK", r, one(backward), one(plain))
		requireProduct(t, "SolveK", r, one(both), one(forward))

		left, right := slices.Clone(one(forward)), slices.Clone(one(backward))
		require.NoError(t, f.MulL(left))
		require.NoError(t, f.MulR(right))
		requireProduct(t, "MulL", rt, one(forward), left)
		requireProduct(t, "MulR", r, one(backward), right)

		distance, err := f.Mahalanobis(one(sized))
		require.NoError(t, err)
		want := check.Norm(check.Convert[float64](one(forward)))
		require.InDelta(t, want, distance, 4*fixture.Tolerance[T](n, 1)*want)
		require.True(t, unchanged())
	})
}

// fuzzSquares covers Gram, Inverse and Cond, which have half the range.
func fuzzSquares[T chol.Float](t *testing.T, c fuzzCase) {
	c.flags, c.scale, c.size = c.flags&^gradedColumns, c.scale%int16(check.Pick[T](25, 450)), uint8(max(1, c.order()))
	r := fuzzFactor[T](c, check.Rand(c.seed))
	n := len(r)
	y := check.Identity(n)
	for j, unit := range y {
		y[j] = check.Forward(r, unit)
	}
	gram, inverse, lda := r.Gram(), y.Transposed().Gram(), n+int(c.nearness%3)
	norm := func(a check.Dense) float64 {
		ones := slices.Repeat([]float64{1}, n)
		return slices.Max(a.Map(func(_, _ int, v float64) float64 { return math.Abs(v) }).Times(ones))
	}
	cond := norm(gram) * norm(inverse)
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f, a := place(), make([]T, n*lda)
		distance := func(want check.Dense) float64 {
			return norm(want.Map(func(i, j int, v float64) float64 { return v - float64(a[i*lda+j]) })) / norm(want)
		}
		require.NoError(t, f.Gram(a, lda))
		require.LessOrEqual(t, distance(gram), fixture.Tolerance[T](n, 1))
		require.NoError(t, f.Inverse(a, lda))
		require.LessOrEqual(t, distance(inverse), fixture.Tolerance[T](n, 1)*math.Sqrt(cond))
		estimate, err := f.Cond()
		require.NoError(t, err)
		require.True(t, cond/10 <= estimate && estimate <= 1.01*cond, "%g for %g", estimate, cond)
	})
}

var (
	solvesTarget  = target{fuzzSolves[float32], fuzzSolves[float64]}
	squaresTarget = target{fuzzSquares[float32], fuzzSquares[float64]}
)

func FuzzSolves(f *testing.F) { solvesTarget.fuzz(f) }

func FuzzSquares(f *testing.F) { squaresTarget.fuzz(f) }
