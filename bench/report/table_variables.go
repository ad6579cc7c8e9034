//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "variables", chapter: methodsChapter, title: "Move, Delete and Insert", measure: variables,
		caption: "The peers are qrupdate's `dchshx`, `dchdex` and `dchinx`, which have only the lower layout. `Delete` " +
			"and `Insert` undo each other, and are timed apart. `Delete` reads the whole factor, since a nil error " +
			"promises a finite one. At n−1 that is all its work, and qrupdate has none.",
	})
}

func variables(r *referee) string {
	t := newGrid("n", "call", "upper µs", "lower µs", "qrupdate µs", "upper speed-up", "lower speed-up")
	for _, n := range sizes(6, 16, 64, 256, 1000) {
		row := func(call string, s seconds) {
			t.row(whole(n), "`"+call+"`", s.micros("upper"), s.micros("lower"), s.micros("qrupdate"), s.ratio("qrupdate", "upper"), s.ratio("qrupdate", "lower"))
		}
		// Several small factors stand between two readings of the clock.
		p, count := work.NewProblem[float64](n, 1), max(1, 1024/(n*n))
		upper, lower, theirs := p.Copies(false, count), p.Copies(true, count), p.Copies(true, count)
		replace := func(name string, i int) {
			deletions, insertions := r.raceRoundTrips(map[string]work.RoundTrip{
				"upper": upper.DeleteAndInsert(i), "lower": lower.DeleteAndInsert(i), "qrupdate": peers.DchdexAndDchinx(theirs, i),
			})
			row("Delete("+name+")", deletions.per(count))
			row("Insert("+name+")", insertions.per(count))
		}
		move := func(name string, from, to int) {
			row(name, r.race(field{"upper": {upper.Move(from, to)}, "lower": {lower.Move(from, to)}, "qrupdate": {peers.Dchshx(theirs, from, to)}}))
		}
		replace("0", 0)
		replace("n/2", n/2)
		replace("n−1", n-1)
		move("Move(0, n−1)", 0, n-1)
		move("Move(n−1, 0)", n-1, 0)
	}
	return t.String()
}
