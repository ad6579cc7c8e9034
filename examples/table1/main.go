// Table1 recomputes Table 1 of Bojanczyk, Brent, van Dooren and de Hoog: the
// residuals of three downdating algorithms in single precision, on a problem that
// nears singularity as cos θ falls.
package main

import (
	"fmt"
	"log"
	"math"

	"github.com/chol/chol"
)

type factor = chol.Factor[float32]

func main() {
	fmt.Println("‖RᵀR − xxᵀ − UᵀU‖ / ‖UᵀU‖ in float32, kernel:", chol.Kernel())
	fmt.Printf("%-7s %8s %8s %8s\n", "cos θ", "A", "B", "C")
	for exponent := -3; exponent >= -12; exponent -= 3 {
		fmt.Printf("2^%-5d", exponent)
		for _, downdate := range []func(*factor, []float32) error{(*factor).DowndateA, (*factor).DowndateB, (*factor).DowndateC} {
			theta := math.Acos(math.Ldexp(1, exponent))
			sin, cos := math.Sincos(theta / 2)
			r := [4]float32{1, float32(sin), 0, float32(math.Sqrt2 * cos)}
			x := [2]float32{float32(math.Sin(theta)), float32(cos)}
			fmt.Printf(" %8.1e", residual(r, x, inCorner(downdate, r, x)))
		}
		fmt.Println()
	}
}

// inCorner downdates r in the corner of a large identity, because DowndateC leaves small factors
// to Algorithm A.
func inCorner(downdate func(*factor, []float32) error, r [4]float32, x [2]float32) (u [4]float32) {
	const n = 128
	f, long := factor{N: n, Stride: n, Data: make([]float32, n*n)}, make([]float32, n)
	for i := range n {
		f.Data[i*n+i] = 1
	}
	copy(f.Data, r[:2])
	copy(f.Data[n:], r[2:])
	copy(long, x[:])
	if err := downdate(&f, long); err != nil {
		log.Fatal(err)
	}
	return [4]float32{f.R(0, 0), f.R(0, 1), 0, f.R(1, 1)}
}

// residual works in float64, where products of float32 are exact.
func residual(r [4]float32, x [2]float32, u [4]float32) float64 {
	gram := func(m [4]float32, i, j int) float64 {
		return float64(m[i])*float64(m[j]) + float64(m[2+i])*float64(m[2+j])
	}
	var miss, size float64
	for i := range 2 {
		for j := range 2 {
			miss = math.Hypot(miss, gram(r, i, j)-float64(x[i])*float64(x[j])-gram(u, i, j))
			size = math.Hypot(size, gram(u, i, j))
		}
	}
	return miss / size
}
