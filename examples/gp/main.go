// Gp runs an online Gaussian process on the last 40 points of a noisy sine. Each
// step appends one point and drops one in O(n²), where a refit would cost O(n³).
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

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

// predict gives (R⁻ᵀk)·(R⁻ᵀy) and √(1 − ‖R⁻ᵀk‖²), for the covariances k at t.
func (p *process) predict(t float64) (mean, deviation float64, err error) {
	k, y := p.covariances(t), slices.Clone(p.values)
	for _, b := range [][]float64{k, y} {
		if err := p.factor.Forward(b); err != nil {
			return 0, 0, err
		}
	}
	variance := 1.0
	for i := range k {
		mean, variance = mean+k[i]*y[i], variance-k[i]*k[i]
	}
	return mean, math.Sqrt(variance), nil
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	var p process
	for step := 1; step <= 200; step++ {
		t := 0.2 * float64(step)
		if step%25 == 0 {
			mean, deviation, err := p.predict(t)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("t = %2.0f  %d points  predicted %6.3f ± %.3f  truth %6.3f\n", t, p.factor.N, mean, deviation, math.Sin(t))
		}
		if err := p.observe(t, math.Sin(t)+noise*rng.NormFloat64()); err != nil {
			log.Fatal(err)
		}
	}
}
