package chol_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/chol/chol"
)

func ExampleFactor_Downdate() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{
		5, 1,
		0, 2,
	}}
	fmt.Println(f.Downdate([]float64{3, 1}))
	fmt.Printf("%.3g\n", f.Data)

	err := f.Downdate([]float64{0, 9})
	fmt.Println(errors.Is(err, chol.ErrNotPositiveDefinite))
	fmt.Printf("%.3g\n", f.Data)
	// Output:
	// <nil>
	// [4 0.5 0 1.94]
	// true
	// [4 0.5 0 1.94]
}

func ExampleFactor_RankK() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{1, 0, 0, 1}}
	// The first vector alone could not be removed, but the sum is positive definite.
	err := f.RankK([]float64{-1, 1}, []float64{
		2, 0,
		2, 0.25,
	}, 2)
	fmt.Printf("%v %.3g\n", err, f.Data)
	// Output: <nil> [1 0.5 0 0.901]
}

func ExampleFactor_Solve() {
	f, b := chol.New[float64](2), []float64{8, 12}
	if err := f.Factorize([]float64{4, 2, 2, 5}, 2); err != nil {
		log.Fatal(err)
	}
	err := f.Solve(b)
	fmt.Printf("%v %.3g\n", err, b)
	// Output: <nil> [1 2]
}

func ExampleFactor_Insert() {
	var f chol.Factor[float64]
	for _, column := range [][]float64{{4}, {2, 5}} {
		if err := f.Insert(f.N, column); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(f.N, f.Data[0], f.Data[1], f.Data[f.Stride+1])
	// Output: 2 2 1 2
}

func ExampleLDL() {
	f := chol.LDL[float64]{N: 2, Stride: 2, Data: make([]float64, 4)}
	for _, x := range [][]float64{{2, 1}, {0, 3}} {
		if err := f.RankOne(1, x); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(f.Data)
	// Output: [4 0.5 0 9]
}
