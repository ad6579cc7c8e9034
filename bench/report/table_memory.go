//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "memory", chapter: rankOneChapter, title: "Against the memory", measure: againstMemory,
		caption: "Large factors, as multiples of the time of bare passes over the triangle.",
	})
}

func againstMemory(r *referee) string {
	t := newGrid("n", "read pass µs", "in-place pass µs", "`DowndateC` ÷ in-place", "`Update` ÷ in-place", "`Downdate` ÷ both passes", "`Downdate` over Eigen")
	for _, n := range sizes(256, 512, 1000, 2048, 6000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(ours(p).withPasses(p).withEigen(p))
		s["both"] = s["read"] + s["in place"]
		t.row(whole(n), s.micros("read"), s.micros("in place"), s.ratio("DowndateC", "in place"), s.ratio("Update", "in place"), s.ratio("Downdate", "both"),
			s.ratio("Eigen down", "Downdate"))
	}
	return t.String()
}
