//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "complex", chapter: packagesChapter, title: "Complex factors", measure: complexFactors,
		caption: "`cchol` in complex128. The real `Downdate` is `chol`'s in float64, of the same order and layout. " +
			"Eigen works on the upper layout, and qrupdate on the lower.",
	})
	register(table{
		name: "complexk", chapter: packagesChapter, title: "Complex factors and many vectors", measure: complexVectors,
		caption: "The speed-up of `cchol`'s `RankK` over a loop of `RankOne`, by the signs of the weights, and of its " +
			"`Factorize` over Eigen's. Only `RankK` is all or nothing, except where the loop first saves the triangle.",
	})
}

func complexFactors(r *referee) string {
	t := newGrid("n", "`Downdate` µs", "`Update` µs", "`Downdate` over Eigen", "`Update` over Eigen", "`Downdate` ÷ real", "complex64 ÷ complex128",
		"lower `Downdate` ÷ upper", "lower `Downdate` ÷ real", "`Downdate` over `zch1dn`", "`Update` over `zch1up`")
	for _, n := range sizes(6, 16, 32, 100, 256, 1000) {
		p, plain := work.NewComplex[complex128](n, 1), work.NewProblem[float64](n, 1)
		s := r.race(field{
			"down": {p.EachRankOne(false, -1)}, "up": {p.EachRankOne(false, 1)},
			"lower down": {p.EachRankOne(true, -1)}, "lower up": {p.EachRankOne(true, 1)},
			"Eigen down": {peers.ComplexEigen(p, -1)}, "Eigen up": {peers.ComplexEigen(p, 1)},
			"zch1dn": {peers.ComplexQrupdate(p, -1)}, "zch1up": {peers.ComplexQrupdate(p, 1)},
			"real": {plain.RankOne(plain.Upper(), "Downdate")}, "lower real": {plain.RankOne(plain.Lower(), "Downdate")},
			"single": {work.NewComplex[complex64](n, 1).EachRankOne(false, -1)},
		})
		t.row(whole(n), s.micros("down"), s.micros("up"), s.ratio("Eigen down", "down"), s.ratio("Eigen up", "up"), s.ratio("down", "real"), s.ratio("single", "down"),
			s.ratio("lower down", "down"), s.ratio("lower down", "lower real"), s.ratio("zch1dn", "lower down"), s.ratio("zch1up", "lower up"))
	}
	return t.String()
}

func complexVectors(r *referee) string {
	weights := [][]float64{{1, -1}, {1, 1}, {-1, -1}, work.Weights(8, 1.0, -1), work.Weights(16, 1.0), work.Weights(16, -1.0)}
	t := newGrid("n", "+−", "++", "−−", "4+ 4−", "16+", "16−", "−−, loop saves", "`Factorize`")
	for _, n := range sizes(6, 32, 100, 256, 1000) {
		p, cells := work.NewComplex[complex128](n, 16), []string{whole(n)}
		for _, alpha := range weights {
			s := r.race(field{"ours": {p.RankK(false, alpha...)}, "loop": {p.EachRankOne(false, alpha...)}})
			cells = append(cells, s.ratio("loop", "ours"))
		}
		s := r.race(field{
			"RankK": {p.RankK(false, -1, -1)}, "loop": {p.SavedAndEachRankOne(-1, -1)},
			"Factorize": {p.Factorize(false)}, "Eigen": {peers.ComplexEigenLLT(p, make([]complex128, n*n))},
		})
		t.row(append(cells, s.ratio("loop", "RankK"), s.ratio("Eigen", "Factorize"))...)
	}
	return t.String()
}
