package bench

import (
	"fmt"
	"testing"

	"github.com/chol/chol/bench/internal/work"
)

func BenchmarkComplex(b *testing.B) {
	for _, n := range sizes {
		p := work.NewComplex[complex128](n, 8)
		for i, layout := range []string{"upper", "lower"} {
			name, lower := fmt.Sprintf("n=%d/layout=%s/call=", n, layout), i == 1
			run(b, name+"Update", p.EachRankOne(lower, 1))
			run(b, name+"Downdate", p.EachRankOne(lower, -1))
			run(b, name+"RankK8", p.RankK(lower, work.Weights(8, 1.0, -1)...))
			run(b, name+"Solve", p.Solve(lower))
			run(b, name+"Factorize", p.Factorize(lower))
		}
	}
}
