// Metropolis samples a narrow, correlated distribution with Vihola's robust adaptive
// Metropolis algorithm, which learns the shape of its proposals as it goes.
//
// A proposal is a step Lz, for a standard normal z. The proposals' covariance then grows
// along that step if it was likely to be accepted, and shrinks along it if not.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/chol/chol"
)

const (
	n           = 4
	correlation = 0.99  // of each variable with the next. Each has a variance of 1.
	goal        = 0.234 // the rate of acceptance to aim for
	stage       = 20_000
)

func logDensity(x []float64) float64 {
	sum := x[0] * x[0]
	for i := 1; i < n; i++ {
		surprise := x[i] - correlation*x[i-1]
		sum += surprise * surprise / (1 - correlation*correlation)
	}
	return -sum / 2
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	proposals := chol.New[float64](n)
	check(proposals.SetDiagonal(slices.Repeat([]float64{1}, n)))

	x, z, next := make([]float64, n), make([]float64, n), make([]float64, n)
	var accepted, squares float64
	for step := 1; step <= 5*stage; step++ {
		for i := range z {
			z[i] = rng.NormFloat64()
		}
		copy(next, z)
		check(proposals.MulL(next))
		floats.Add(next, x)
		chance := min(1, math.Exp(logDensity(next)-logDensity(x)))
		if rng.Float64() < chance {
			copy(x, next)
			accepted++
		}

		// 1 + alpha·zᵀz is at least 1 − goal, so this is never refused.
		rate := min(1, n*math.Pow(float64(step), -2.0/3))
		alpha := rate * (chance - goal) / floats.Dot(z, z)
		check(proposals.RankOneWhitened(alpha, z))

		squares += floats.Dot(x, x) / n
		if step%stage == 0 {
			// The first column of R is (R₀₀, 0, …), and the second is (R₀₁, R₁₁, 0, …).
			learned := proposals.R(0, 1) / math.Hypot(proposals.R(0, 1), proposals.R(1, 1))
			fmt.Printf("step %6d: accepted %.3f, variance %.2f (truth 1), proposals' correlation %.3f (truth %g)\n",
				step, accepted/stage, squares/stage, learned, correlation)
			accepted, squares = 0, 0
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
