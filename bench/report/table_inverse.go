//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "inverse", chapter: methodsChapter, title: "The inverse, products and measures", measure: inverse,
		caption: "Times in µs, and the speed-up of `Inverse` over OpenBLAS's `dpotri` on the same layout. " +
			"That time includes a copy of the factor, and gives only one triangle.",
	})
}

func inverse(r *referee) string {
	others := []string{"Gram", "MulL", "MulR", "Mahalanobis", "Cond"}
	headings := []string{"n", "`Inverse`", "over OpenBLAS", "the same, lower"}
	for _, method := range others {
		headings = append(headings, "`"+method+"`")
	}
	t := newGrid(headings...)
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		p, out := work.NewProblem[float64](n, 1), make([]float64, n*n)
		f := field{
			"upper": {p.Query(p.Upper(), "Inverse")}, "lower": {p.Query(p.Lower(), "Inverse")},
			"OpenBLAS": {peers.Dpotri(p, false, out)}, "lower OpenBLAS": {peers.Dpotri(p, true, out)},
		}
		for _, method := range others {
			f[method] = []work.Loop{p.Query(p.Upper(), method)}
		}
		s := r.race(f)
		cells := []string{whole(n), s.micros("upper"), s.ratio("OpenBLAS", "upper"), s.ratio("lower OpenBLAS", "lower")}
		for _, method := range others {
			cells = append(cells, s.micros(method))
		}
		t.row(cells...)
	}
	return t.String()
}
