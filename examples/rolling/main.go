// Rolling follows a slope that changes, with a regression on the last 50 points.
// A huge spike passes through, some readings are missing, and for a while the
// regressor is stuck. Half-way, the window is saved and loaded as in a restart.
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
	window, beta := lsq.Options{Intercept: true}.NewWindow(1, 50), make([]float64, 2)
	for t := 1; t <= 600; t++ {
		slope, x := float64(1+(t-1)/300), rng.NormFloat64()
		if t > 400 && t <= 480 {
			x = 0.25
		}
		y, weight := 5+slope*x+0.05*rng.NormFloat64(), 1.0
		if t == 170 {
			y = 1e12
		}
		if t%13 == 0 {
			y, weight = math.NaN(), 0
		}
		check(window.PushWeighted([]float64{x}, y, weight))
		if t == 310 {
			saved, err := window.MarshalBinary()
			window = new(lsq.Window)
			check(errors.Join(err, window.UnmarshalBinary(saved)))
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
	y, stdErr, err := window.Predict([]float64{2})
	check(err)
	fmt.Printf("at x = 2, true y 9  predicted %.3f ± %.3f\n", y, stdErr)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
