package chol_test

import (
	"fmt"
	"log"

	"github.com/chol/chol"
)

func ExampleFactor_R() {
	// A lower factor stores L, but R reads it as R = Lᵀ all the same.
	f := chol.Factor[float64]{N: 2, Stride: 2, Lower: true, Data: []float64{
		2, 0,
		1, 3,
	}}
	fmt.Println(f.R(0, 0), f.R(0, 1))
	fmt.Println(f.R(1, 0), f.R(1, 1))
	// Output:
	// 2 1
	// 0 3
}

func ExampleFactor_SetDiagonal() {
	// A prior for two independent variables, with the variances 100 and 0.25.
	prior := chol.New[float64](2)
	if err := prior.SetDiagonal([]float64{100, 0.25}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(prior)
	// Output:
	// R (2×2)
	//   10    0
	//       0.5
}

func ExampleFactor_CopyFrom() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{
		3, 0,
		0, 1,
	}}

	// Try each change on a copy, which is allocated once.
	trial := chol.New[float64](2)
	for _, x := range [][]float64{{4, 0}, {0, 1}} {
		if err := trial.CopyFrom(&f); err != nil {
			log.Fatal(err)
		}
		if err := trial.Update(x); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v adds %.3f to log det A\n", x, trial.LogDet()-f.LogDet())
	}
	// Output:
	// [4 0] adds 1.022 to log det A
	// [0 1] adds 0.693 to log det A
}

func ExampleFactor_String() {
	f := chol.New[float64](3)
	err := f.Factorize([]float64{
		4, 2, -1,
		2, 10, 1,
		-1, 1, 2.5,
	}, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f)
	// Output:
	// R (3×3)
	//   2  1     -0.5
	//      3      0.5
	//         1.41421
}
