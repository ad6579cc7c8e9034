package chol_test

import (
	"fmt"

	"github.com/chol/chol"
)

func ExampleFactor_FactorizeShifted() {
	// Rounded to two digits, a correlation has come out above 1.
	a := []float64{
		1, 1.02,
		1.02, 1,
	}
	f := chol.New[float64](2)
	shift, err := f.FactorizeShifted(a, 2, 0.001, 1)
	fmt.Println(shift, err)
	// Output: 0.1 <nil>
}

func ExampleFactor_FactorizeSemidefinite() {
	// The covariance of (x, 2x, y).
	a := []float64{
		1, 2, 0,
		2, 4, 0,
		0, 0, 9,
	}
	f, perm := chol.New[float64](3), make([]int, 3)
	rank, err := f.FactorizeSemidefinite(a, 3, -1, perm)
	fmt.Println("kept", perm[:rank], "explained", perm[rank:], err)

	// The variables that were kept have a definite factor.
	f.N = rank
	b := []float64{1, 18}
	err = f.Solve(b)
	fmt.Println(b, err)
	// Output:
	// kept [0 2] explained [1] <nil>
	// [1 2] <nil>
}
