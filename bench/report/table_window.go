//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "window", chapter: packagesChapter, title: "lsq", measure: window,
		caption: "A step of `lsq.Window`, with its share of the rebuilds, against a refit.",
	})
}

func window(r *referee) string {
	t := newGrid("p", "size", "`Push` µs", "`Push` and `Coefficients` µs", "refit by gonum's QR µs", "speed-up")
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
