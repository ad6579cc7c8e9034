// Downdate takes a rank-one term out of a factored matrix, and shows that a
// downdate which is refused leaves the factor alone.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/chol/chol"
)

const n = 200

func main() {
	fmt.Println("kernel:", chol.Kernel())

	// A is B + xxᵀ, so taking x out must give the factor of B.
	a, b, x := make([]float64, n*n), make([]float64, n*n), make([]float64, n)
	for i := range x {
		x[i] = math.Sin(float64(i))
	}
	for i := range n {
		for j := range n {
			b[i*n+j] = math.Pow(0.5, math.Abs(float64(i-j)))
			a[i*n+j] = b[i*n+j] + x[i]*x[j]
		}
	}
	f, want := chol.New[float64](n), chol.New[float64](n)
	if err := errors.Join(f.Factorize(a, n), want.Factorize(b, n), f.Downdate(x)); err != nil {
		log.Fatal(err)
	}
	var difference float64
	for i := range n {
		for j := i; j < n; j++ {
			difference = max(difference, math.Abs(f.R(i, j)-want.R(i, j)))
		}
	}
	fmt.Printf("downdate of order %d: within %.1e of a fresh factorization\n", n, difference)

	before := slices.Clone(f.Data)
	fmt.Println("the same downdate again:", f.Downdate(x))
	fmt.Println("factor unchanged:", slices.Equal(before, f.Data))
}
