//go:build peers

package peers_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

// A race is fair only if both sides do the same job, which these tests check.

const n = 9

// gram returns A for each of the factors that stand end to end in data.
func gram(data []float64, lower bool) []float64 {
	a := make([]float64, len(data))
	for at := range a {
		factor, i, j := data[at/(n*n)*n*n:], at/n%n, at%n
		for k := range min(i, j) + 1 {
			if lower {
				a[at] += factor[i*n+k] * factor[j*n+k]
			} else {
				a[at] += factor[k*n+i] * factor[k*n+j]
			}
		}
	}
	return a
}

// lengthen makes the vectors long enough for a change to show.
func lengthen(x []float64) {
	for i := range x {
		x[i] *= 1e5
	}
}

func TestRankOne(t *testing.T) {
	for method, sigma := range map[string]float64{"Update": 1, "Downdate": -1} {
		after := func(lower bool, loop func(*work.Problem[float64]) work.Loop) []float64 {
			p := work.NewProblem[float64](n, 1)
			lengthen(p.X)
			loop(p)(2)
			return gram(p.Data, lower)
		}
		want := after(false, func(p *work.Problem[float64]) work.Loop { return p.RankOne(p.Upper(), method) })
		require.InDeltaSlice(t, want, after(false, func(p *work.Problem[float64]) work.Loop { return peers.Eigen(p, 1, sigma) }), 1e-13)
		require.InDeltaSlice(t, want, after(true, func(p *work.Problem[float64]) work.Loop { return peers.Qrupdate(p, sigma) }), 1e-13)

		require.False(t, peers.HasFixedEigen(5))
		for _, n := range []int{2, 3, 4, 6, 8, 9, 12, 16} {
			ours, theirs := work.NewMany[float64](n, 3), work.NewMany[float64](n, 3)
			lengthen(ours.X)
			lengthen(theirs.X)
			ours.RankOne(method)(2)
			peers.FixedEigen(theirs, sigma)(2)
			require.InDeltaSlice(t, ours.Data, theirs.Data, 1e-13)
		}
	}
}

func TestVariables(t *testing.T) {
	p := work.NewProblem[float64](n, 1)
	ours, theirs := p.Copies(false, 2), p.Copies(true, 2)
	for _, i := range []int{0, n / 2, n - 1} {
		ours.DeleteAndInsert(i)(2)
		peers.DchdexAndDchinx(theirs, i)(2)
		require.InDeltaSlice(t, slices.Repeat(p.Definite(), 2), gram(ours.Data, false), 1e-12)
		require.InDeltaSlice(t, slices.Repeat(p.Definite(), 2), gram(theirs.Data, true), 1e-12)
	}
	for _, move := range [][2]int{{0, n - 1}, {n - 1, 0}} {
		ours.Move(move[0], move[1])(2)
		peers.Dchshx(theirs, move[0], move[1])(2)
		require.InDeltaSlice(t, gram(ours.Data, false), gram(theirs.Data, true), 1e-12)
	}
}

func TestOpenBLAS(t *testing.T) {
	p, out := work.NewProblem[float64](n, n), make([]float64, n*n)
	for _, f := range []*chol.Factor[float64]{p.Upper(), p.Lower()} {
		peers.Dpotrf(p, f.Lower, out)(2)
		require.InDeltaSlice(t, p.Definite(), gram(out, f.Lower), 1e-13)

		for method, solve := range map[string]func([]float64) error{"Forward": f.Forward, "Backward": f.Backward} {
			want := slices.Clone(p.X)
			for b := range slices.Chunk(want, n) {
				require.NoError(t, solve(b))
			}
			peers.Dtrsm(p, f.Lower, method, out)(2)
			require.InDeltaSlice(t, want, out, 1e-19)
		}

		// This row of the inverse lies wholly in the triangle.
		row, want := 0, make([]float64, n)
		if f.Lower {
			row = n - 1
		}
		want[row] = 1
		require.NoError(t, f.Solve(want))
		peers.Dpotri(p, f.Lower, out)(2)
		require.InDeltaSlice(t, want, out[row*n:][:n], 1e-13)
	}
}
