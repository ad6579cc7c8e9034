//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "eigen", chapter: rankOneChapter, title: "Against Eigen", measure: againstEigen,
		caption: "Eigen learns the order at run time.",
	})
}

func againstEigen(r *referee) string {
	t := newGrid("n", "`Downdate` µs", "`DowndateC` µs", "`Update` µs", "Eigen down µs", "Eigen up µs",
		"`Downdate` speed-up", "`DowndateC` speed-up", "`Update` speed-up")
	for _, n := range sizes(6, 8, 12, 16, 27, 32, 64, 100, 128, 256, 333, 512, 1000, 2048) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(ours(p).withEigen(p))
		t.row(whole(n), s.micros("Downdate"), s.micros("DowndateC"), s.micros("Update"), s.micros("Eigen down"), s.micros("Eigen up"),
			s.ratio("Eigen down", "Downdate"), s.ratio("Eigen down", "DowndateC"), s.ratio("Eigen up", "Update"))
	}
	return t.String()
}
