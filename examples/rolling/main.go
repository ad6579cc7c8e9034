// Rolling follows a slope that changes, with a regression on the last 50 points.
// A huge spike passes through, and for a while the regressor is stuck.
package main

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/chol/chol/lsq"
)

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	window, beta := lsq.NewWindow(2, 50), make([]float64, 2)
	for t := 1; t <= 600; t++ {
		slope, x := float64(1+(t-1)/300), rng.NormFloat64()
		if t > 400 && t <= 480 {
			x = 0.25
		}
		y := 5 + slope*x + 0.05*rng.NormFloat64()
		if t == 170 {
			y = 1e12
		}
		if err := window.Push([]float64{1, x}, y); err != nil {
			log.Fatal(err)
		}
		if t%60 != 0 {
			continue
		}
		switch err := window.Coefficients(beta); {
		case errors.Is(err, lsq.ErrRankDeficient):
			fmt.Printf("t = %3d  true slope %g  %v\n", t, slope, err)
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Printf("t = %3d  true slope %g  fitted %.4g\n", t, slope, beta[1])
		}
	}
}
