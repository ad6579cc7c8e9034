//go:build peers

package main

import (
	"fmt"
	"runtime"
	"sync/atomic"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func rankK(r *referee) string {
	t := newTable("n", "k", "weights", "`RankK` µs", "over k Eigen downdates", "GFLOP/s", "FMA peak", "lower ÷ upper")
	for _, c := range []struct {
		n, k int
		sign float64
	}{{16, 8, -1}, {64, 8, -1}, {256, 32, -1}, {1000, 32, -1}, {1000, 8, 1}, {1000, 32, 1}} {
		p, alpha, flops := work.NewProblem[float64](c.n, c.k), work.Weights(c.k, c.sign), 2*c.k*c.n*c.n
		s := r.race(field{
			"ours": {p.RankK(p.Upper(), alpha)}, "lower": {p.RankK(p.Lower(), alpha)},
			"Eigen": {peers.Eigen(p, c.k, -1)}, "peak": {peers.Flops(flops)},
		})
		rate := func(name string) string { return figure(float64(flops) / s[name] / 1e9) }
		t.row(whole(c.n), whole(c.k), fmt.Sprintf("%+g", c.sign), s.micros("ours"), s.ratio("Eigen", "ours"), rate("ours"), rate("peak"), s.ratio("lower", "ours"))
	}
	return t.String()
}

func fewVectors(r *referee) string {
	weights := [][]float64{{-1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1, 1}, {-1, -1, -1}, {1, 1, -1, -1}, {1, 1, 1, 1}, {-1, -1, -1, -1}, work.Weights(8, 1.0, -1)}
	t := newTable("n", "−", "+−", "++", "−−", "+++", "−−−", "++−−", "++++", "−−−−", "4+ 4−")
	for _, n := range sizes(6, 16, 64, 256, 1000, 3000) {
		p, cells := work.NewProblem[float64](n, 8), []string{whole(n)}
		for _, alpha := range weights {
			s := r.race(field{"ours": {p.RankK(p.Upper(), alpha)}, "loop": {p.EachRankOne(p.Upper(), alpha)}})
			cells = append(cells, s.ratio("loop", "ours"))
		}
		t.row(cells...)
	}
	return t.String()
}

// breakEven finds the k at which a rank-k update takes as long as a factorization.
func breakEven(r *referee) string {
	t := newTable("n", "`Factorize` µs", "k")
	for _, n := range sizes(64, 256, 1000) {
		// The time is close to linear in k between these two.
		p, few, many := work.NewProblem[float64](n, n), max(4, n/8), n/2
		s := r.race(field{
			"few": {p.RankK(p.Upper(), work.Weights(few, 1.0))}, "many": {p.RankK(p.Upper(), work.Weights(many, 1.0))},
			"afresh": {p.Factorize(false)},
		})
		t.row(whole(n), s.micros("afresh"), whole(few+int(float64(many-few)*(s["afresh"]-s["few"])/(s["many"]-s["few"]))))
	}
	return t.String()
}

func twoWorkers(r *referee) string {
	t := newTable("n", "layout", "weights", "two workers", "two separate factors")
	for _, n := range sizes(2048) {
		// Two factors of half the area show what the second core has to give.
		p, half := work.NewProblem[float64](n, 32), n*707/1000
		a, b := work.NewProblem[float64](half, 32), work.NewProblem[float64](half, 32)
		for _, layout := range []string{"upper", "lower"} {
			for _, alpha := range [][]float64{{1}, {-1}, work.Weights(32, 1.0), work.Weights(32, -1.0)} {
				change := func(p *problem, workers int) work.Loop {
					f := p.Upper()
					f.Lower, f.Workers = layout == "lower", workers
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
