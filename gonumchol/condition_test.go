package gonumchol_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/gonumchol"
)

// conditionsAtScale takes the identity to a size by one of three routes and changes it.
// It returns what each solve reports, 0 for nil, and then what Cond does.
func conditionsAtScale[C any, P cholesky[C]](size float64, route, change string) (reports []float64, number float64) {
	c, root := P(new(C)), math.Sqrt(size)
	switch route {
	case "Factorize":
		c.Factorize(mat.NewDiagDense(2, []float64{size, size}))
	case "SetFromU":
		c.SetFromU(mat.NewTriDense(2, mat.Upper, []float64{root, 0, 0, root}))
	default:
		c.Factorize(mat.NewDiagDense(2, []float64{1, 1}))
		c.Scale(size, c)
	}
	switch change {
	case "update":
		c.SymRankOne(c, 1, mat.NewVecDense(2, []float64{root / 4, 0}))
	case "downdate":
		c.SymRankOne(c, -1, mat.NewVecDense(2, []float64{root / 2, root / 2}))
	case "extend":
		c.ExtendVecSym(c, mat.NewVecDense(3, []float64{size / 2, 0, size}))
	case "scale back":
		c.Scale(min(1/size, 1e308), c)
	}
	b := mat.NewVecDense(c.SymmetricDim(), nil)
	for _, err := range []error{
		c.SolveVecTo(new(mat.VecDense), b), c.SolveTo(new(mat.Dense), b),
		c.SolveCholTo(new(mat.Dense), c), c.InverseTo(new(mat.SymDense)),
	} {
		var condition mat.Condition
		errors.As(err, &condition)
		reports = append(reports, float64(condition))
	}
	return reports, c.Cond()
}

func TestCondAgreesWithSolvesAtEveryScale(t *testing.T) {
	sizes := []float64{1e-315, 1e-309, 1e-308, 2e-308, 4e-308, 1e-307, 1e-300, 1e-200, 1e-150, 1, 1e150, 1e300, 1e307, 1e308, 1.6e308}
	for _, size := range sizes {
		for _, route := range []string{"Factorize", "SetFromU", "Scale"} {
			for _, change := range []string{"none", "update", "downdate", "extend", "scale back"} {
				where := fmt.Sprint(size, " ", route, " ", change)
				_, want := conditionsAtScale[mat.Cholesky](size, route, change)
				reports, got := conditionsAtScale[gonumchol.Cholesky](size, route, change)
				require.InDelta(t, 1/want, 1/got, 1e-6/want, where)
				if got <= mat.ConditionTolerance {
					got = 0
				}
				require.Equal(t, []float64{got, got, got, got}, reports, where)
			}
		}
	}
}
