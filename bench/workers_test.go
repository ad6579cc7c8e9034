package bench

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
)

// BenchmarkBusyWorkers reports the median time with two workers over that with
// one, beside goroutines that never rest.
func BenchmarkBusyWorkers(b *testing.B) {
	for _, n := range []int{1400, 2048} {
		p := work.NewProblem[float64](n, 32)
		layouts(p, func(layout string, f *chol.Factor[float64]) {
			for _, alpha := range [][]float64{{1}, {-1}, work.Weights(32, -1.0)} {
				for _, busy := range []int{0, 1, 4} {
					b.Run(fmt.Sprintf("n=%d/%s/k=%d/sign=%+g/busy=%d", n, layout, len(alpha), alpha[0], busy), func(b *testing.B) {
						defer spin(busy)()
						compareWorkers(b, f, p.RankK(f, alpha))
					})
				}
			}
		})
	}
}

// compareWorkers alternates short runs, each after a call that settles the caches.
func compareWorkers(b *testing.B, f *chol.Factor[float64], loop work.Loop) {
	var times [3][]time.Duration
	for b.Loop() {
		for f.Workers = 1; f.Workers <= 2; f.Workers++ {
			loop(1)
			for range 4 {
				start := time.Now()
				loop(1)
				times[f.Workers] = append(times[f.Workers], time.Since(start))
			}
		}
	}
	one, two := medianMicros(times[1]), medianMicros(times[2])
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(one, "serial-µs")
	b.ReportMetric(two/one, "two/serial")
}

func medianMicros(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2]) / float64(time.Microsecond)
}

// spin keeps goroutines busy until stop is called.
func spin(goroutines int) (stop func()) {
	var stopped atomic.Bool
	var group sync.WaitGroup
	for range goroutines {
		group.Add(1)
		go func() {
			defer group.Done()
			for !stopped.Load() {
				continue
			}
		}()
	}
	return func() {
		stopped.Store(true)
		group.Wait()
	}
}
