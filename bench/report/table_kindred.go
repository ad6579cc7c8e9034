//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "kindred", chapter: rankOneChapter, title: "Observe, RankOneWhitened and LDL", measure: kindredChanges,
		caption: "`Observe` also gives its gain. `RankOneWhitened` downdates, and Eigen is given x where it has z.",
	})
}

func kindredChanges(r *referee) string {
	t := newGrid("n", "`Observe` µs", "`Observe` ÷ `Downdate`", "`RankOneWhitened` µs", "its speed-up over Eigen",
		"`LDL` update µs", "`LDL` update ÷ `Update`")
	for _, n := range sizes(16, 64, 256, 1000) {
		p := work.NewProblem[float64](n, 1)
		f := ours(p).withEigen(p)
		f["LDL"] = []work.Loop{p.LDL(1)}
		for _, method := range []string{"Observe", "RankOneWhitened"} {
			f[method] = []work.Loop{p.RankOne(p.Upper(), method)}
		}
		s := r.race(f)
		t.row(whole(n), s.micros("Observe"), s.ratio("Observe", "Downdate"), s.micros("RankOneWhitened"),
			s.ratio("Eigen down", "RankOneWhitened"), s.micros("LDL"), s.ratio("LDL", "Update"))
	}
	return t.String()
}
