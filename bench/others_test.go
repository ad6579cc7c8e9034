package bench

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/gonumchol"
)

// gonum uses every core that it has, so compare with -cpu 1.
func BenchmarkFactorize(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		run(b, "impl=chol", p.Factorize(false))
		run(b, "impl=gonum", work.Dpotrf(p))
	})
}

func BenchmarkSolve(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		layouts(p, func(layout string, f *chol.Factor[float64]) {
			run(b, layout+"/call=Forward", p.Solve(f, "Forward"))
			run(b, layout+"/call=Backward", p.Solve(f, "Backward"))
		})
	})
}

func BenchmarkVariables(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		layouts(p, func(layout string, f *chol.Factor[float64]) {
			c := p.Copies(f.Lower, 1)
			for _, end := range []struct {
				name string
				i    int
			}{{"First", 0}, {"Last", p.N - 1}} {
				trip := c.DeleteAndInsert(end.i)
				run(b, layout+"/call=Replace"+end.name, func(repeats int) { trip(repeats) })
			}
			there, back := c.Move(0, p.N-1), c.Move(p.N-1, 0)
			run(b, layout+"/call=MoveAndBack", func(repeats int) {
				for range repeats {
					there(1)
					back(1)
				}
			})
		})
	})
}

func BenchmarkUpdateAndSolve(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		run(b, "impl=gonumchol", work.SymRankOne[gonumchol.Cholesky](p, 1, true))
		run(b, "impl=gonum", work.SymRankOne[mat.Cholesky](p, 1, true))
	})
}

func BenchmarkWindow(b *testing.B) {
	for _, c := range [][2]int{{6, 100}, {50, 1000}} {
		name := fmt.Sprintf("p=%d/size=%d/impl=", c[0], c[1])
		run(b, name+"lsq", work.WindowStep(c[0], c[1], true))
		run(b, name+"gonumQR", work.Refit(c[0], c[1]))
	}
}
