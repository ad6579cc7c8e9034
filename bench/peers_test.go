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
