//go:build peers

package main

import (
	"fmt"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "rankk", chapter: rankKChapter, title: "Many vectors", measure: rankK,
		caption: "GFLOP/s counts 2kn² flops. The FMA peak is measured in the same turns.",
	})
}

func rankK(r *referee) string {
	t := newGrid("n", "k", "weights", "`RankK` µs", "over k Eigen downdates", "GFLOP/s", "FMA peak", "lower ÷ upper")
	for _, c := range []struct {
		n, k int
		sign float64
	}{{16, 8, -1}, {64, 8, -1}, {256, 32, -1}, {1000, 32, -1}, {1000, 8, 1}, {1000, 32, 1}} {
		p, alpha, flops := work.NewProblem[float64](c.n, c.k), work.Weights(c.k, c.sign), 2*c.k*c.n*c.n
		s := r.race(field{
			"ours": {p.RankK(p.Upper(), alpha)}, "lower": {p.RankK(p.Lower(), alpha)},
			"Eigen": {peers.Eigen(p, c.k, -1)}, "peak": {peers.Flops(flops)},
		})
		rate := func(name string) string { return figure(float64(flops) / s[name] / 1e9) }
		t.row(whole(c.n), whole(c.k), fmt.Sprintf("%+g", c.sign), s.micros("ours"), s.ratio("Eigen", "ours"), rate("ours"), rate("peak"), s.ratio("lower", "ours"))
	}
	return t.String()
}
