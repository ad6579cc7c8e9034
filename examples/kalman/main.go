// Kalman tracks a position and a velocity with a square-root Kalman filter, which keeps
// the factor of its covariance and never the covariance itself. It ignores a wild
// measurement, and recovers when a downdate is refused.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/chol/chol"
)

const (
	n    = 2 // states, both of which are measured
	gate = 4 // standard deviations
)

var (
	transition = []float64{1, 1, 0, 1} // F, by rows
	jolt       = []float64{0.05, 0.1}  // the process noise is Q = jolt·joltᵀ

	errOutlier = errors.New("the measurement is outside the gate")
)

type filter struct {
	state []float64
	root  *chol.Factor[float64] // the covariance P is RᵀR
}

// advance returns F·x.
func advance(x []float64) []float64 {
	return []float64{floats.Dot(transition[:n], x), floats.Dot(transition[n:], x)}
}

// predict sets P to F·P·Fᵀ + Q, which is the sum of xxᵀ over the jolt and F times each row of R.
func (f *filter) predict() error {
	first, second := []float64{1, 0}, []float64{0, 1}
	if err := errors.Join(f.root.MulL(first), f.root.MulL(second)); err != nil {
		return err
	}
	root := chol.New[float64](n)
	if err := root.RankK([]float64{1, 1, 1}, slices.Concat(advance(first), advance(second), jolt), n); err != nil {
		return err
	}
	f.state, f.root = advance(f.state), root
	return nil
}

// measure takes z = state + noise. With P + variance·I = CᵀC and W = C⁻ᵀP, the covariance
// loses WᵀW, and the state gains Wᵀ·C⁻ᵀ(z − state). An error leaves the filter as it was.
func (f *filter) measure(z []float64, variance float64) error {
	c, innovation := f.root.Clone(), floats.SubTo(make([]float64, n), z, f.state)
	if err := c.RankK([]float64{variance, variance}, []float64{1, 0, 0, 1}, n); err != nil {
		return err
	}
	distance, err := c.Mahalanobis(innovation)
	if err != nil {
		return err
	}
	if distance > gate {
		return errOutlier
	}

	// P is symmetric, so solving with its rows leaves the columns of W.
	w := make([]float64, n*n)
	if err := errors.Join(f.root.Gram(w, n), c.ForwardK(n, w, n), c.Forward(innovation)); err != nil {
		return err
	}
	if err := f.root.RankK([]float64{-1, -1}, []float64{w[0], w[2], w[1], w[3]}, n); err != nil {
		return err
	}
	floats.Add(f.state, []float64{floats.Dot(w[:n], innovation), floats.Dot(w[n:], innovation)})
	return nil
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	f, truth := filter{make([]float64, n), chol.New[float64](n)}, []float64{0, 1}
	if err := f.root.Factorize([]float64{100, 0, 0, 100}, n); err != nil {
		log.Fatal(err)
	}
	for step := 1; step <= 8; step++ {
		truth = advance(truth)
		if err := f.predict(); err != nil {
			log.Fatal(err)
		}
		noise, variance := 0.5, 0.25
		switch step {
		case 3:
			noise = 50 // A glitch.
		case 6:
			noise, variance = 0, -1e-9 // A faulty sensor model claims more than certainty.
		}
		z := []float64{truth[0] + noise*rng.NormFloat64(), truth[1] + noise*rng.NormFloat64()}
		err := f.measure(z, variance)
		if errors.Is(err, chol.ErrNotPositiveDefinite) {
			fmt.Printf("step %d: %v, so trying again with a floor on the variance\n", step, err)
			err = f.measure(z, 1e-4)
		}
		if errors.Is(err, errOutlier) {
			fmt.Printf("step %d: %v, so keeping the prediction\n", step, err)
			err = nil
		}
		var covariance [n * n]float64
		if err := errors.Join(err, f.root.Gram(covariance[:], n)); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("step %d: position %.3f ± %.3f, truth %g\n", step, f.state[0], math.Sqrt(covariance[0]), truth[0])
	}
}
