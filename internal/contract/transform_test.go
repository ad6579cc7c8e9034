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

// smallIntegers keeps R·Mᵀ exact, so that the result can be held to the bound of an update.
func smallIntegers(m check.Dense) check.Dense {
	return m.Map(func(_, _ int, v float64) float64 { return math.Round(8 * v) })
}

// requireTransform checks the result as the update of a zero factor by the rows of R·Mᵀ.
func requireTransform[T chol.Float](t *testing.T, r, m check.Dense, l fixture.Layout) {
	t.Helper()
	n := len(r)
	change := check.Change{R: check.Zeros(n, n), Alpha: fixture.Signs(n, 1)}
	var padded []T
	for i := range n {
		change.X = append(change.X, m.Times(r[i]))
		padded = append(append(padded, check.Convert[T](m[i])...), T(math.NaN()))
	}
	f := fixture.Place[T](r, l)
	require.NoError(t, f.Transform(padded[:len(padded)-1], n+1), "n = %d", n)
	f.RequireResult(t, change)
}

func TestTransform(t *testing.T) { fixture.Each(t, transform[float32], transform[float64]) }

func transform[T chol.Float](t *testing.T, l fixture.Layout) {
	rng, large := check.Rand(40), check.Pick[T](0x1p50, 0x1p480)
	for _, n := range []int{1, 2, 3, 4, 5, 9, 15, 18, 47} {
		r, m := smallIntegers(check.RandomFactor(rng, n)), smallIntegers(check.Normal(rng, n, n))
		without := func(row int) func(int, int, float64) float64 {
			return func(i, _ int, v float64) float64 { return v * float64(min(1, (i-row)*(i-row))) }
		}
		for _, r := range []check.Dense{r, r.Scaled(-1), r.Map(without(n / 2)), r.Scaled(0)} {
			repeated := slices.Concat(m[:1], m[:n-1])
			for _, m := range []check.Dense{m, repeated, m.Map(without(n / 3)), m.Scaled(0)} {
				requireTransform[T](t, r, m, l)
			}
		}
		for _, scale := range []float64{large, 1 / large} {
			requireTransform[T](t, r.Scaled(scale), m, l)
			requireTransform[T](t, r.Scaled(scale), m.Scaled(scale), l)
		}
	}
}

func TestTransformOfLargeOrder(t *testing.T) {
	if testing.Short() {
		t.Skip("the extreme scales of TestTransform take the same route")
	}
	const n = 261
	rng := check.Rand(41)
	r, m := smallIntegers(check.RandomFactor(rng, n)), smallIntegers(check.Normal(rng, n, n))
	requireTransform[float64](t, r, m, fixture.Layout{Lower: true})
}

func TestTransformByIdentity(t *testing.T) { fixture.Each(t, byIdentity[float32], byIdentity[float64]) }

func byIdentity[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 9
	r, _ := randomProblem(n, 0)
	f := fixture.Place[T](r, l)
	unchanged := f.Snapshot()
	require.NoError(t, f.Transform(check.Convert[T](slices.Concat(check.Identity(n)...)), n))
	require.True(t, unchanged())
}

func TestTransformOverflows(t *testing.T) {
	fixture.Each(t, transformOverflows[float32], transformOverflows[float64])
}

// Each element of R·Mᵀ is finite, but the length of a column is not.
func transformOverflows[T chol.Float](t *testing.T, l fixture.Layout) {
	f, huge := fixture.Place[T](check.Identity(2), l), T(check.Pick[T](3e38, 1.5e308))
	unchanged := f.Snapshot()
	require.ErrorIs(t, f.Transform([]T{huge, huge, 0, 1}, 2), chol.ErrNotFinite)
	require.True(t, unchanged())
}

func TestLongRunOfTransforms(t *testing.T) {
	fixture.Each(t, manyTransforms[float32], manyTransforms[float64])
}

// A shear that adds a little of one variable to another has an exact inverse.
func manyTransforms[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 5
	rng, m := check.Rand(42), longRun()/16
	r, _ := randomProblem(n, 0)
	f := fixture.Place[T](r, l)
	want := check.Change{R: f.R()}
	shear := check.Convert[T](slices.Concat(check.Identity(n)...))
	for range m / 2 {
		i := rng.IntN(n)
		element, amount := &shear[i*n+(i+1+rng.IntN(n-1))%n], T(rng.NormFloat64()/256)
		for _, *element = range []T{amount, -amount} {
			require.True(t, f.Transform(shear, n) == nil)
		}
		*element = 0
	}
	require.LessOrEqual(t, want.PaperResidual(f.R()), 4*math.Sqrt(float64(m))*check.Eps[T]())
}

func TestRowsIntoZeroFactor(t *testing.T) { fixture.Each(t, intoZero[float32], intoZero[float64]) }

// An unscented filter's first weight may be negative.
func intoZero[T chol.Float](t *testing.T, l fixture.Layout) {
	rng := check.Rand(43)
	for _, n := range []int{1, 2, 4, 7, 16, 33} {
		change := check.Change{R: check.Zeros(n, n), Alpha: fixture.Signs(2*n+2, 0.3, 2), X: check.Normal(rng, 2*n+2, n)}
		fixture.RequireRankK[T](t, change, l)
		change.Alpha[0], change.Alpha[2], change.X[0] = -1, 0, change.X[1]
		fixture.RequireRankK[T](t, change, l)

		// No more updates than the factor has rows.
		fewest := check.Change{R: change.R, Alpha: append(fixture.Signs(n, 1), -0.25), X: append(change.X[1:n+1:n+1], change.X[n])}
		fixture.RequireRankK[T](t, fewest, l)

		f := fixture.Place[T](change.R.Scaled(-1), l)
		unchanged := f.Snapshot()
		change.Alpha[0] = -100
		_, err := f.RankK(t, change)
		require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
		require.True(t, unchanged())

		// One element is enough for the factor to count.
		change.Alpha[0], change.R[n/2][n-1] = 1, 3
		fixture.RequireRankK[T](t, change, l)
	}
}
