package gonumchol

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/internal/calibrate"
)

// BenchmarkRoutes times each route of tuning.go against its absence, around its threshold.
func BenchmarkRoutes(b *testing.B) {
	const always, never = -100, 1 << 20
	for _, n := range []int{2, 3, 4, 6, 8, 10, 12, 16, 24} {
		a := mat.NewSymDense(n, nil)
		for i := range n {
			for j := i; j < n; j++ {
				a.SetSym(i, j, 1/float64(1+j-i))
			}
		}
		var c Cholesky
		if !c.Factorize(a) {
			b.Fatal("the matrix is not positive definite")
		}
		route := func(name string, threshold *int, call func() error) {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) { calibrate.Gain(b, threshold, always, never, call) })
		}
		route("ToSym", &leastGramOrder, func() error { c.ToSym(a); return nil })
		route("InverseTo", &leastInverseOrder, func() error { return c.InverseTo(a) })
		for _, cols := range []int{4, 32, 256} {
			x := mat.NewDense(n, cols, nil)
			x.Apply(func(i, j int, _ float64) float64 { return float64(1 + i + j) }, x)
			var dst mat.Dense
			route(fmt.Sprint("SolveTo/cols=", cols), &leastSolveOrder, func() error { return c.SolveTo(&dst, x) })
		}
	}
}
