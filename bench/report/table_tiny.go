//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "tiny", chapter: rankOneChapter, title: "Tiny factors", measure: tinyFactors,
		caption: "Eigen knows the order at compile time. Both cycle through 64 separate factors, and a time is for one " +
			"of them.",
	})
}

func tinyFactors(r *referee) string {
	const count = 64
	t := newGrid("n", "`Downdate` ns", "`Update` ns", "Eigen down ns", "Eigen up ns", "`Downdate` speed-up", "`Update` speed-up")
	for _, n := range sizes(2, 3, 4, 6, 9, 12) {
		m := work.NewMany[float64](n, count)
		f := field{"Downdate": {m.RankOne("Downdate")}, "Update": {m.RankOne("Update")}}
		if peers.HasFixedEigen(n) {
			f["Eigen down"], f["Eigen up"] = []work.Loop{peers.FixedEigen(m, -1)}, []work.Loop{peers.FixedEigen(m, 1)}
		}
		s := r.race(f).per(count)
		t.row(whole(n), s.nanos("Downdate"), s.nanos("Update"), s.nanos("Eigen down"), s.nanos("Eigen up"),
			s.ratio("Eigen down", "Downdate"), s.ratio("Eigen up", "Update"))
	}
	return t.String()
}
