//go:build peers

package peers_test

import (
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func distance(a, b []complex128) (most float64) {
	for i := range a {
		most = max(most, cmplx.Abs(a[i]-b[i]))
	}
	return most
}

// The peers are column-major, so this is also the recipe of docs/complex.md.
func TestComplexPeersTakeTheConjugate(t *testing.T) {
	for lower, peer := range map[bool]func(*work.Complex[complex128], float64) work.Loop{false: peers.ComplexEigen, true: peers.ComplexQrupdate} {
		for _, sigma := range []float64{1, -1} {
			plain, conjugated, theirs := work.NewComplex[complex128](n, 1), work.NewComplex[complex128](n, 1), work.NewComplex[complex128](n, 1)
			for i, x := range theirs.X {
				plain.X[i], conjugated.X[i], theirs.X[i] = 4e5*x, cmplx.Conj(4e5*x), 4e5*x
			}
			peer(theirs, sigma)(2)
			plain.EachRankOne(lower, sigma)(2)
			conjugated.EachRankOne(lower, sigma)(2)
			require.Less(t, distance(theirs.Data, conjugated.Data), 1e-14)
			require.Greater(t, distance(theirs.Data, plain.Data), 1e-3)
		}
	}
}

func TestComplexLLT(t *testing.T) {
	p, theirs := work.NewComplex[complex128](n, 1), make([]complex128, n*n)
	peers.ComplexEigenLLT(p, theirs)(2)
	require.NoError(t, p.Factor(false).Factorize(p.Definite(), n))
	require.Less(t, distance(p.Data, theirs), 1e-14)
}

// qrupdate leaves phases on the diagonal, so the two factors are compared by their matrices.
func TestComplexVariables(t *testing.T) {
	ours, theirs := work.NewComplexVariables(n, false), work.NewComplexVariables(n, true)
	requireSame := func() {
		want, got := make([]complex128, n*n), make([]complex128, n*n)
		require.NoError(t, ours.Factor.Gram(want, n))
		require.NoError(t, theirs.Factor.Gram(got, n))
		require.Less(t, distance(want, got), 1e-12)
	}
	for _, i := range []int{0, n / 2, n - 1} {
		ours.DeleteAndInsert(i)(2)
		peers.ZchdexAndZchinx(theirs, i)(2)
		requireSame()
	}
	for _, move := range [][2]int{{0, n - 1}, {n - 2, 1}} {
		ours.Move(move[0], move[1])(2)
		peers.Zchshx(theirs, move[0], move[1])(2)
		requireSame()
	}
}
