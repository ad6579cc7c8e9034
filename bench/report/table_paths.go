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
		caption: "Speed-ups over Eigen built for AVX2, which learns the order at run time.",
	})
}

func narrowerPaths(r *referee) string {
	if !slices.Contains(paths.Available(), "avx2") {
		return "The `avx2` path is not available.\n"
	}
	narrower, headings := []string{"avx2", "generic"}, []string{"n"}
	for _, path := range narrower {
		for _, method := range methods {
			headings = append(headings, path+" `"+method+"`")
		}
	}
	t := newGrid(headings...)
	for _, n := range sizes(6, 8, 12, 16, 27, 32, 64, 100, 128, 256, 512, 1000) {
		p, cells := work.NewProblem[float64](n, 1), []string{whole(n)}
		f := field{"Eigen down": {peers.EigenAVX2(p, -1)}, "Eigen up": {peers.EigenAVX2(p, 1)}}
		for _, path := range narrower {
			for _, method := range methods {
				f[path+method] = []work.Loop{p.RankOne(p.Upper(), method).On(path)}
			}
		}
		s := r.race(f)
		for _, path := range narrower {
			cells = append(cells, s.ratio("Eigen down", path+"Downdate"), s.ratio("Eigen down", path+"DowndateC"), s.ratio("Eigen up", path+"Update"))
		}
		t.row(cells...)
	}
	return t.String()
}
