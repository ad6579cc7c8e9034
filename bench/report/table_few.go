//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "few", chapter: rankKChapter, title: "Few vectors", measure: fewVectors,
		caption: "The speed-up of `RankK` over a loop of `RankOne`, by the signs of the weights. Only `RankK` is all " +
			"or nothing.",
	})
}

func fewVectors(r *referee) string {
	weights := [][]float64{{-1}, {1, -1}, {-1, 1}, {1, 1}, {-1, -1}, {1, 1, 1}, {1, 1, -1}, {1, -1, -1}, {-1, -1, -1}, {1, 1, -1, -1}, {1, 1, 1, 1}, {-1, -1, -1, -1}, work.Weights(8, 1.0, -1)}
	t := newGrid("n", "−", "+−", "−+", "++", "−−", "+++", "++−", "+−−", "−−−", "++−−", "++++", "−−−−", "4+ 4−")
	for _, n := range sizes(6, 16, 64, 256, 1000, 3000) {
		p, cells := work.NewProblem[float64](n, 8), []string{whole(n)}
		for _, alpha := range weights {
			s := r.race(field{"ours": {p.RankK(p.Upper(), alpha)}, "loop": {p.EachRankOne(p.Upper(), alpha)}})
			cells = append(cells, s.ratio("loop", "ours"))
		}
		t.row(cells...)
	}
	return t.String()
}
