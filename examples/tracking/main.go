// Tracking follows thousands of targets in a plane, each with a square-root Kalman
// filter of its own. All the filters take each step together, as one batch. A target
// that is not seen has a weight of zero, and one whose sensor is faulty is refused
// without holding up the rest.
//
// Each filter estimates where its target started and its constant velocity, so the
// covariance needs no prediction step. A fading memory allows for slow changes of course.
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
	"github.com/chol/chol/batch"
)

const (
	targets = 5000
	n       = 4    // states: east and north at time 0, then their speeds
	fading  = 1.02 // the growth of the covariance in a step
	noise   = 2.0  // the sensors' standard deviation
)

type filters struct {
	states []float64
	roots  *batch.Factors[float64] // each covariance P is RᵀR

	gains, alpha []float64
	ok           []bool
}

// A reading is z = h·state + noise. It is NaN if the target was not seen.
type reading struct{ z, variance float64 }

// part returns target i's vector.
func part(vectors []float64, i int) []float64 { return vectors[i*n:][:n] }

func newFilters() (*filters, error) {
	f := &filters{
		states: make([]float64, targets*n), roots: batch.New[float64](targets, n), gains: make([]float64, targets*n),
		alpha: make([]float64, targets), ok: make([]bool, targets),
	}
	prior := []float64{1e6, 0, 0, 0, 0, 1e6, 0, 0, 0, 0, 100, 0, 0, 0, 0, 100}
	return f, f.roots.Factorize(slices.Repeat(prior, targets), nil)
}

// measure gives each filter a reading, and returns how many refused it. With k = P·h and
// s = hᵀ·P·h + variance, the covariance loses kkᵀ/s, and the state gains k·(z − h·state)/s.
func (f *filters) measure(h []float64, readings []reading) (refused int, err error) {
	for i := range targets {
		copy(part(f.gains, i), h)
	}
	if err := errors.Join(f.roots.MulR(f.gains, nil), f.roots.MulL(f.gains, nil)); err != nil {
		return 0, err
	}
	for i, r := range readings {
		if f.alpha[i] = -1 / (floats.Dot(h, part(f.gains, i)) + r.variance); math.IsNaN(r.z) {
			f.alpha[i] = 0
		}
	}
	if err := f.roots.RankOne(f.alpha, f.gains, f.ok); err != nil && !errors.Is(err, chol.ErrNotPositiveDefinite) {
		return 0, err
	}
	for i, r := range readings {
		if state := part(f.states, i); !f.ok[i] {
			refused++
		} else if f.alpha[i] != 0 {
			floats.AddScaled(state, f.alpha[i]*(floats.Dot(h, state)-r.z), part(f.gains, i))
		}
	}
	return refused, nil
}

// misses returns the mean squared distance of the estimates from the truth, in each
// filter's own standard deviations. That is near n, less what the fading adds to P.
func (f *filters) misses(truth []float64) (float64, error) {
	miss := floats.SubTo(make([]float64, targets*n), f.states, truth)
	err := f.roots.Forward(miss, nil)
	return floats.Dot(miss, miss) / targets, err
}

// sense sees nine targets in ten. One sensor in a thousand claims more than certainty.
func sense(rng *rand.Rand, h, truth []float64, readings []reading) {
	for i := range readings {
		readings[i] = reading{floats.Dot(h, part(truth, i)) + noise*rng.NormFloat64(), noise * noise}
		if chance := rng.Float64(); chance < 0.1 {
			readings[i].z = math.NaN()
		} else if chance < 0.101 {
			readings[i].variance = -1e-3
		}
	}
}

func main() {
	rng, truth, readings := rand.New(rand.NewPCG(1, 1)), make([]float64, targets*n), make([]reading, targets)
	for j := range truth {
		truth[j] = []float64{1000, 1000, 10, 10}[j%n] * rng.NormFloat64()
	}
	f, err := newFilters()
	if err != nil {
		log.Fatal(err)
	}
	growth, refusals := slices.Repeat([]float64{fading}, targets), 0
	for step := 1; step <= 50; step++ {
		if err := f.roots.Scale(growth, nil); err != nil {
			log.Fatal(err)
		}
		for _, h := range [][]float64{{1, 0, float64(step), 0}, {0, 1, 0, float64(step)}} {
			sense(rng, h, truth, readings)
			refused, err := f.measure(h, readings)
			if err != nil {
				log.Fatal(err)
			}
			refusals += refused
		}
		if step%10 == 0 {
			misses, err := f.misses(truth)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("step %d: state error %.3f, or %.2f standard deviations; %d readings refused\n",
				step, floats.Distance(f.states, truth, 2)/math.Sqrt(targets*n), math.Sqrt(misses/n), refusals)
		}
	}
}
