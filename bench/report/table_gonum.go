//go:build peers

package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "gonum", chapter: rankOneChapter, title: "Against gonum", measure: againstGonum,
		caption: "`SymRankOne` also copies the factor and estimates its condition number, on every call. The BLAS " +
			"column is LINPACK's downdate on gonum's BLAS with neither, which is the fair comparison of kernels.",
	})
}

func againstGonum(r *referee) string {
	t := newGrid("n", "`Downdate` µs", "`SymRankOne` µs", "speed-up", "gonum's BLAS µs", "speed-up")
	for _, n := range sizes(16, 100, 256, 1000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(field{
			"ours":  {p.RankOne(p.Upper(), "Downdate")},
			"gonum": {work.SymRankOne[mat.Cholesky](p, -1, false)},
			"BLAS":  {work.BLASDowndate(p)},
		})
		t.row(whole(n), s.micros("ours"), s.micros("gonum"), s.ratio("gonum", "ours"), s.micros("BLAS"), s.ratio("BLAS", "ours"))
	}
	return t.String()
}
