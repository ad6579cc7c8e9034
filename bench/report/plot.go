//go:build peers

package main

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/peers"
	"github.com/chol/chol/bench/internal/work"
)

// The plot's frame in pixels, and the ranges of its logarithmic axes.
const (
	left, right, top, bottom = 60, 620, 40, 440
	leastN, mostN            = 6, 4000
	leastTime, mostTime      = 0.03, 200
)

var curves = []struct{ name, label, style string }{
	{"gonum", "gonum SymRankOne", `stroke="#999"`},
	{"BLAS", "gonum's BLAS alone", `stroke="#999" stroke-dasharray="7 3"`},
	{"qrupdate", "qrupdate dch1dn", `stroke="#009e73"`},
	{"Eigen down", "Eigen rankUpdate", `stroke="#d55e00"`},
	{"Downdate", "chol Downdate", `stroke="#56b4e9" stroke-width="3"`},
	{"DowndateC", "chol DowndateC", `stroke="#0050a0" stroke-width="3"`},
	{"in place", "one in-place pass", `stroke="#000" stroke-dasharray="2 3"`},
}

func across(n float64) float64 {
	return left + (right-left)*math.Log(n/leastN)/math.Log(mostN/leastN)
}

func down(nanoseconds float64) float64 {
	return bottom - (bottom-top)*math.Log(nanoseconds/leastTime)/math.Log(mostTime/leastTime)
}

func init() { register(table{name: "plot", measure: plot}) }

// plot returns an SVG picture of a downdate's time per element against n.
func plot(r *referee) string {
	points := map[string]string{}
	for _, n := range []int{6, 8, 12, 16, 24, 32, 48, 64, 100, 128, 180, 256, 360, 512, 720, 1000, 1400, 2048, 2800, 4000} {
		p := work.NewProblem[float64](n, 1)
		f := ours(p).withEigen(p).withPasses(p)
		delete(f, "Update")
		delete(f, "Eigen up")
		delete(f, "read")
		if n <= 2048 { // Beyond that, it would take longer than all the rest.
			f["gonum"] = []work.Loop{work.SymRankOne[mat.Cholesky](p, -1, false)}
		}
		f["BLAS"], f["qrupdate"] = []work.Loop{work.BLASDowndate(p)}, []work.Loop{peers.Qrupdate(p, -1)}
		for name, time := range r.race(f) {
			// The passes skip a few rows and columns, which matters in a small factor.
			if name != "in place" || n >= 32 {
				points[name] += fmt.Sprintf("%.1f,%.1f ", across(float64(n)), down(1e9*time/elements(n)))
			}
		}
	}
	var svg strings.Builder
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="820" height="490" font-family="sans-serif" font-size="13" stroke-width="1.8">` + "\n")
	svg.WriteString(`<rect width="820" height="490" fill="#fff"/>` + "\n")
	text := func(x, y float64, anchor, words string) {
		fmt.Fprintf(&svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, words)
	}
	line := func(x0, y0, x1, y1 float64, style string) {
		fmt.Fprintf(&svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" %s/>\n", x0, y0, x1, y1, style)
	}
	const grid = `stroke="#e4e4e4" stroke-width="1"`
	text(left, top-16, "start", "Nanoseconds per element of the triangle, one float64 downdate, kernel "+chol.Kernel())
	text((left+right)/2, bottom+38, "middle", "order n")
	for n := 8.0; n < mostN; n *= 2 {
		line(across(n), top, across(n), bottom, grid)
		text(across(n), bottom+18, "middle", fmt.Sprint(n))
	}
	for _, time := range []float64{0.03, 0.1, 0.3, 1, 3, 10, 30, 100} {
		line(left, down(time), right, down(time), grid)
		text(left-8, down(time)+4, "end", fmt.Sprint(time))
	}
	for i, c := range curves {
		fmt.Fprintf(&svg, "<polyline points=\"%s\" fill=\"none\" %s/>\n", strings.TrimSpace(points[c.name]), c.style)
		y := float64(top + 110 + 26*i)
		line(right+14, y, right+44, y, c.style)
		text(right+52, y+4, "start", c.label)
	}
	return svg.String() + "</svg>\n"
}
