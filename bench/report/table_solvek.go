//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "solvek", chapter: methodsChapter, title: "Solves with many vectors", measure: solveK,
		caption: "64 vectors at once, and the speed-ups over OpenBLAS's `dtrsm` for the same solve and layout. " +
			"Each time includes a copy of the vectors.",
	})
	register(table{
		name: "solvek-few", chapter: methodsChapter, title: "Solves with a few vectors", measure: solveFew,
		caption: "The speed-up of `ForwardK` over k calls of `Forward`.",
	})
}

func solveK(r *referee) string {
	t := newGrid("n", "`ForwardK` µs", "OpenBLAS µs", "`ForwardK`", "`BackwardK`", "lower `ForwardK`", "lower `BackwardK`")
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		p, out := work.NewProblem[float64](n, 64), make([]float64, 64*n)
		f := field{}
		for _, method := range []string{"Forward", "Backward"} {
			f[method], f["lower "+method] = []work.Loop{p.SolveK(p.Upper(), method)}, []work.Loop{p.SolveK(p.Lower(), method)}
			f["OpenBLAS "+method] = []work.Loop{peers.Dtrsm(p, false, method, out)}
			f["OpenBLAS lower "+method] = []work.Loop{peers.Dtrsm(p, true, method, out)}
		}
		s := r.race(f)
		over := func(name string) string { return s.ratio("OpenBLAS "+name, name) }
		t.row(whole(n), s.micros("Forward"), s.micros("OpenBLAS Forward"), over("Forward"), over("Backward"), over("lower Forward"), over("lower Backward"))
	}
	return t.String()
}

func solveFew(r *referee) string {
	counts, headings := []int{1, 2, 3, 4, 6, 9, 16, 64}, []string{"n"}
	for _, k := range counts {
		headings = append(headings, "k = "+whole(k))
	}
	t := newGrid(headings...)
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		cells := []string{whole(n)}
		for _, k := range counts {
			p := work.NewProblem[float64](n, k)
			s := r.race(field{"at once": {p.SolveK(p.Upper(), "Forward")}, "loop": {p.EachSolve(p.Upper(), "Forward")}})
			cells = append(cells, s.ratio("loop", "at once"))
		}
		t.row(cells...)
	}
	return t.String()
}
