//go:build peers

package main

import (
	"flag"
	"log"
	"maps"
	"math"
	"time"

	"github.com/chol/chol/bench/internal/work"
)

var laps = flag.Int("laps", 20, "times that each table is measured")

const (
	rounds     = 5
	turnLength = time.Millisecond
)

// A referee keeps each contestant's best time over the laps of one table. A shared
// machine has slow spells that outlast a race, but seldom all the laps.
type referee struct {
	records []seconds
	next    int
}

// inLaps measures the named tables in turn, several times over. A table's races
// must come in the same order each time.
func inLaps(names []string) map[string]string {
	results, referees := map[string]string{}, make([]referee, len(names))
	for lap := range max(1, *laps) {
		log.Printf("lap %d of %d", lap+1, max(1, *laps))
		for i, name := range names {
			referees[i].next = 0
			results[name] = tables[name](&referees[i])
		}
	}
	return results
}

func (r *referee) race(contestants field) seconds {
	result := race(contestants)
	if r.next == len(r.records) {
		r.records = append(r.records, maps.Clone(result))
	}
	record := r.records[r.next]
	r.next++
	for name, time := range result {
		record[name] = min(record[name], time)
	}
	return maps.Clone(record)
}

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
	for range rounds {
		for _, e := range entries {
			// A very slow contestant gets fewer turns.
			if spent[e.name] > time.Duration(rounds)*25*turnLength {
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
