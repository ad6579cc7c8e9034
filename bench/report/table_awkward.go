//go:build peers

package main

import "github.com/chol/chol/bench/internal/work"

func init() {
	register(table{
		name: "awkward", chapter: conditionsChapter, title: "Awkward inputs", measure: awkwardInputs,
		caption: "Nanoseconds per element. At an odd stride the rows' vectors straddle cache lines, which `New` avoids " +
			"by padding. A banded factor makes the intermediate values decay towards the subnormal numbers.",
	})
}

func awkwardInputs(r *referee) string {
	t := newGrid("factor", "`Downdate`", "`DowndateC`", "`Update`", "lower `Update`")
	add := func(name string, p *problem) {
		f := ours(p)
		f["lower"] = []work.Loop{p.RankOne(p.Lower(), "Update")}
		s := r.race(f)
		each := func(method string) string { return figure(1e9 * s[method] / elements(p.N)) }
		t.row(name, each("Downdate"), each("DowndateC"), each("Update"), each("lower"))
	}
	for _, n := range sizes(248, 255, 256, 257, 1000, 1023, 1024, 1025) {
		add("n = "+whole(n), work.NewProblem[float64](n, 1))
	}
	add("n = 1000, banded", work.NewProblem[float64](1000, 1).Banded())
	return t.String()
}
