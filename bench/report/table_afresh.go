//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "afresh", chapter: rankKChapter, title: "When to factorize afresh", measure: breakEven,
		caption: "From this k on, `RankK` with positive weights takes longer than `Factorize`, not counting the time " +
			"to form the matrix.",
	})
}

// breakEven finds the k at which a rank-k update takes as long as a factorization.
func breakEven(r *referee) string {
	t := newGrid("n", "`Factorize` µs", "k")
	for _, n := range sizes(64, 256, 1000) {
		// The time is close to linear in k between these two.
		few, many := max(4, n/8), max(8, n/2)
		p := work.NewProblem[float64](n, many)
		s := r.race(field{
			"few": {p.RankK(p.Upper(), work.Weights(few, 1.0))}, "many": {p.RankK(p.Upper(), work.Weights(many, 1.0))},
			"afresh": {p.Factorize(false)},
		})
		k := "under " + whole(few)
		if s["afresh"] >= s["few"] {
			k = whole(few + int(float64(many-few)*(s["afresh"]-s["few"])/(s["many"]-s["few"])))
		}
		t.row(whole(n), s.micros("afresh"), k)
	}
	return t.String()
}
