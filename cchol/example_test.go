package cchol_test

import (
	"fmt"
	"math/cmplx"

	"github.com/chol/chol/cchol"
)

func Example() {
	// A view of your own memory, which holds R with A = RᴴR.
	f := cchol.Factor[complex128]{N: 2, Stride: 2, Data: []complex128{5, 1 + 1i, 0, 3}}
	fmt.Printf("%v %.2f\n", f.Downdate([]complex128{3i, 1}), f.Data) // now the factor of A − xxᴴ
	fmt.Printf("%v %.2f\n", f.Downdate([]complex128{0, 9}), f.Data)  // not positive definite, so unchanged
	// Output:
	// <nil> [(4.00+0.00i) (1.25+0.50i) (0.00+0.00i) (2.86+0.00i)]
	// chol: matrix is not positive definite [(4.00+0.00i) (1.25+0.50i) (0.00+0.00i) (2.86+0.00i)]
}

// This is the factor and the change of the first example, as LAPACK or qrupdate would hold them.
func Example_columnMajor() {
	r := []complex128{5, 0, 1 + 1i, 3}
	x := []complex128{3i, 1}

	f := cchol.Factor[complex128]{N: 2, Stride: 2, Data: r, Lower: true}
	for i := range x {
		x[i] = cmplx.Conj(x[i])
	}
	fmt.Printf("%v %.2f\n", f.Downdate(x), r)
	// Output:
	// <nil> [(4.00+0.00i) (0.00+0.00i) (1.25+0.50i) (2.86+0.00i)]
}

func ExampleFactor_Solve() {
	a := []complex128{
		4, 2i,
		-2i, 10,
	}
	f, b := cchol.New[complex128](2), []complex128{4 + 2i, 10 - 2i}
	fmt.Println(f.Factorize(a, 2), f.Solve(b), b)
	// Output: <nil> <nil> [(1+0i) (1+0i)]
}

func ExampleFactor_RankK() {
	// Three snapshots go into a zero factor, and the first comes out again.
	x := []complex64{
		1, 1i,
		2, 0,
		0, 3i,
		1, 1i,
	}
	f := cchol.New[complex64](2)
	err := f.RankK([]float64{1, 1, 1, -1}, x, 2)
	fmt.Printf("%v %.3f\n", err, f.LogDet()) // log(4·9)
	// Output: <nil> 3.584
}
