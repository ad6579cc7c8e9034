package factorize

import (
	"fmt"
	"testing"

	"github.com/chol/chol/internal/calibrate"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/tile"
)

// BenchmarkRoutes times each threshold of tuning.go against other values. A gain above 1
// speaks for the present one.
func BenchmarkRoutes(b *testing.B) {
	compare := func(name string, threshold *int, others, orders []int, call func(r, a *tile.Matrix[float64], n int) error) {
		for _, n := range orders {
			r, a := definite(n), definite(n)
			for _, other := range others {
				b.Run(fmt.Sprintf("%s/n=%d/against=%d", name, n, other), func(b *testing.B) {
					calibrate.Gain(b, threshold, *threshold, other, func() error { return call(r, a, n) })
				})
			}
		}
	}
	compare("largestSmallOrder", &largestSmallOrder, []int{0}, []int{2, 4, 6, 8}, Factorize[float64])
	compare("panelRows", &panelRows, []int{64, 96, 168}, []int{128, 256, 1000}, Factorize[float64])
	compare("pivotedPanelRows", &pivotedPanelRows, []int{8, 32}, []int{64, 256, 1000}, func(_, a *tile.Matrix[float64], n int) error {
		p, err := Semidefinite(a, n, -1)
		if err == nil {
			p.Release()
		}
		return err
	})
}

// definite returns a diagonally dominant upper triangle.
func definite(n int) *tile.Matrix[float64] {
	a := &tile.Matrix[float64]{Data: check.Normal(check.Rand(1), 1, n*n)[0], RowStep: n, ColStep: 1}
	for k := range n {
		*a.At(k, k) += float64(2*n + 4)
	}
	return a
}
