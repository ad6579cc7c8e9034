//go:build peers

package main

import (
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/peers/avx2"
	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/internal/paths"
)

type problem = work.Problem[float64]

var methods = []string{"Downdate", "DowndateC", "Update"}

func ours(p *problem) field {
	f := field{}
	for _, method := range methods {
		f[method] = []work.Loop{p.RankOne(p.Upper(), method)}
	}
	return f
}

func (f field) withEigen(p *problem) field {
	f["Eigen down"], f["Eigen up"] = []work.Loop{peers.Eigen(p, 1, -1)}, []work.Loop{peers.Eigen(p, 1, 1)}
	return f
}

func (f field) withPasses(p *problem) field {
	for _, rows := range peers.PassRows {
		f["read"] = append(f["read"], peers.ReadPass(p, rows))
		f["in place"] = append(f["in place"], peers.InPlacePass(p, rows))
	}
	return f
}

func againstEigen(r *referee) string {
	t := newTable("n", "`Downdate` µs", "`DowndateC` µs", "`Update` µs", "Eigen down µs", "Eigen up µs",
		"`Downdate` speed-up", "`DowndateC` speed-up", "`Update` speed-up")
	for _, n := range sizes(6, 8, 16, 27, 32, 64, 100, 128, 256, 333, 512, 1000, 2048) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(ours(p).withEigen(p))
		t.row(whole(n), s.micros("Downdate"), s.micros("DowndateC"), s.micros("Update"), s.micros("Eigen down"), s.micros("Eigen up"),
			s.ratio("Eigen down", "Downdate"), s.ratio("Eigen down", "DowndateC"), s.ratio("Eigen up", "Update"))
	}
	return t.String()
}

func againstMemory(r *referee) string {
	t := newTable("n", "read pass µs", "in-place pass µs", "`DowndateC` ÷ in-place", "`Update` ÷ in-place", "`Downdate` ÷ both passes")
	for _, n := range sizes(256, 512, 1000, 2048, 10_000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(ours(p).withPasses(p))
		s["both"] = s["read"] + s["in place"]
		t.row(whole(n), s.micros("read"), s.micros("in place"), s.ratio("DowndateC", "in place"), s.ratio("Update", "in place"), s.ratio("Downdate", "both"))
	}
	return t.String()
}

func againstGonum(r *referee) string {
	t := newTable("n", "`Downdate` µs", "`SymRankOne` µs", "speed-up", "gonum's BLAS µs", "speed-up")
	for _, n := range sizes(16, 100, 256, 1000) {
		p := work.NewProblem[float64](n, 1)
		s := r.race(field{
			"ours":  {p.RankOne(p.Upper(), "Downdate")},
			"gonum": {work.SymRankOne[mat.Cholesky](p, -1, false)},
			"BLAS":  {work.BLASDowndate(p)},
		})
		t.row(whole(n), s.micros("ours"), s.micros("gonum"), s.ratio("gonum", "ours"), s.micros("BLAS"), s.ratio("BLAS", "ours"))
	}
	return t.String()
}

func lowerLayout(r *referee) string {
	t := newTable("n", "`Downdate` ÷ upper", "`DowndateC` ÷ upper", "`Update` ÷ upper", "`Downdate` over `dch1dn`", "`Update` over `dch1up`")
	for _, n := range sizes(64, 250, 1000, 1024) {
		p := work.NewProblem[float64](n, 1)
		f := ours(p)
		for _, method := range methods {
			f["lower "+method] = []work.Loop{p.RankOne(p.Lower(), method)}
		}
		f["dch1dn"], f["dch1up"] = []work.Loop{peers.Qrupdate(p, -1)}, []work.Loop{peers.Qrupdate(p, 1)}
		s := r.race(f)
		t.row(whole(n), s.ratio("lower Downdate", "Downdate"), s.ratio("lower DowndateC", "DowndateC"), s.ratio("lower Update", "Update"),
			s.ratio("dch1dn", "lower Downdate"), s.ratio("dch1up", "lower Update"))
	}
	return t.String()
}

func singlePrecision(r *referee) string {
	t := newTable("n", "`Downdate`", "`DowndateC`", "`Update`")
	for _, n := range sizes(64, 1000) {
		f, single := ours(work.NewProblem[float64](n, 1)), work.NewProblem[float32](n, 1)
		for _, method := range methods {
			f["single "+method] = []work.Loop{single.RankOne(single.Upper(), method)}
		}
		s := r.race(f)
		t.row(whole(n), s.ratio("Downdate", "single Downdate"), s.ratio("DowndateC", "single DowndateC"), s.ratio("Update", "single Update"))
	}
	return t.String()
}

func narrowerPaths(r *referee) string {
	if !slices.Contains(paths.Available(), "avx2") {
		return "This CPU has no AVX2.\n"
	}
	t := newTable("n", "`avx2` downdate", "`avx2` update", "`generic` downdate", "`generic` update")
	for _, n := range sizes(32, 64, 128, 256, 512, 1000) {
		p := work.NewProblem[float64](n, 1)
		f := field{"Eigen down": {avx2.Eigen(p, -1)}, "Eigen up": {avx2.Eigen(p, 1)}}
		for _, path := range []string{"avx2", "generic"} {
			f[path+" down"] = []work.Loop{p.RankOne(p.Upper(), "Downdate").On(path), p.RankOne(p.Upper(), "DowndateC").On(path)}
			f[path+" up"] = []work.Loop{p.RankOne(p.Upper(), "Update").On(path)}
		}
		s := r.race(f)
		t.row(whole(n), s.ratio("Eigen down", "avx2 down"), s.ratio("Eigen up", "avx2 up"), s.ratio("Eigen down", "generic down"), s.ratio("Eigen up", "generic up"))
	}
	return t.String()
}

func awkwardInputs(r *referee) string {
	t := newTable("factor", "`Downdate`", "`DowndateC`", "`Update`", "lower `Update`")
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

func elements(n int) float64 { return float64(n) * float64(n+1) / 2 }

// collectorDelay times a forced collection, which must stop the updating goroutine
// several times, while a large change is under way.
func collectorDelay(*referee) string {
	const n, k = 10_000, 32
	p := work.NewProblem[float64](n, k)
	t := newTable("running at n = 10,000", "median µs", "90th percentile µs")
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
