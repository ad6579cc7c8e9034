//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "refused", chapter: methodsChapter, title: "Matrices that are not quite positive definite", measure: refused,
		caption: "`FactorizeSemidefinite` with a `perm`, and its speed-up over OpenBLAS's `dpstrf` on the same layout, " +
			"at ranks n and n/2. Each time includes a copy of the matrix. Unlike `dpstrf`, it also forms and checks " +
			"the part that it drops. The last column is the time of `FactorizeShifted` when its first shift works, " +
			"as a multiple of the time of `Factorize`. There the matrix lies apart from the factor.",
	})
}

func refused(r *referee) string {
	t := newGrid("n", "full rank µs", "over `dpstrf`", "the same, lower", "half rank µs", "over `dpstrf`", "the same, lower", "`FactorizeShifted`")
	for _, n := range sizes(16, 64, 256) {
		p, row := work.NewProblem[float64](n, 1), []string{whole(n)}
		for _, rank := range []int{n, n / 2} {
			s := r.race(field{
				"upper": {p.FactorizeSemidefinite(false, rank)}, "OpenBLAS": {peers.Dpstrf(p, false, rank)},
				"lower": {p.FactorizeSemidefinite(true, rank)}, "lower OpenBLAS": {peers.Dpstrf(p, true, rank)},
			})
			row = append(row, s.micros("upper"), s.ratio("OpenBLAS", "upper"), s.ratio("lower OpenBLAS", "lower"))
		}
		plain, shifted := p.FactorizeApart()
		s := r.race(field{"plain": {plain}, "shifted": {shifted}})
		t.row(append(row, s.ratio("shifted", "plain"))...)
	}
	return t.String()
}
