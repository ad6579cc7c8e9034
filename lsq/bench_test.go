package lsq

import (
	"errors"
	"fmt"
	"testing"
)

// BenchmarkStep times the calls that docs/least-squares.md tabulates. In the ill-conditioned
// fits, a regressor lies 10⁹ from zero beside the column of ones.
func BenchmarkStep(b *testing.B) {
	for _, c := range []struct {
		p     int
		level float64
	}{{6, 0}, {50, 0}, {6, 1e9}, {50, 1e9}} {
		size := max(100, 4*c.p)
		rows, beta := sample(newRand(), 3*size+1, c.p, 100), make([]float64, c.p)
		for _, o := range rows {
			o.x[1] += c.level
		}
		var r *Regression
		var w *Window
		for _, step := range []struct {
			name string
			run  func(in, out observation) error
		}{
			{"Add", func(in, _ observation) error { return r.Add(in.x, in.y) }},
			{"Add+Coefficients", func(in, _ observation) error { return errors.Join(r.Add(in.x, in.y), r.Coefficients(beta)) }},
			{"Add+Remove", func(in, out observation) error { return errors.Join(r.Add(in.x, in.y), r.Remove(out.x, out.y)) }},
			{"Push", func(in, _ observation) error { return w.Push(in.x, in.y) }},
			{"Push+Coefficients", func(in, _ observation) error { return errors.Join(w.Push(in.x, in.y), w.Coefficients(beta)) }},
		} {
			b.Run(fmt.Sprintf("p=%d/level=%g/%s", c.p, c.level, step.name), func(b *testing.B) {
				r, w = New(c.p), NewWindow(c.p, size)
				for _, o := range rows[:size] {
					if err := errors.Join(r.Add(o.x, o.y), w.Push(o.x, o.y)); err != nil {
						b.Fatal(err)
					}
				}
				for i := 0; b.Loop(); i++ {
					if err := step.run(rows[(i+size)%len(rows)], rows[i%len(rows)]); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
