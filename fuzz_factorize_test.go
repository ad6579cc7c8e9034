package chol_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// fuzzRefused covers FactorizeSemidefinite and FactorizeShifted. The matrix is the Gram matrix
// of some rows of a well-conditioned factor, so its rank is plain. With beyondSingular, one of
// its correlations is then set beyond 1, by a margin that the case's nearness chooses.
func fuzzRefused[T chol.Float](t *testing.T, c fuzzCase) {
	rng, n := check.Rand(c.seed), 1+c.order()%70
	want, units := int(c.vectors)%(n+1), int(check.Pick[T](40, 450)) // A has half the range.
	rows, x := check.RandomFactor(rng, n), check.Zeros(n, n)
	for j, from := range rng.Perm(n) {
		exponent := int(c.scale) % units
		if c.has(gradedColumns) {
			exponent = rng.IntN(2*units) - units
		}
		// Some of the explained variables repeat another, and some have no variance.
		size := 1.0
		if from >= want && c.has(negativeRows) {
			from, size = rng.IntN(from+1), float64(rng.IntN(3)-1)
		}
		for i := range want {
			x[i][j] = math.Ldexp(size*rows[i][from], exponent)
		}
	}
	a, altered := x.Gram(), false
	i, j := int(c.bias)%n, rng.IntN(n)
	if c.has(beyondSingular) && i < j && a[i][i] > 0 && a[j][j] > 0 {
		altered = true
		a[i][j] = c.reach() * math.Sqrt(a[i][i]) * math.Sqrt(a[j][j])
	}
	tol := []float64{-1, -1, 0, 1e-3}[c.place%4]
	var largest float64
	for k := range n {
		largest = max(largest, a[k][k])
	}

	eachPath(c, a, func(func() *fixture.Factor[T]) {
		rank, _, err := fixture.CheckSemidefinite[T](t, c.layout(), a, tol)
		switch {
		case altered && (c.reach() > 1.01 || err != nil):
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
		case !altered:
			require.NoError(t, err)
			require.True(t, rank == want || tol == 0 && rank > want, "rank %d, not %d, on %s", rank, want, chol.Kernel())
		}

		// The change to one element is at most 3·largest, and so moves no eigenvalue further.
		shift, err := fixture.CheckShifted[T](t, c.layout(), a, 0, max(4*largest, 1))
		require.NoError(t, err)
		if !altered && largest > 0 {
			require.LessOrEqual(t, shift, 11*float64(n)*check.Eps[T]()*largest, "more than one tenfold step for rounding")
		}
	})
}

var refusedTarget = target{fuzzRefused[float32], fuzzRefused[float64]}

func FuzzRefused(f *testing.F) { refusedTarget.fuzz(f) }
