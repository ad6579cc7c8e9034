//go:build peers

package main

import (
	"runtime"
	"slices"
	"time"

	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "collector", chapter: conditionsChapter, title: "Garbage collection", measure: collectorDelay, once: true,
		caption: "The time of a whole `runtime.GC()` while another goroutine is busy. It is 101 collections in a row, " +
			"so a slow spell can raise any line.",
	})
}

// collectorDelay times a forced collection, which must stop the updating goroutine
// several times, while a large change is under way.
func collectorDelay(*referee) string {
	const n, k = 10_000, 32
	p := work.NewProblem[float64](n, k)
	t := newGrid("running at n = 10,000", "median µs", "90th percentile µs")
	for _, c := range []struct {
		name string
		loop work.Loop
	}{
		{"a plain Go loop", func(int) { _ = slices.Max(p.Data) }},
		{"`Downdate`", p.RankOne(p.Upper(), "Downdate")},
		{"`Update`, lower", p.RankOne(p.Lower(), "Update")},
		{"`RankK`, k = 32", p.RankK(p.Upper(), work.Weights(k, 1.0))},
	} {
		stop := make(chan struct{})
		go func() {
			for {
				select {
				case <-stop:
					return
				default:
					c.loop(1)
				}
			}
		}()
		pauses := make([]time.Duration, 101)
		for i := range pauses {
			time.Sleep(time.Millisecond)
			pauses[i] = timed(func(int) { runtime.GC() }, 1)
		}
		stop <- struct{}{}
		slices.Sort(pauses)
		t.row(c.name, figure(1e6*pauses[50].Seconds()), figure(1e6*pauses[90].Seconds()))
	}
	return t.String()
}
