//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "steep", chapter: rankOneChapter, title: "Large updates, and singular factors", measure: steepUpdates,
		caption: "The time of `Update` over that of one whose ‖R⁻ᵀx‖ is 0.1. The singular factor has zeros in the lower " +
			"half of its rows. Each call gets a fresh copy of the factor, which is made outside the timing.",
	})
}

func steepUpdates(r *referee) string {
	t := newGrid("n", "ordinary µs", "‖R⁻ᵀx‖ = 1000", "singular")
	for _, n := range sizes(4, 8, 12, 16, 32, 64, 256) {
		p, count := work.NewProblem[float64](n, 1), max(1, 2048/(n*n))
		s, _ := r.raceRoundTrips(map[string]work.RoundTrip{
			"ordinary": p.UpdateOfCopies(count, 0.1, n), "large": p.UpdateOfCopies(count, 1000, n), "singular": p.UpdateOfCopies(count, 1, n/2),
		})
		t.row(whole(n), s.per(count).micros("ordinary"), s.ratio("large", "ordinary"), s.ratio("singular", "ordinary"))
	}
	return t.String()
}
