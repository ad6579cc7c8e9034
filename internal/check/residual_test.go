package check

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

// exactResidual is Change.Residual with each element of change − UᵀU in exact arithmetic.
func exactResidual(c Change, u Dense) float64 {
	exact := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(512) }
	sizes := c.columnSizes()
	var squares float64
	for i := range u {
		for j := range u {
			sum := exact(0)
			add := func(weight float64, row []float64) {
				term := exact(weight)
				sum.Add(sum, term.Mul(term, exact(row[i])).Mul(term, exact(row[j])))
			}
			for k := range u {
				add(1, c.R[k])
				add(-1, u[k])
			}
			for k, x := range c.X {
				add(c.Alpha[k], x)
			}
			e, _ := sum.Quo(sum, exact(sizes[i])).Quo(sum, exact(sizes[j])).Float64()
			squares += e * e
		}
	}
	return math.Sqrt(squares) / float64(len(u))
}

// Every test of accuracy rests on Residual, which must measure errors well below ε.
func TestResidualIsExactEnough(t *testing.T) {
	for _, n := range []int{1, 2, 9} {
		for _, scales := range [][]float64{{1}, {1e290, 1e-290, 3}, {1e-200, 1e150}} {
			for _, alpha := range []float64{0.3, 7e20, 1e-21} {
				rng := Rand(uint64(n))
				scale := func(_, j int, v float64) float64 { return v * scales[j%len(scales)] }
				r, x := RandomFactor(rng, n).Map(scale), Normal(rng, 1, n).Map(scale)
				change, u := RankOne(r, alpha, x.Scaled(1 / math.Sqrt(alpha))[0]), Update(r, x[0])
				require.InDelta(t, exactResidual(change, u), change.Residual(u), 1e-4*Eps[float64]())

				u[0][n-1] *= 1 + 1e-9
				require.InEpsilon(t, exactResidual(change, u), change.Residual(u), 1e-6)
				u[0][n-1] = math.NaN()
				require.True(t, math.IsNaN(change.Residual(u)))
			}
		}
	}
}
