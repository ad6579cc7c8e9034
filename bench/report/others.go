//go:build peers

package main

import (
	"runtime"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/gonumchol"
)

func factorize(r *referee) string {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // gonum would use every core.
	t := newTable("n", "`Factorize` µs", "lower µs", "`Dpotrf` µs", "speed-up")
	for _, n := range sizes(16, 64, 256, 1000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(field{"upper": {p.Factorize(false)}, "lower": {p.Factorize(true)}, "gonum": {work.Dpotrf(p)}})
		t.row(whole(n), s.micros("upper"), s.micros("lower"), s.micros("gonum"), s.ratio("gonum", "upper"))
	}
	return t.String()
}

func solves(r *referee) string {
	t := newTable("n", "read pass µs", "`Forward`", "`Backward`", "lower `Forward`", "lower `Backward`")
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

func dropIn(r *referee) string {
	t := newTable("n", "update", "downdate", "update and solve", "downdate and solve")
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

func window(r *referee) string {
	t := newTable("p", "size", "`Push` µs", "`Push` and `Coefficients` µs", "refit by gonum's QR µs", "speed-up")
	for _, c := range [][2]int{{6, 100}, {50, 1000}} {
		p, size := c[0], c[1]
		// A turn must be long enough to hold its share of the rebuilds.
		laps := func(loop work.Loop) []work.Loop { return []work.Loop{func(n int) { loop(n * (size + 1)) }} }
		s := r.race(field{"push": laps(work.WindowStep(p, size, false)), "step": laps(work.WindowStep(p, size, true)), "refit": {work.Refit(p, size)}})
		s["push"], s["step"] = s["push"]/float64(size+1), s["step"]/float64(size+1)
		t.row(whole(p), whole(size), s.micros("push"), s.micros("step"), s.micros("refit"), s.ratio("refit", "step"))
	}
	return t.String()
}
