// Gp runs an online Gaussian process on the last 40 points of a noisy sine. Each
// step appends one point and drops one in O(n²), where a refit would cost O(n³).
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
	capacity = 40
	noise    = 0.05
)

type process struct {
	times, values []float64
	factor        chol.Factor[float64] // of the points' covariance, noise included
}

func (p *process) covariances(t float64) []float64 {
	column := make([]float64, len(p.times), len(p.times)+1)
	for i, s := range p.times {
		column[i] = math.Exp(-(t - s) * (t - s) / 8)
	}
	return column
}

func (p *process) observe(t, value float64) error {
	if err := p.factor.Insert(p.factor.N, append(p.covariances(t), 1+noise*noise)); err != nil {
		return err
	}
	p.times, p.values = append(p.times, t), append(p.values, value)
	if p.factor.N <= capacity {
		return nil
	}
	p.times, p.values = p.times[1:], p.values[1:]
	return p.factor.Delete(0)
}

// predict gives (R⁻ᵀk)·(R⁻ᵀy) and √(1 − ‖R⁻ᵀk‖²) for the covariances k at each of the
// times, from one solve.
func (p *process) predict(times ...float64) (means, deviations []float64, err error) {
	n, rows := p.factor.N, slices.Clone(p.values)
	for _, t := range times {
		rows = append(rows, p.covariances(t)...)
	}
	if err := p.factor.ForwardK(1+len(times), rows, n); err != nil {
		return nil, nil, err
	}
	for k := range slices.Chunk(rows[n:], n) {
		means = append(means, floats.Dot(k, rows[:n]))
		deviations = append(deviations, math.Sqrt(1-floats.Dot(k, k)))
	}
	return means, deviations, nil
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	var p process
	for step := 1; step <= 200; step++ {
		t := 0.2 * float64(step)
		if step%25 == 0 {
			means, deviations, err := p.predict(t, t+1)
			if err != nil {
				log.Fatal(err)
			}
			// This is near 1 if the model's covariances suit the data.
			distance, err := p.factor.Mahalanobis(p.values)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("t = %2.0f  now %6.3f ± %.3f (truth %6.3f)  at t+1 %6.3f ± %.3f (truth %6.3f)  misfit %.2f\n",
				t, means[0], deviations[0], math.Sin(t), means[1], deviations[1], math.Sin(t+1), distance/math.Sqrt(float64(p.factor.N)))
		}
		if err := p.observe(t, math.Sin(t)+noise*rng.NormFloat64()); err != nil {
			log.Fatal(err)
		}
	}
}
