//go:build peers

package peers

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/bench/internal/work"
)

func TestFixedEigenSolvesAndFactorizes(t *testing.T) {
	for _, n := range []int{2, 9} {
		m := work.NewMany[float64](n, 3)
		solutions, factors, a := make([]float64, len(m.X)), make([]float64, len(m.Data)), m.Definite()
		FixedEigenSolve(m, solutions)(2)
		FixedEigenFactorize(m, factors)(2)
		x := slices.Clone(m.X)
		for i, f := range m.Factors() {
			require.NoError(t, f.Solve(x[i*n:][:n]))
			f.Data = a[i*n*n:]
			require.NoError(t, f.Factorize(f.Data, n))
		}
		require.InEpsilonSlice(t, x, solutions, 1e-10)
		require.InDeltaSlice(t, a, factors, 1e-13)
	}
}
