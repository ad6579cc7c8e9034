//go:build peers

package main

import (
	"fmt"
	"runtime"
	"sync/atomic"

	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "workers", chapter: conditionsChapter, title: "Two workers", measure: twoWorkers,
		caption: "`Update`, `Downdate` and `RankK`. Both columns are speed-ups over one goroutine. The second changes " +
			"two unrelated factors at once, which shows what the other core has to give.",
	})
}

func twoWorkers(r *referee) string {
	if min(runtime.NumCPU(), runtime.GOMAXPROCS(0)) < 2 {
		return "This run had only one core.\n"
	}
	t := newGrid("n", "layout", "weights", "two workers", "two separate factors")
	for _, n := range sizes(2048) {
		// Two factors of half the area show what the second core has to give.
		p, half := work.NewProblem[float64](n, 32), n*707/1000
		a, b := work.NewProblem[float64](half, 32), work.NewProblem[float64](half, 32)
		for _, layout := range []string{"upper", "lower"} {
			for _, alpha := range [][]float64{{1}, {-1}, work.Weights(32, 1.0), work.Weights(32, -1.0)} {
				change := func(p *problem, workers int) work.Loop {
					f := p.Upper()
					f.Lower, f.Workers = layout == "lower", workers
					if len(alpha) == 1 {
						return p.RankOne(f, map[float64]string{1: "Update", -1: "Downdate"}[alpha[0]])
					}
					return p.RankK(f, alpha)
				}
				first, second := change(a, 1), change(b, 1)
				s := r.race(field{
					"one": {change(p, 1)}, "two": {change(p, 2)},
					"in turn": {func(repeats int) {
						for range repeats {
							first(1)
							second(1)
						}
					}},
					"at once": {atOnce(first, second)},
				})
				t.row(whole(n), layout, fmt.Sprintf("%d × %+g", len(alpha), alpha[0]), s.ratio("one", "two"), s.ratio("in turn", "at once"))
			}
		}
	}
	return t.String()
}

func atOnce(first, second work.Loop) work.Loop {
	return func(repeats int) {
		var done atomic.Bool
		go func() {
			first(repeats)
			done.Store(true)
		}()
		runtime.Gosched()
		second(repeats)
		for !done.Load() {
			runtime.Gosched()
		}
	}
}
