// Recipes compares two ways to give a measurement to a square-root Kalman filter, when the
// prior is vague and the measurements are precise. One is Observe. The other forms Ah and
// downdates by it, which is right in exact arithmetic but cancels.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/chol/chol"
)

const (
	n        = 4
	readings = 12
	runs     = 100
)

type recipe[T chol.Float] func(f *chol.Factor[T], h []T, variance T) error

func byObserve[T chol.Float](f *chol.Factor[T], h []T, variance T) error {
	_, err := f.Observe(h, variance, nil)
	return err
}

func byDowndate[T chol.Float](f *chol.Factor[T], h []T, variance T) error {
	ah, s := slices.Clone(h), variance
	check(f.MulR(ah))
	for _, v := range ah {
		s += v * v
	}
	check(f.MulL(ah))
	return f.RankOne(-1/s, ah)
}

// exact returns the covariance after all the measurements, from 256-bit arithmetic.
func exact[T chol.Float](prior, variance T, hs [][]T) (covariance []float64) {
	number := func(v T) *big.Float { return big.NewFloat(float64(v)).SetPrec(256) }
	times := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
	a := make([]*big.Float, n*n)
	for i := range a {
		a[i] = number(0)
	}
	for i := range n {
		a[i*n+i] = number(prior)
	}
	for _, h := range hs {
		ah, s := make([]*big.Float, n), number(variance)
		for i := range n {
			ah[i] = number(0)
			for j := range n {
				ah[i].Add(ah[i], times(a[i*n+j], number(h[j])))
			}
			s.Add(s, times(ah[i], number(h[i])))
		}
		for i, element := range a {
			element.Sub(element, new(big.Float).Quo(times(ah[i/n], ah[i%n]), s))
		}
	}
	for _, element := range a {
		rounded, _ := element.Float64()
		covariance = append(covariance, rounded)
	}
	return covariance
}

// relativeError measures the factor's covariance against want, in the Frobenius norm.
func relativeError[T chol.Float](f *chol.Factor[T], want []float64) float64 {
	got := make([]T, n*n)
	check(f.Gram(got, n))
	var miss, size float64
	for i := range want {
		miss = math.Hypot(miss, float64(got[i])-want[i])
		size = math.Hypot(size, want[i])
	}
	return miss / size
}

// try returns how many runs met a refusal, and the worst error of the other runs.
func try[T chol.Float](measure recipe[T], prior, variance T) (refusals int, worst float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range runs {
		f, hs := chol.New[T](n), make([][]T, readings)
		check(f.SetDiagonal(slices.Repeat([]T{prior}, n)))
		var err error
		for i := range hs {
			for range n {
				hs[i] = append(hs[i], T(rng.NormFloat64()))
			}
			err = errors.Join(err, measure(f, hs[i], variance))
		}
		if err != nil {
			refusals++
			continue
		}
		worst = max(worst, relativeError(f, exact(prior, variance, hs)))
	}
	return refusals, worst
}

func compare[T chol.Float](prior, variance T) {
	fmt.Printf("%T  %5.0e  %8.0e", prior, prior, variance)
	for _, measure := range []recipe[T]{byDowndate[T], byObserve[T]} {
		refusals, worst := try(measure, prior, variance)
		fmt.Printf("  %10d  %11.1e", refusals, worst)
	}
	fmt.Println()
}

func main() {
	fmt.Printf("%d states, %d readings, %d runs, kernel %s\n\n", n, readings, runs, chol.Kernel())
	fmt.Println("                                     by a downdate               by Observe")
	fmt.Println("type     prior  variance    refusals  worst error    refusals  worst error")
	compare[float32](1e6, 1)
	compare[float32](1e6, 0.01)
	compare[float64](1e6, 1e-6)
	compare[float64](1e10, 1e-6)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
