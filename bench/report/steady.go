//go:build peers

package main

// A shared machine has slow spells: while a neighbour runs on the other half of the
// core, the same call can take 1.8 times as long, for seconds on end. A figure is a
// contestant's best turn, so it is wrong only if all of its turns fell in such spells.
// To find that out, a fixed loop is timed before and after every turn.

import (
	"slices"
	"time"

	"github.com/chol/chol/bench/internal/work"
)

const (
	// A turn is steady if the fixed loop, on both sides of it, took at most this multiple
	// of its usual best. On a Zen 3, changes of clock rate give up to 1.1, and a busy
	// neighbour 1.4 or more.
	slack = 1.2

	// A race is steady once each of its loops has had this many steady turns. One could
	// have been hit by an interrupt, which the fixed loop does not see.
	steadyTurns = 2

	// No page is written if more than this share of the races is unsteady.
	mostUnsteady = 0.05
)

// fixedLoop is six independent chains of integer operations, in registers. It is limited
// by how many instructions the core starts in a cycle, so it feels a neighbour. A loop
// of FMAs hardly does.
var fixedLoop work.Loop = func(repeats int) {
	var a, b, c, d, e, f int
	for i := range repeats {
		a, b, c, d, e, f = a+i, b^i, c-i, d+i, e^i, f-i
		a, b, c, d, e, f = a^i, b+i, c^i, d^i, e+i, f^i
	}
	fixedLoopResult = a + b + c + d + e + f
}

// fixedLoopResult keeps the compiler from dropping the loop.
var fixedLoopResult int //nolint:unused // Being written is its whole job.

// A gauge holds every time that the fixed loop took in a run.
type gauge struct{ readings []time.Duration }

// read times the fixed loop, for about 20 µs. The best of three leaves out interrupts.
func (g *gauge) read() time.Duration {
	const repeats = 20_000
	reading := min(timed(fixedLoop, repeats), timed(fixedLoop, repeats), timed(fixedLoop, repeats))
	g.readings = append(g.readings, reading)
	return reading
}

// limit is the longest reading that counts as steady. The usual best is the first
// percentile, so that a moment at a higher clock rate does not condemn the whole run.
func (g *gauge) limit() time.Duration {
	if len(g.readings) == 0 {
		return 0
	}
	slices.Sort(g.readings)
	return time.Duration(slack * float64(g.readings[len(g.readings)/100]))
}

// conditions has an entry for each turn of one loop: the slower of the readings before and after it.
type conditions []time.Duration

func (c conditions) steady(limit time.Duration) bool {
	count := 0
	for _, reading := range c {
		if reading <= limit {
			count++
		}
	}
	return count >= steadyTurns
}
