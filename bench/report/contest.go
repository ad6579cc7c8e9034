//go:build peers

package main

import (
	"flag"
	"math"
	"time"

	"github.com/chol/chol/bench/internal/work"
)

var rounds = flag.Int("rounds", 40, "turns for each contestant")

const turnLength = 2 * time.Millisecond

// A field names the contestants. One that has several loops counts with its fastest.
type field map[string][]work.Loop

// seconds holds each contestant's time for one call.
type seconds map[string]float64

// race lets the contestants take turns, so that a slow spell of the machine falls
// on all of them, and keeps each one's best turn.
func race(contestants field) seconds {
	type entry struct {
		name    string
		loop    work.Loop
		repeats int
	}
	var entries []entry
	best := seconds{}
	for name, loops := range contestants {
		best[name] = math.Inf(1)
		for _, loop := range loops {
			loop(1)
			repeats := 1
			for timed(loop, repeats) < turnLength {
				repeats *= 2
			}
			entries = append(entries, entry{name, loop, repeats})
		}
	}
	spent := map[string]time.Duration{}
	for range *rounds {
		for _, e := range entries {
			// A very slow contestant gets fewer turns.
			if spent[e.name] > time.Duration(*rounds)*25*turnLength {
				continue
			}
			warmUp := timed(e.loop, 1)
			turn := timed(e.loop, e.repeats)
			spent[e.name] += warmUp + turn
			best[e.name] = min(best[e.name], turn.Seconds()/float64(e.repeats))
		}
	}
	return best
}

func timed(loop work.Loop, repeats int) time.Duration {
	start := time.Now()
	loop(repeats)
	return time.Since(start)
}
