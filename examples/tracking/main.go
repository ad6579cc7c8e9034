// Tracking follows thousands of targets in a plane, each with a square-root Kalman
// filter of its own. All the filters take each step together, as one batch. Some targets
// go unseen, and a faulty reading is refused without holding up the others.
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
	n       = 4   // states: east, north, and the speeds in those directions
	noise   = 2.0 // the sensors' standard deviation
)

var (
	// The motion in one step is x → F·x, plus each jolt times a standard normal number.
	transition = []float64{
		1, 0, 1, 0,
		0, 1, 0, 1,
		0, 0, 1, 0,
		0, 0, 0, 1,
	}
	jolts = [][]float64{{0.05, 0, 0.1, 0}, {0, 0.05, 0, 0.1}}

	// A reading is h·x plus noise, for one of these h.
	sensors = [][]float64{{1, 0, 0, 0}, {0, 1, 0, 0}}

	prior = []float64{1e6, 1e6, 100, 100} // the variances of the first state
)

// vectors holds a vector for each target, end to end, which is how a batch takes them.
type vectors []float64

func newVectors() vectors { return make(vectors, targets*n) }

func (v vectors) of(target int) []float64 { return v[target*n:][:n] }

// advance multiplies each vector by F.
func (v vectors) advance() {
	for x := range slices.Chunk(v, n) {
		old := [n]float64(x)
		for i := range x {
			x[i] = floats.Dot(transition[i*n:][:n], old[:])
		}
	}
}

type filters struct {
	states  vectors
	factors *batch.Factors[float64] // of the covariances
}

func newFilters() *filters {
	f, first := &filters{newVectors(), batch.New[float64](targets, n)}, chol.New[float64](n)
	check(first.SetDiagonal(prior))
	for i := range targets {
		check(f.factors.Set(i, first))
	}
	return f
}

// predict is the time update. Each P becomes F·P·Fᵀ, and then gains jolt·joltᵀ for each jolt.
func (f *filters) predict() {
	f.states.advance()
	check(f.factors.Transform(transition, nil))
	for _, jolt := range jolts {
		check(f.factors.Update(slices.Repeat(jolt, targets), nil))
	}
}

// measure gives each filter its reading of h·x, which is NaN if the target was not seen.
// It returns how many readings were refused.
func (f *filters) measure(h, readings, variances []float64) (refused int) {
	hs, gains, ok := newVectors(), newVectors(), make([]bool, targets)
	for i, reading := range readings {
		if !math.IsNaN(reading) {
			copy(hs.of(i), h) // The others keep h = 0, which leaves their factors alone.
		}
	}
	if err := f.factors.Observe(hs, variances, gains, nil, ok); !errors.Is(err, chol.ErrNotPositiveDefinite) {
		check(err)
	}
	for i, reading := range readings {
		switch {
		case !ok[i]:
			refused++
		case !math.IsNaN(reading):
			floats.AddScaled(f.states.of(i), reading-floats.Dot(h, f.states.of(i)), gains.of(i))
		}
	}
	return refused
}

// score returns the root mean square of the states' errors, as they are and in each filter's
// own standard deviations. The second is near 1 if the covariances are right.
func (f *filters) score(truth vectors) (plain, standardized float64) {
	misses, distances := floats.SubTo(newVectors(), f.states, truth), make([]float64, targets)
	check(f.factors.Mahalanobis(misses, distances, nil))
	return floats.Norm(misses, 2) / math.Sqrt(targets*n), floats.Norm(distances, 2) / math.Sqrt(targets*n)
}

// sense sees nine targets in ten. One reading in a thousand has a negative variance.
func sense(rng *rand.Rand, h []float64, truth vectors) (readings, variances []float64) {
	readings, variances = make([]float64, targets), slices.Repeat([]float64{noise * noise}, targets)
	for i := range readings {
		readings[i] = floats.Dot(h, truth.of(i)) + noise*rng.NormFloat64()
		switch chance := rng.Float64(); {
		case chance < 0.1:
			readings[i] = math.NaN()
		case chance < 0.101:
			variances[i] = -1
		}
	}
	return readings, variances
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	f, truth, refused := newFilters(), newVectors(), 0
	for j := range truth {
		truth[j] = math.Sqrt(prior[j%n]) * rng.NormFloat64()
	}
	for step := 1; step <= 50; step++ {
		truth.advance()
		for i := range targets {
			for _, jolt := range jolts {
				floats.AddScaled(truth.of(i), rng.NormFloat64(), jolt)
			}
		}
		f.predict()
		for _, h := range sensors {
			readings, variances := sense(rng, h, truth)
			refused += f.measure(h, readings, variances)
		}
		if step%10 == 0 {
			plain, standardized := f.score(truth)
			fmt.Printf("step %d: state error %.3f, or %.2f standard deviations; %d readings refused\n", step, plain, standardized, refused)
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
