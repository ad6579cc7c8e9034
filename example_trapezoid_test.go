package chol_test

import (
	"errors"
	"fmt"

	"github.com/chol/chol"
)

func ExampleTrapezoid_RankK() {
	data := []float64{
		3, 1, 2,
		0, 2, 1,
		0, 0, 1,
	}
	first := chol.Trapezoid[float64]{N: 1, Cols: 3, Stride: 3, Data: data}
	trailing := chol.Factor[float64]{N: 2, Stride: 3, Data: data[4:]}
	alpha, rest := []float64{1}, make([]float64, 2)
	err := errors.Join(
		first.RankK(alpha, []float64{4, 3, 1}, 3, rest, 2),
		trailing.RankK(alpha, rest, 2),
	)
	fmt.Printf("%v %.3g\n", err, data)
	// Output: <nil> [5 3 2 0 2.24 0.447 0 0 1.67]
}

// The first rows of the factor of [X Y] solve least squares for every column of Y.
func ExampleTrapezoid_RankK_leastSquares() {
	t := chol.Trapezoid[float64]{N: 2, Cols: 4, Stride: 4, Data: make([]float64, 8)}
	fmt.Println(t.RankK([]float64{1, 1, 1}, []float64{
		1, 0, 1, 5,
		1, 1, 3, 4,
		1, 2, 5, 3,
	}, 4, nil, 0))
	r := chol.Factor[float64]{N: 2, Stride: 4, Data: t.Data}
	for response := 2; response < 4; response++ {
		beta := []float64{t.Data[response], t.Data[4+response]}
		err := r.Backward(beta)
		fmt.Printf("%v %.3g\n", err, beta)
	}
	// Output:
	// <nil>
	// <nil> [1 2]
	// <nil> [5 -1]
}
