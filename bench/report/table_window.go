//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/lsq"
)

func init() {
	register(table{
		name: "window", chapter: packagesChapter, title: "lsq", measure: window,
		caption: "A step of `lsq.Window`, with its share of the rebuilds, against a refit without options.",
	})
}

func window(r *referee) string {
	t := newGrid("p", "size", "options", "`Push` µs", "`Push` and `Coefficients` µs", "refit by gonum's QR µs", "speed-up")
	variants := []struct {
		name    string
		options lsq.Options
	}{
		{"none", lsq.Options{}},
		{"`Intercept`", lsq.Options{Intercept: true}},
		{"`Decay`", lsq.Options{Decay: 0.99}},
		{"`Ridge`", lsq.Options{Ridge: 1}},
		{"all three", lsq.Options{Intercept: true, Ridge: 1, Decay: 0.99}},
	}
	for _, c := range [][2]int{{6, 100}, {50, 1000}} {
		p, size := c[0], c[1]
		// A turn must be long enough to hold its share of the rebuilds.
		laps := func(loop work.Loop) []work.Loop { return []work.Loop{func(n int) { loop(n * (size + 1)) }} }
		contestants := field{"refit": {work.Refit(p, size)}}
		for _, v := range variants {
			contestants["push "+v.name] = laps(work.WindowStepWith(v.options, p, size, false))
			contestants["step "+v.name] = laps(work.WindowStepWith(v.options, p, size, true))
		}
		s := r.race(contestants)
		for _, v := range variants {
			push, step := "push "+v.name, "step "+v.name
			s[push], s[step] = s[push]/float64(size+1), s[step]/float64(size+1)
			t.row(whole(p), whole(size), v.name, s.micros(push), s.micros(step), s.micros("refit"), s.ratio("refit", step))
		}
	}
	return t.String()
}
