//go:build peers

package bench

import (
	"fmt"
	"testing"

	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

func BenchmarkRankOnePeers(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, c := range directions {
			run(b, "call="+c.method+"/impl=chol", p.RankOne(p.Upper(), c.method))
			run(b, "call="+c.method+"/impl=Eigen", peers.Eigen(p, 1, c.sign))
			run(b, "call="+c.method+"/impl=qrupdate", peers.Qrupdate(p, c.sign))
		}
	})
}

func BenchmarkPass(b *testing.B) {
	eachSize(b, func(b *testing.B, p *work.Problem[float64]) {
		for _, rows := range peers.PassRows {
			run(b, fmt.Sprint("kind=read/rows=", rows), peers.ReadPass(p, rows))
			run(b, fmt.Sprint("kind=inPlace/rows=", rows), peers.InPlacePass(p, rows))
		}
	})
}

func BenchmarkOpenBLAS(b *testing.B) {
	for _, n := range sizes {
		p, out := work.NewProblem[float64](n, 64), make([]float64, n*max(n, 64))
		run(b, fmt.Sprintf("n=%d/call=dpotrf", n), peers.Dpotrf(p, false, out))
		run(b, fmt.Sprintf("n=%d/call=dtrsm64", n), peers.Dtrsm(p, false, "Forward", out))
		run(b, fmt.Sprintf("n=%d/call=dpotri", n), peers.Dpotri(p, false, out))
	}
}
