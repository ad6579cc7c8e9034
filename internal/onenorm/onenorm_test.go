package onenorm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

// productWith counts its calls in products.
func productWith(b mat.Matrix, x []float64, products *int) Product {
	return func() float64 {
		*products++
		mat.NewVecDense(len(x), x).MulVec(b, mat.NewVecDense(len(x), slices.Clone(x)))
		return 1
	}
}

func TestAsLAPACKMatchesDlacn2(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		n := 1 + trial%23
		b := mat.NewSymDense(n, nil)
		for i := range n {
			for j := i; j < n; j++ {
				if i == j || rng.IntN(1+trial%5) == 0 {
					b.SetSym(i, j, rng.NormFloat64()+float64(trial%3))
				}
			}
		}
		var (
			want                  float64
			request, theirs, ours int
			progress              [3]int
		)
		x, scratch, signs := make([]float64, n), make([]float64, n), make([]int, n)
		for {
			want, request = gonum.Implementation{}.Dlacn2(n, scratch, x, signs, want, request, &progress)
			if request == 0 {
				break
			}
			productWith(b, x, &theirs)()
		}
		root := AsLAPACK(x, scratch, productWith(b, x, &ours))
		require.InEpsilon(t, want, root*root, 1e-14, "trial %d", trial)
		require.LessOrEqual(t, ours, theirs, "trial %d", trial)
	}
}

func TestFailedProductGivesInfinity(t *testing.T) {
	b, x, signs := mat.NewSymDense(2, []float64{1, -2, -2, 7}), make([]float64, 2), make([]float64, 2)
	var all int
	require.InEpsilon(t, 3, AsLAPACK(x, signs, productWith(b, x, &all)), 1e-15)
	for failing := 1; failing <= all; failing++ {
		var products int
		got := AsLAPACK(x, signs, func() float64 {
			productWith(b, x, &products)()
			if products == failing {
				return math.NaN()
			}
			return 1
		})
		require.Equal(t, math.Inf(1), got)
	}
}
