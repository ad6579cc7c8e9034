//go:build peers

package main

import (
	"slices"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/internal/paths"
)

func init() {
	register(table{
		name: "paths", chapter: conditionsChapter, title: "Narrower paths", measure: narrowerPaths,
		caption: "Speed-ups over Eigen built for AVX2. The downdate is the faster of `Downdate` and `DowndateC`.",
	})
}

func narrowerPaths(r *referee) string {
	if !slices.Contains(paths.Available(), "avx2") {
		return "This CPU has no AVX2.\n"
	}
	t := newGrid("n", "`avx2` downdate", "`avx2` update", "`generic` downdate", "`generic` update")
	for _, n := range sizes(32, 64, 128, 256, 512, 1000) {
		p := work.NewProblem[float64](n, 1)
		f := field{"Eigen down": {peers.EigenAVX2(p, -1)}, "Eigen up": {peers.EigenAVX2(p, 1)}}
		for _, path := range []string{"avx2", "generic"} {
			f[path+" down"] = []work.Loop{p.RankOne(p.Upper(), "Downdate").On(path), p.RankOne(p.Upper(), "DowndateC").On(path)}
			f[path+" up"] = []work.Loop{p.RankOne(p.Upper(), "Update").On(path)}
		}
		s := r.race(f)
		t.row(whole(n), s.ratio("Eigen down", "avx2 down"), s.ratio("Eigen up", "avx2 up"), s.ratio("Eigen down", "generic down"), s.ratio("Eigen up", "generic up"))
	}
	return t.String()
}
