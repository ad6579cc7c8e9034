package batch_test

import (
	"fmt"
	"log"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
)

// A refused factor stays as it was, while the others go ahead.
func Example() {
	b, ok := batch.New[float64](3, 2), make([]bool, 3)
	if err := b.Factorize([]float64{
		25, 0, 0, 4,
		1, 0, 0, 1,
		4, 0, 0, 169,
	}, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Downdate([]float64{3, 0, 2, 0, 0, 5}, ok))

	f := chol.New[float64](b.Order())
	for i := range b.Len() {
		if err := b.Get(i, f); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: diagonal %.3g, %.3g\n", ok[i], f.Data[0], f.Data[f.Stride+1])
	}
	// Output:
	// chol: matrix is not positive definite
	// true: diagonal 4, 2
	// false: diagonal 1, 1
	// true: diagonal 2, 12
}

// One call updates the first factor, leaves the second alone, and downdates the third.
func ExampleFactors_RankOne() {
	b, logDets := batch.New[float32](3, 1), make([]float64, 3)
	for i := range b.Len() {
		if err := b.Set(i, &chol.Factor[float32]{N: 1, Stride: 1, Data: []float32{1}}); err != nil {
			log.Fatal(err)
		}
	}
	if err := b.RankOne([]float32{1, 0, -0.5}, []float32{1, 1, 1}, nil); err != nil {
		log.Fatal(err)
	}
	if err := b.LogDet(logDets); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", logDets)
	// Output: [0.693 0.000 -0.693]
}

// The right-hand sides lie end to end, and the solutions take their places.
func ExampleFactors_Solve() {
	b := batch.New[float64](2, 2)
	if err := b.Factorize([]float64{4, 2, 2, 3, 2, 0, 0, 8}, nil); err != nil {
		log.Fatal(err)
	}
	x := []float64{8, 8, 6, 32}
	if err := b.Solve(x, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3g\n", x)
	// Output: [1 2 3 4]
}
