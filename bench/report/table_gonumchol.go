//go:build peers

package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/gonumchol"
)

func init() {
	register(table{
		name: "gonumchol", chapter: packagesChapter, title: "gonumchol", measure: dropIn,
		caption: "The speed-up of `gonumchol.Cholesky` over `mat.Cholesky`, for `SymRankOne` in place, and for that " +
			"followed by `SolveVecTo`.",
	})
}

func dropIn(r *referee) string {
	t := newGrid("n", "update", "downdate", "update and solve", "downdate and solve")
	for _, n := range sizes(16, 32, 100, 256, 1000) {
		p := work.NewProblem[float64](n, 1)
		gain := func(alpha float64, solve bool) string {
			return r.race(field{
				"gonum": {work.SymRankOne[mat.Cholesky](p, alpha, solve)},
				"ours":  {work.SymRankOne[gonumchol.Cholesky](p, alpha, solve)},
			}).ratio("gonum", "ours")
		}
		t.row(whole(n), gain(1, false), gain(-1, false), gain(1, true), gain(-1, true))
	}
	return t.String()
}
