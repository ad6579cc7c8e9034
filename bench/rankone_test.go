package bench

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
	"github.com/chol/chol/gonumchol"
	"github.com/chol/chol/internal/paths"
)

var sizes = []int{16, 100, 256, 1000}

func run(b *testing.B, name string, loop work.Loop) {
	b.Run(name, func(b *testing.B) {
		loop(1)
		b.ReportAllocs()
		b.ResetTimer()
		loop(b.N)
	})
}

func eachSize(b *testing.B, benchmark func(*testing.B, *work.Problem[float64])) {
	for _, n := range sizes {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) { benchmark(b, work.NewProblem[float64](n, 32)) })
	}
}

func layouts[T chol.Float](p *work.Problem[T], each func(name string, f *chol.Factor[T])) {
	each("layout=upper", p.Upper())
	each("layout=lower", p.Lower())
}

func BenchmarkRankOne(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, method := range []string{"Update", "Downdate", "DowndateA", "DowndateB", "DowndateC"} {
			for _, path := range paths.Available() {
				run(b, "call="+method+"/impl="+path, p.RankOne(p.Upper(), method).On(path))
			}
		}
		for _, c := range directions {
			run(b, "call="+c.method+"/impl=gonum", work.SymRankOne[mat.Cholesky](p, c.sign, false))
			run(b, "call="+c.method+"/impl=gonumchol", work.SymRankOne[gonumchol.Cholesky](p, c.sign, false))
		}
		run(b, "call=Downdate/impl=gonumBLAS", work.BLASDowndate(p))
	})
}

var directions = []struct {
	method string
	sign   float64
}{{"Update", 1}, {"Downdate", -1}}

func BenchmarkStorage(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		storage(b, "type=float64/", p)
		storage(b, "type=float32/", work.NewProblem[float32](p.N, 1))
	})
}

func storage[T chol.Float](b *testing.B, prefix string, p *work.Problem[T]) {
	layouts(p, func(layout string, f *chol.Factor[T]) {
		run(b, prefix+layout, p.RankOne(f, "Downdate"))
	})
}

func BenchmarkCovariance(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, method := range []string{"Observe", "RankOneWhitened"} {
			run(b, "call="+method, p.RankOne(p.Upper(), method))
		}
	})
}

func BenchmarkLDL(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, c := range directions {
			run(b, "call="+c.method, p.LDL(c.sign))
		}
	})
}
