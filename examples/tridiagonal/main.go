// Tridiagonal updates the factor of a block-tridiagonal matrix, such as a smoother
// or a Riccati recursion has, in time that grows only with its number of stages.
// It checks each change against a dense factor.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/chol/chol"
)

const (
	stages = 50
	size   = 6 // variables in a stage
	order  = stages * size
)

// A chain is a block-bidiagonal R. Each stage's rows reach into the next stage alone.
type chain []chol.Trapezoid[float64]

func newChain() chain {
	c := make(chain, stages)
	for i := range c {
		cols := min(2*size, order-i*size)
		c[i] = chol.Trapezoid[float64]{N: size, Cols: cols, Stride: cols, Data: make([]float64, size*cols)}
	}
	return c
}

// rankK applies vectors of 2·size elements, which tie the given stage to the next, and
// overwrites them. Each stage is all or nothing, but the chain as a whole is not.
func (c chain) rankK(first int, alpha, x []float64) error {
	for i := first; i < stages; i++ {
		// What is left moves to the front, and has nothing yet in the stage after next.
		if err := c[i].RankK(alpha, x, 2*size, x, 2*size); err != nil {
			return fmt.Errorf("stage %d: %w", i, err)
		}
		for v := range alpha {
			clear(x[v*2*size+size:][:size])
		}
	}
	return nil
}

// distance is the largest difference from the elements of a dense factor.
func (c chain) distance(dense *chol.Factor[float64]) (most float64) {
	for i := range order {
		t, start := &c[i/size], i/size*size
		for j := i; j < start+t.Cols; j++ {
			most = max(most, math.Abs(t.Data[(i-start)*t.Stride+j-start]-dense.R(i, j)))
		}
	}
	return most
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	banded, dense := newChain(), chol.New[float64](order)
	change := func(stage int, alpha, x []float64) {
		whole := make([]float64, len(alpha)*order)
		for v := range alpha {
			copy(whole[v*order+stage*size:][:2*size], x[v*2*size:])
		}
		carried := append([]float64(nil), x[:len(alpha)*2*size]...)
		if err := errors.Join(banded.rankK(stage, alpha, carried), dense.RankK(alpha, whole, order)); err != nil {
			log.Fatal(err)
		}
	}

	// Each pair of neighbouring stages gets its own observations.
	const perStage = 3 * size
	observations, ones := make([][]float64, stages-1), make([]float64, perStage)
	for i := range ones {
		ones[i] = 1
	}
	for stage := range observations {
		for range perStage * 2 * size {
			observations[stage] = append(observations[stage], rng.NormFloat64())
		}
		change(stage, ones, observations[stage])
	}
	fmt.Printf("built %d stages of %d variables: %.0e from the dense factor\n", stages, size, banded.distance(dense))

	change(20, []float64{-1, -0.5, 9}, observations[20])
	fmt.Printf("dropped one observation and reweighed two: %.0e from the dense factor\n", banded.distance(dense))
}
