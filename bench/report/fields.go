//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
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

func elements(n int) float64 { return float64(n) * float64(n+1) / 2 }
