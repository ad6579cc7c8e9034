//go:build peers

package main

import (
	"fmt"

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
	for _, n := range sizes(6, 16, 64, 256, 1000, 2048) {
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
	for _, n := range sizes(16, 64, 256, 1000) {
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
	t := newTable("n", "layout", "`Update`", "`Downdate`", "`RankK`, 32 updates", "`RankK`, 32 downdates")
	for _, n := range sizes(512, 1000, 2048) {
		p := work.NewProblem[float64](n, 32)
		for _, layout := range []string{"upper", "lower"} {
			one, two := p.Upper(), p.Upper()
			one.Lower, two.Lower, two.Workers = layout == "lower", layout == "lower", 2
			gain := func(alpha []float64) string {
				return r.race(field{"one": {p.RankK(one, alpha)}, "two": {p.RankK(two, alpha)}}).ratio("one", "two")
			}
			t.row(whole(n), layout, gain([]float64{1}), gain([]float64{-1}), gain(work.Weights(32, 1.0)), gain(work.Weights(32, -1.0)))
		}
	}
	return t.String()
}
