//go:build peers

package main

import (
	"fmt"

	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "trapezoid", chapter: rankKChapter, title: "The first rows of a factor", measure: firstRows,
		caption: "`Trapezoid.RankK`, with `rest`. The ratios are its time for each element that it holds, over that of " +
			"`Factor.RankK` on the whole factor.",
	})
}

func firstRows(r *referee) string {
	t := newGrid("`N`", "`Cols`", "weights", "µs", "÷ the whole", "the same, lower")
	for _, n := range sizes(64, 256, 1000) {
		for _, rows := range []int{max(1, n/8), max(1, n/2)} {
			share := float64(rows) * float64(2*n-rows+1) / (float64(n) * float64(n+1))
			for _, alpha := range [][]float64{work.Weights(2, -1.0), work.Weights(8, 1.0), work.Weights(8, -1.0)} {
				p := work.NewProblem[float64](n, len(alpha))
				s := r.race(field{
					"rows": {p.FirstRows(p.Upper(), rows, alpha)}, "whole": {p.RankK(p.Upper(), alpha)},
					"lower rows": {p.FirstRows(p.Lower(), rows, alpha)}, "lower whole": {p.RankK(p.Lower(), alpha)},
				})
				t.row(whole(rows), whole(n), fmt.Sprintf("%d × %+g", len(alpha), alpha[0]), s.micros("rows"),
					figure(s["rows"]/s["whole"]/share), figure(s["lower rows"]/s["lower whole"]/share))
			}
		}
	}
	return t.String()
}
