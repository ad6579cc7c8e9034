//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "lower", chapter: rankOneChapter, title: "The lower layout", measure: lowerLayout,
		caption: "Its time over that of the upper layout, and its speed-ups over Eigen, which has the upper layout, and over qrupdate.",
	})
}

func lowerLayout(r *referee) string {
	t := newGrid("n", "`Downdate` µs", "`Downdate` ÷ upper", "`DowndateC` ÷ upper", "`Update` ÷ upper", "`Downdate` over Eigen", "`Downdate` over `dch1dn`", "`Update` over `dch1up`")
	for _, n := range sizes(64, 250, 256, 1000, 1024) {
		p := work.NewProblem[float64](n, 1)
		f := ours(p).withEigen(p)
		for _, method := range methods {
			f["lower "+method] = []work.Loop{p.RankOne(p.Lower(), method)}
		}
		f["dch1dn"], f["dch1up"] = []work.Loop{peers.Qrupdate(p, -1)}, []work.Loop{peers.Qrupdate(p, 1)}
		s := r.race(f)
		t.row(whole(n), s.micros("lower Downdate"), s.ratio("lower Downdate", "Downdate"), s.ratio("lower DowndateC", "DowndateC"), s.ratio("lower Update", "Update"),
			s.ratio("Eigen down", "lower Downdate"), s.ratio("dch1dn", "lower Downdate"), s.ratio("dch1up", "lower Update"))
	}
	return t.String()
}
