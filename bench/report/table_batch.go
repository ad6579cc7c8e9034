//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "batch", chapter: packagesChapter, title: "A batch of small factors", measure: batchChanges,
		caption: "A time is for one of 256 factors. Eigen knows the order at compile time, and works in float64. " +
			"`RankOne` has weights of both signs.",
	})
	register(table{
		name: "batchmethods", chapter: packagesChapter, title: "A batch's other methods", measure: batchMethods,
		caption: "Nanoseconds for one of 256 factors, and speed-ups over Eigen with the order known at compile time. The solves and `MulL` " +
			"include a copy of their vectors.",
	})
	register(table{
		name: "batchfilter", chapter: packagesChapter, title: "A batch of filters", measure: batchFilter,
		caption: "Nanoseconds for one of 256 factors. `Observe` gives its gain and s. `Transform` has one dense matrix " +
			"for all the factors. The update of zero factors includes the `Scale` by 0 that makes them so.",
	})
	register(table{
		name: "batchmillion", chapter: packagesChapter, title: "A batch of a million", measure: batchMillion,
		caption: "`Downdate` of 2²⁰ factors, beside Eigen with the order known at compile time. A time is for one factor.",
	})
	register(table{
		name: "batchorders", chapter: packagesChapter, title: "A batch or a loop", measure: batchOrders,
		caption: "Speed-ups of a batch of 64 factors over a loop over `chol.Factor`. Under 1, the loop is the better choice.",
	})
}

const batchCount = 256

func batchChanges(r *referee) string {
	t := newGrid("n", "`Downdate` ns", "`Update` ns", "`RankOne` ns", "float32 `Downdate` ns", "Eigen down ns",
		"`Downdate` speed-up", "`Update` speed-up", "float32 speed-up")
	for _, n := range sizes(2, 3, 4, 6, 9, 12) {
		m := work.NewMany[float64](n, batchCount)
		f := batchField(m, "Downdate", "Update", "RankOne")
		f["float32"] = []work.Loop{work.NewMany[float32](n, batchCount).Batch("Downdate")}
		if peers.HasFixedEigen(n) {
			f["Eigen down"], f["Eigen up"] = []work.Loop{peers.FixedEigen(m, -1)}, []work.Loop{peers.FixedEigen(m, 1)}
		}
		s := r.race(f).per(m.Count)
		t.row(whole(n), s.nanos("Downdate"), s.nanos("Update"), s.nanos("RankOne"), s.nanos("float32"), s.nanos("Eigen down"),
			s.ratio("Eigen down", "Downdate"), s.ratio("Eigen up", "Update"), s.ratio("Eigen down", "float32"))
	}
	return t.String()
}

func batchField(m *work.Many[float64], names ...string) field {
	f := field{}
	for _, name := range names {
		f[name] = []work.Loop{m.Batch(name)}
	}
	return f
}

func batchMethods(r *referee) string {
	t := newGrid("n", "`Forward`", "`Backward`", "`MulL`", "`Scale`", "`LogDet`", "`Solve`", "`Factorize`", "`Solve` speed-up", "`Factorize` speed-up")
	for _, n := range sizes(2, 3, 4, 6, 9, 12) {
		m, names := work.NewMany[float64](n, batchCount), []string{"Forward", "Backward", "MulL", "Scale", "LogDet", "Solve", "Factorize"}
		f := batchField(m, names...)
		if peers.HasFixedEigen(n) {
			out := make([]float64, len(m.Data))
			f["Eigen solve"] = []work.Loop{peers.FixedEigenSolve(m, out)}
			f["Eigen factorize"] = []work.Loop{peers.FixedEigenFactorize(m, out)}
		}
		s, cells := r.race(f).per(m.Count), []string{whole(n)}
		for _, name := range names {
			cells = append(cells, s.nanos(name))
		}
		t.row(append(cells, s.ratio("Eigen solve", "Solve"), s.ratio("Eigen factorize", "Factorize"))...)
	}
	return t.String()
}

func batchFilter(r *referee) string {
	t := newGrid("n", "`Observe`", "`Transform`", "`Mahalanobis`", "`Gram`", "`Observe` ÷ `Downdate`", "`Update` of zero ÷ of full")
	for _, n := range sizes(2, 3, 4, 6, 9, 12) {
		m := work.NewMany[float64](n, batchCount)
		s := r.race(batchField(m, "Observe", "Transform", "Mahalanobis", "Gram", "Downdate", "Update", "UpdateOfZero")).per(m.Count)
		t.row(whole(n), s.nanos("Observe"), s.nanos("Transform"), s.nanos("Mahalanobis"), s.nanos("Gram"),
			s.ratio("Observe", "Downdate"), s.ratio("UpdateOfZero", "Update"))
	}
	return t.String()
}

func batchMillion(r *referee) string {
	t := newGrid("n", "MiB of factors", "`Downdate` ns", "Eigen ns", "speed-up")
	for _, n := range sizes(3, 6) {
		// Far above this order, the problems would not fit in memory.
		if n > 16 || !peers.HasFixedEigen(n) {
			t.row(whole(n), absent, absent, absent, absent)
			continue
		}
		m := work.NewMany[float64](n, batchCount).Repeated(1 << 20 / batchCount)
		s := r.race(field{"batch": {m.Batch("Downdate")}, "Eigen": {peers.FixedEigen(m, -1)}}).per(m.Count)
		t.row(whole(n), whole(4*n*(n+1)), s.nanos("batch"), s.nanos("Eigen"), s.ratio("Eigen", "batch"))
	}
	return t.String()
}

func batchOrders(r *referee) string {
	t := newGrid("n", "`Downdate`", "`Solve`", "`Factorize`", "`Transform`")
	for _, n := range sizes(4, 12, 24, 32, 48, 49, 64) {
		m, cells := work.NewMany[float64](n, 64), []string{whole(n)}
		for _, method := range []string{"Downdate", "Solve", "Factorize", "Transform"} {
			cells = append(cells, r.race(field{"batch": {m.Batch(method)}, "loop": {m.InTurn(method)}}).ratio("loop", "batch"))
		}
		t.row(cells...)
	}
	return t.String()
}
