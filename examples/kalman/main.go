// Kalman tracks a target in a plane with a square-root Kalman filter, which keeps the
// factor of its covariance and never the covariance itself. It starts knowing almost
// nothing, and ignores a wild reading.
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
	n     = 4   // states: east, north, and the speeds in those directions
	noise = 0.5 // the sensor's standard deviation
	gate  = 4   // a reading is ignored if it is more standard deviations than this from its prediction
)

var (
	// The motion in one step is x → F·x, plus each jolt times a standard normal number.
	transition = []float64{
		1, 0, 1, 0,
		0, 1, 0, 1,
		0, 0, 1, 0,
		0, 0, 0, 1,
	}
	jolts = []float64{
		0.05, 0, 0.1, 0,
		0, 0.05, 0, 0.1,
	}

	// A reading is h·x plus noise, for one of these h.
	east, north = []float64{1, 0, 0, 0}, []float64{0, 1, 0, 0}

	errOutlier = errors.New("the reading is outside the gate")
)

type filter struct {
	state  []float64
	factor *chol.Factor[float64] // of the covariance P
}

// advance returns F·x.
func advance(x []float64) (next []float64) {
	for row := range slices.Chunk(transition, n) {
		next = append(next, floats.Dot(row, x))
	}
	return next
}

// predict is the time update. P becomes F·P·Fᵀ, and then gains jolt·joltᵀ for each jolt.
func (f *filter) predict() error {
	f.state = advance(f.state)
	if err := f.factor.Transform(transition, n); err != nil {
		return err
	}
	return f.factor.RankK([]float64{1, 1}, jolts, n)
}

// expect returns the mean of h·x, and its standard deviation √(hᵀPh) = ‖Rh‖.
func (f *filter) expect(h []float64) (mean, deviation float64, err error) {
	rh := slices.Clone(h)
	err = f.factor.MulR(rh)
	return floats.Dot(h, f.state), floats.Norm(rh, 2), err
}

// measure is the measurement update. An error leaves the filter as it was.
func (f *filter) measure(h []float64, reading float64) error {
	mean, deviation, err := f.expect(h)
	if err != nil {
		return err
	}
	if math.Abs(reading-mean) > gate*math.Hypot(deviation, noise) {
		return errOutlier
	}
	gain := make([]float64, n)
	if _, err := f.factor.Observe(h, noise*noise, gain); err != nil {
		return err
	}
	floats.AddScaled(f.state, reading-mean, gain)
	return nil
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	truth := []float64{300, -200, 1, 2}
	f := filter{make([]float64, n), chol.New[float64](n)}
	check(f.factor.SetDiagonal([]float64{1e16, 1e16, 1e4, 1e4}))

	for step := 1; step <= 8; step++ {
		truth = advance(truth)
		for jolt := range slices.Chunk(jolts, n) {
			floats.AddScaled(truth, rng.NormFloat64(), jolt)
		}
		check(f.predict())
		for axis, h := range [][]float64{east, north} {
			reading := floats.Dot(h, truth) + noise*rng.NormFloat64()
			if step == 5 && axis == 0 {
				reading += 50 // a glitch
			}
			if err := f.measure(h, reading); err != nil {
				fmt.Printf("step %d: %v, so the prediction stands\n", step, err)
			}
		}
		mean, deviation, err := f.expect(east)
		check(err)
		fmt.Printf("step %d: east %.2f ± %.2f, truth %.2f\n", step, mean, deviation, truth[0])
	}
	fmt.Printf("\nThe factor of the covariance:\n%v\n", f.factor)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
