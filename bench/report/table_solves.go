//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "solves", chapter: methodsChapter, title: "Triangular solves", measure: solves,
		caption: "One vector, as multiples of the time of a read pass.",
	})
}

func solves(r *referee) string {
	t := newGrid("n", "read pass µs", "`Forward`", "`Backward`", "lower `Forward`", "lower `Backward`")
	for _, n := range sizes(256, 1000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(field{
			"Forward": {p.Solve(p.Upper(), "Forward")}, "Backward": {p.Solve(p.Upper(), "Backward")},
			"lower Forward": {p.Solve(p.Lower(), "Forward")}, "lower Backward": {p.Solve(p.Lower(), "Backward")},
		}.withPasses(p))
		t.row(whole(n), s.micros("read"), s.ratio("Forward", "read"), s.ratio("Backward", "read"), s.ratio("lower Forward", "read"), s.ratio("lower Backward", "read"))
	}
	return t.String()
}
