//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "safety", chapter: rankKChapter, title: "The price of a safe downdate", measure: priceOfSafety,
		caption: "`RankK` with k downdates, which it must be able to refuse, against k updates.",
	})
}

func priceOfSafety(r *referee) string {
	t := newGrid("n", "k", "updates µs", "downdates µs", "downdates ÷ updates", "the same, lower")
	usual := map[int][]int{128: {4}, 256: {8, 32}}
	for _, n := range sizes(128, 256, 1000) {
		counts := usual[n]
		if counts == nil {
			counts = []int{2, 4, 8, 32}
		}
		for _, k := range counts {
			p, up, down := work.NewProblem[float64](n, k), work.Weights(k, 1.0), work.Weights(k, -1.0)
			s := r.race(field{
				"up": {p.RankK(p.Upper(), up)}, "down": {p.RankK(p.Upper(), down)},
				"lower up": {p.RankK(p.Lower(), up)}, "lower down": {p.RankK(p.Lower(), down)},
			})
			t.row(whole(n), whole(k), s.micros("up"), s.micros("down"), s.ratio("down", "up"), s.ratio("lower down", "lower up"))
		}
	}
	return t.String()
}
