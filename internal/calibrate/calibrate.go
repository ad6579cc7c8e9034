// Package calibrate times a route against its absence, for the BenchmarkRoutes of each
// package. A route is a second way to a result that exists only for speed, and a
// threshold in the package's tuning.go says when it runs.
package calibrate

import (
	"math"
	"testing"
	"time"
)

// turnLength is long beside the clock's step, and short beside a slow spell of the machine.
const turnLength = 200 * time.Microsecond

// Gain times call in turns with *threshold at taken and at avoided, two values that force
// the route and rule it out. It reports each best time, and their ratio as "gain", which
// is above 1 where the route pays. A call that fails stops the benchmark.
func Gain[Threshold bool | int | float64](b *testing.B, threshold *Threshold, taken, avoided Threshold, call func() error) {
	usual := *threshold
	defer func() { *threshold = usual }()
	turn := func(setting Threshold, repeats int) time.Duration {
		*threshold = setting
		start := time.Now()
		for range repeats {
			if err := call(); err != nil {
				b.Fatal(err)
			}
		}
		return time.Since(start)
	}

	turn(taken, 1) // These two warm the pools and the caches.
	turn(avoided, 1)
	repeats := 1
	for turn(taken, repeats) < turnLength {
		repeats *= 2
	}
	with, without := time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
	for b.Loop() {
		with = min(with, turn(taken, repeats))
		without = min(without, turn(avoided, repeats))
	}
	b.ReportMetric(float64(with)/float64(repeats), "ns/op")
	b.ReportMetric(float64(without)/float64(repeats), "ns-without")
	b.ReportMetric(float64(without)/float64(with), "gain")
}
