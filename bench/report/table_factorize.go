//go:build peers

package main

import (
	"runtime"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "factorize", chapter: methodsChapter, title: "Factorize", measure: factorize,
		caption: "`Factorize` in place, and its speed-up over OpenBLAS's `dpotrf` on the same layout and over gonum's. " +
			"Each time includes a copy of the matrix.",
	})
}

func factorize(r *referee) string {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // gonum would use every core.
	t := newGrid("n", "`Factorize` µs", "lower µs", "OpenBLAS µs", "over OpenBLAS", "the same, lower", "over gonum")
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		p, out := work.NewProblem[float64](n, 1), make([]float64, n*n)
		s := r.race(field{
			"upper": {p.Factorize(false)}, "lower": {p.Factorize(true)}, "gonum": {work.Dpotrf(p)},
			"OpenBLAS": {peers.Dpotrf(p, false, out)}, "lower OpenBLAS": {peers.Dpotrf(p, true, out)},
		})
		t.row(whole(n), s.micros("upper"), s.micros("lower"), s.micros("OpenBLAS"),
			s.ratio("OpenBLAS", "upper"), s.ratio("lower OpenBLAS", "lower"), s.ratio("gonum", "upper"))
	}
	return t.String()
}
