// Kalman tracks a position and a velocity with a square-root Kalman filter. Its
// measurement step is one RankK downdate of the covariance's factor, and it
// recovers when that is refused.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/chol/chol"
)

const n = 2 // states, both of which are measured

type filter struct {
	state [n]float64
	root  *chol.Factor[float64] // the covariance P is RᵀR
}

func (f *filter) r(i, j int) float64 { return f.root.Data[i*f.root.Stride+j] }

func (f *filter) covariance(i, j int) (sum float64) {
	for k := range min(i, j) + 1 {
		sum += f.r(k, i) * f.r(k, j)
	}
	return sum
}

// predict sets P to F·P·Fᵀ + Q, as the factor of the rows of R·Fᵀ and of √Q.
func (f *filter) predict() error {
	f.state[0] += f.state[1]
	rows := []float64{f.r(0, 0) + f.r(0, 1), f.r(0, 1), f.r(1, 1), f.r(1, 1), 0.05, 0.1}
	return errors.Join(f.root.Scale(0), f.root.RankK([]float64{1, 1, 1}, rows, n))
}

// measure takes z = state + noise. With P + variance·I = CᵀC, the covariance
// loses WᵀW for W = C⁻ᵀP, and the state gains Wᵀ·C⁻ᵀ(z − state).
func (f *filter) measure(z [n]float64, variance float64) error {
	var innovation, w [n * n]float64
	for i := range n {
		for j := range n {
			innovation[i*n+j] = f.covariance(i, j)
		}
		innovation[i*n+i] += variance
		z[i] -= f.state[i]
	}
	c := chol.Factor[float64]{N: n, Stride: n, Data: innovation[:]}
	err := errors.Join(c.Factorize(c.Data, n), c.Forward(z[:]))
	for j := range n {
		column := [n]float64{f.covariance(0, j), f.covariance(1, j)}
		err = errors.Join(err, c.Forward(column[:]))
		w[j], w[n+j] = column[0], column[1]
	}
	if err != nil {
		return err
	}
	if err := f.root.RankK([]float64{-1, -1}, w[:], n); err != nil {
		return err // Neither row of W was applied, so the filter is as it was.
	}
	for j := range n {
		f.state[j] += w[j]*z[0] + w[n+j]*z[1]
	}
	return nil
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	f, truth := filter{root: chol.New[float64](n)}, [n]float64{0, 1}
	if err := f.root.Factorize([]float64{100, 0, 0, 100}, n); err != nil {
		log.Fatal(err)
	}
	for step := 1; step <= 8; step++ {
		truth[0] += truth[1]
		if err := f.predict(); err != nil {
			log.Fatal(err)
		}
		noise, variance := 0.5, 0.25
		if step == 5 {
			noise, variance = 0, -1e-9 // A faulty sensor model claims more than certainty.
		}
		z := [n]float64{truth[0] + noise*rng.NormFloat64(), truth[1] + noise*rng.NormFloat64()}
		err := f.measure(z, variance)
		if errors.Is(err, chol.ErrNotPositiveDefinite) {
			fmt.Printf("step %d: %v, so trying again with a floor on the variance\n", step, err)
			err = f.measure(z, 1e-4)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("step %d: position %.3f ± %.3f, truth %g\n", step, f.state[0], math.Sqrt(f.covariance(0, 0)), truth[0])
	}
}
