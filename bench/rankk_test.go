package bench

import (
	"fmt"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
)

func BenchmarkRankK(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, c := range []struct {
			name  string
			alpha []float64
		}{
			{"k=2/signs=mixed", work.Weights(2, 1.0, -1)},
			{"k=8/signs=negative", work.Weights(8, -1.0)},
			{"k=32/signs=negative", work.Weights(32, -1.0)},
			{"k=32/signs=positive", work.Weights(32, 1.0)},
		} {
			run(b, c.name+"/impl=RankK", p.RankK(p.Upper(), c.alpha))
			run(b, c.name+"/impl=loop", p.EachRankOne(p.Upper(), c.alpha))
		}
	})
}

func BenchmarkWorkers(b *testing.B) {
	p := work.NewProblem[float64](2048, 32)
	layouts(p, func(layout string, f *chol.Factor[float64]) {
		for _, k := range []int{1, 32} {
			for f.Workers = 1; f.Workers <= 2; f.Workers++ {
				run(b, fmt.Sprintf("n=%d/%s/k=%d/workers=%d", p.N, layout, k, f.Workers), p.RankK(f, work.Weights(k, 1.0)))
			}
		}
	})
}
