//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "float32", chapter: conditionsChapter, title: "Single precision", measure: singlePrecision,
		caption: "The speed-up of float32 over float64.",
	})
}

func singlePrecision(r *referee) string {
	t := newGrid("n", "`Downdate`", "`DowndateC`", "`Update`")
	for _, n := range sizes(64, 1000) {
		f, single := ours(work.NewProblem[float64](n, 1)), work.NewProblem[float32](n, 1)
		for _, method := range methods {
			f["single "+method] = []work.Loop{single.RankOne(single.Upper(), method)}
		}
		s := r.race(f)
		t.row(whole(n), s.ratio("Downdate", "single Downdate"), s.ratio("DowndateC", "single DowndateC"), s.ratio("Update", "single Update"))
	}
	return t.String()
}
