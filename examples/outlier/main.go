// Outlier finds the observation that a regression fits worst, and drops it.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/chol/chol/lsq"
)

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	fit := lsq.Options{Intercept: true}.New(1)
	x, y := make([][]float64, 40), make([]float64, 40)
	for i := range x {
		x[i], y[i] = []float64{float64(i)}, 3+0.5*float64(i)+0.1*rng.NormFloat64()
		if i == 31 {
			y[i] *= 10 // a slipped decimal point
		}
		check(fit.Add(x[i], y[i]))
	}
	fmt.Println("truth: y = 3 + 0.5·x1")
	report("all rows", fit)

	// Leaving each row out in turn costs O(p²) a row, not a new fit.
	worst, least := 0, math.Inf(1)
	for i := range x {
		check(fit.Remove(x[i], y[i]))
		rss, err := fit.RSS()
		check(errors.Join(err, fit.Add(x[i], y[i])))
		if rss < least {
			worst, least = i, rss
		}
	}
	check(fit.Remove(x[worst], y[worst]))
	report(fmt.Sprintf("without row %d", worst), fit)

	// A row can be too large to take out again.
	check(fit.Add(x[0], 1e15))
	fmt.Println("\nremoving y = 1e15:", fit.Remove(x[0], 1e15))
}

func report(label string, fit *lsq.Regression) {
	summary, err := fit.Summary()
	check(err)
	fmt.Printf("\n== %s\n%v\n", label, summary)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
