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
			"Eigen works on the upper layout, and qrupdate on the lower. Eigen is built with g++'s `cx-limited-range`, so " +
			"that, like `cchol`, it does not check each complex product for NaN.",
	})
	register(table{
		name: "complexvariables", chapter: packagesChapter, title: "Complex Move, Delete and Insert", measure: complexVariables,
		caption: "`cchol` in complex128, against qrupdate's `zchshx`, `zchdex` and `zchinx`, which have only the lower layout. " +
			"`Delete` and `Insert` undo each other, and are timed apart. `Delete` reads the whole factor, since a nil " +
			"error promises a finite one. At n−1 that is all its work, and qrupdate has none.",
	})
}

func complexFactors(r *referee) string {
	t := newGrid("n", "`Downdate` µs", "`Update` µs", "`Downdate` over Eigen", "`Update` over Eigen", "`Downdate` ÷ real", "complex64 ÷ complex128",
		"lower `Downdate` ÷ upper", "lower `Downdate` ÷ real", "`Downdate` over `zch1dn`", "`Update` over `zch1up`", "`Factorize` over Eigen")
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		p, plain := work.NewComplex[complex128](n, 1), work.NewProblem[float64](n, 1)
		s := r.race(field{
			"down": {p.EachRankOne(false, -1)}, "up": {p.EachRankOne(false, 1)},
			"lower down": {p.EachRankOne(true, -1)}, "lower up": {p.EachRankOne(true, 1)},
			"Eigen down": {peers.ComplexEigen(p, -1)}, "Eigen up": {peers.ComplexEigen(p, 1)},
			"zch1dn": {peers.ComplexQrupdate(p, -1)}, "zch1up": {peers.ComplexQrupdate(p, 1)},
			"real": {plain.RankOne(plain.Upper(), "Downdate")}, "lower real": {plain.RankOne(plain.Lower(), "Downdate")},
			"single":    {work.NewComplex[complex64](n, 1).EachRankOne(false, -1)},
			"Factorize": {p.Factorize(false)}, "Eigen LLT": {peers.ComplexEigenLLT(p, make([]complex128, n*n))},
		})
		t.row(whole(n), s.micros("down"), s.micros("up"), s.ratio("Eigen down", "down"), s.ratio("Eigen up", "up"), s.ratio("down", "real"), s.ratio("single", "down"),
			s.ratio("lower down", "down"), s.ratio("lower down", "lower real"), s.ratio("zch1dn", "lower down"), s.ratio("zch1up", "lower up"),
			s.ratio("Eigen LLT", "Factorize"))
	}
	return t.String()
}

func complexVariables(r *referee) string {
	t := newGrid("n", "call", "upper µs", "lower µs", "qrupdate µs", "upper speed-up", "lower speed-up")
	for _, n := range sizes(16, 64, 256, 1000) {
		row := func(call string, s seconds) {
			t.row(whole(n), "`"+call+"`", s.micros("upper"), s.micros("lower"), s.micros("qrupdate"), s.ratio("qrupdate", "upper"), s.ratio("qrupdate", "lower"))
		}
		upper, lower, theirs := work.NewComplexVariables(n, false), work.NewComplexVariables(n, true), work.NewComplexVariables(n, true)
		replace := func(name string, i int) {
			deletions, insertions := r.raceRoundTrips(map[string]work.RoundTrip{
				"upper": upper.DeleteAndInsert(i), "lower": lower.DeleteAndInsert(i), "qrupdate": peers.ZchdexAndZchinx(theirs, i),
			})
			row("Delete("+name+")", deletions)
			row("Insert("+name+")", insertions)
		}
		move := func(name string, from, to int) {
			row(name, r.race(field{"upper": {upper.Move(from, to)}, "lower": {lower.Move(from, to)}, "qrupdate": {peers.Zchshx(theirs, from, to)}}))
		}
		replace("0", 0)
		replace("n/2", n/2)
		replace("n−1", n-1)
		move("Move(0, n−1)", 0, n-1)
		move("Move(n−1, 0)", n-1, 0)
	}
	return t.String()
}
