package lsq_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/chol/chol/lsq"
)

func ExampleRegression_Remove() {
	fit, beta := lsq.New(2), make([]float64, 2)
	for t, y := range []float64{1, 3, 50, 7} {
		if err := fit.Add([]float64{1, float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	err := errors.Join(fit.Remove([]float64{1, 2}, 50), fit.Coefficients(beta))
	fmt.Printf("%v %.4g\n", err, beta)
	// Output: <nil> [1 2]
}

func ExampleWindow() {
	window, beta := lsq.NewWindow(2, 3), make([]float64, 2)
	for t, y := range []float64{1e12, 3, 5, 7} {
		if err := window.Push([]float64{1, float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	err := window.Coefficients(beta)
	fmt.Printf("%v %.10g\n", err, beta)
	// Output: <nil> [1 2]
}
