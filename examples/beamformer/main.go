// Beamformer steers an MVDR beam at a weak source, and keeps a null on a moving interferer.
//
// The weights are A⁻¹s/(sᴴA⁻¹s), where s is the steering vector and A sums xxᴴ over a
// sliding window of snapshots. Each snapshot costs one update and one downdate of A's factor.
package main

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/chol/chol/cchol"
)

const (
	sensors   = 16 // in a line, half a wavelength apart
	window    = 64
	snapshots = 20_000

	// Amplitudes at one sensor, over that of the noise. The source is at 0°.
	source     = 0.3
	interferer = 100.0
)

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	noise := func() complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) / math.Sqrt2 }
	look := steering(0)

	// The diagonal is loaded, which keeps the beam from cancelling the source.
	factor := cchol.New[complex128](sensors)
	check(factor.SetDiagonal(slices.Repeat([]float64{400}, sensors)))

	var recent [window][sensors]complex128
	var frozen []complex128
	fmt.Println("                      gain at the interferer, dB    SINR, dB")
	fmt.Println("snapshot  interferer    sliding     frozen      sliding   frozen")
	for t := range snapshots {
		bearing := 50 - 35*float64(t)/snapshots
		jam, x := steering(bearing), &recent[t%window]
		oldest := *x
		wanted, unwanted := source*noise(), interferer*noise()
		for i := range x {
			x[i] = wanted*look[i] + unwanted*jam[i] + noise()
		}
		check(factor.Update(x[:]))
		check(factor.Downdate(oldest[:])) // zero until the window is full

		if t%2500 != window {
			continue
		}
		w := weights(factor, look)
		if frozen == nil {
			frozen = w
		}
		fmt.Printf("%8d  %9.1f°  %9.1f  %9.1f  %11.1f  %7.1f\n", t, bearing,
			decibels(gain(w, jam)), decibels(gain(frozen, jam)), decibels(sinr(w, jam)), decibels(sinr(frozen, jam)))
	}
}

// steering is the array's response to a plane wave from the given bearing.
func steering(degrees float64) []complex128 {
	s := make([]complex128, sensors)
	for i := range s {
		s[i] = cmplx.Rect(1, math.Pi*float64(i)*math.Sin(degrees*math.Pi/180))
	}
	return s
}

// weights have a gain of 1 in the direction of look, and let through the least power.
func weights(factor *cchol.Factor[complex128], look []complex128) []complex128 {
	w := slices.Clone(look)
	check(factor.Solve(w))
	response := dot(look, w)
	for i := range w {
		w[i] /= response
	}
	return w
}

// dot is aᴴb.
func dot(a, b []complex128) (sum complex128) {
	for i := range a {
		sum += cmplx.Conj(a[i]) * b[i]
	}
	return sum
}

func gain(w, direction []complex128) float64 { return math.Pow(cmplx.Abs(dot(w, direction)), 2) }

// sinr is the source's power at the output, over that of the interferer and the noise.
func sinr(w, jam []complex128) float64 {
	return source * source / (interferer*interferer*gain(w, jam) + real(dot(w, w)))
}

func decibels(power float64) float64 { return 10 * math.Log10(power) }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
