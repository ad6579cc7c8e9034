package chol_test

import (
	"fmt"
	"log"

	"github.com/chol/chol"
)

func ExampleFactor_SolveK() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{2, 1, 0, 2}}
	b := []float64{
		8, 12,
		4, 2,
		2, 1,
	}
	err := f.SolveK(3, b, 2)
	fmt.Println(err, b)
	// Output: <nil> [1 2 1 0 0.5 0]
}

func ExampleFactor_MulL() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{2, 1, 0, 2}}
	// Standard normal draws become a sample of covariance A, and Forward whitens it again.
	x := []float64{0.5, -1}
	err := f.MulL(x)
	fmt.Println(err, x)
	err = f.Forward(x)
	fmt.Println(err, x)
	// Output:
	// <nil> [1 -1.5]
	// <nil> [0.5 -1]
}

func ExampleFactor_Gram() {
	f, a := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{2, 1, 0, 2}}, make([]float64, 4)
	err := f.Gram(a, 2)
	fmt.Println(err, a)
	// Output: <nil> [4 2 2 5]
}

func ExampleFactor_Inverse() {
	// A matrix is inverted in place by way of its factor.
	a := []float64{4, 2, 2, 5}
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: a}
	if err := f.Factorize(a, 2); err != nil {
		log.Fatal(err)
	}
	err := f.Inverse(a, 2)
	fmt.Println(err, a)
	// Output: <nil> [0.3125 -0.125 -0.125 0.25]
}

func ExampleFactor_Mahalanobis() {
	f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{2, 1, 0, 2}}
	for _, x := range [][]float64{{1, 0.5}, {6, 11}} {
		distance, err := f.Mahalanobis(x)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(distance, f.Clone().Downdate(x))
	}
	// Output:
	// 0.5 <nil>
	// 5 chol: matrix is not positive definite
}

func ExampleFactor_Cond() {
	for _, pivot := range []float64{1, 1e-4, 0} {
		f := chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{1, 1, 0, pivot}}
		cond, err := f.Cond()
		fmt.Printf("%.2g %v\n", cond, err)
	}
	// Output:
	// 9 <nil>
	// 4e+08 <nil>
	// +Inf <nil>
}
