//go:build peers

package main

import (
	"log"
	"maps"
	"time"

	"github.com/chol/chol/bench/internal/work"
)

const (
	rounds     = 5
	turnLength = time.Millisecond
	// A contestant gets no more turns in a race once it has had this long.
	allowance = 40 * time.Millisecond
)

// effort limits a run. The first lap is run whatever it says.
type effort struct {
	laps int
	time time.Duration
}

// inLaps measures the named tables in turn, several times over.
func inLaps(names []string, limit effort) (results map[string]string, laps int) {
	results = map[string]string{}
	referees, start := make([]referee, len(names)), time.Now()
	for {
		lapStart := time.Now()
		for i, name := range names {
			if t := tables[name]; laps == 0 || !t.once {
				referees[i].next = 0
				results[name] = t.measure(&referees[i])
			}
		}
		laps++
		log.Printf("lap %d took %.1f s", laps, time.Since(lapStart).Seconds())
		if laps >= limit.laps || time.Since(start)+time.Since(lapStart) > limit.time {
			return results, laps
		}
	}
}

// A referee keeps each contestant's best time over the laps of one table. A shared
// machine has slow spells that outlast a race, but seldom all the laps.
type referee struct {
	records []seconds
	next    int
}

// A field names the contestants. One that has several loops counts with its fastest.
type field map[string][]work.Loop

// seconds holds each contestant's time for one call.
type seconds map[string]float64

func (s seconds) keepBest(name string, time float64) {
	if old, known := s[name]; !known || time < old {
		s[name] = time
	}
}

// record returns the best times of the table's next race, for the caller to improve.
func (r *referee) record() seconds {
	if r.next == len(r.records) {
		r.records = append(r.records, seconds{})
	}
	r.next++
	return r.records[r.next-1]
}

func (r *referee) race(contestants field) seconds {
	best := r.record()
	var turns []turn
	for name, loops := range contestants {
		for _, loop := range loops {
			turns = append(turns, turn{loop, func(repeats int) {
				best.keepBest(name, timed(loop, repeats).Seconds()/float64(repeats))
			}})
		}
	}
	takeTurns(turns)
	return maps.Clone(best)
}

// raceRoundTrips is a race for calls that cannot be repeated unless they are undone.
func (r *referee) raceRoundTrips(contestants map[string]work.RoundTrip) (there, back seconds) {
	there, back = r.record(), r.record()
	var turns []turn
	for name, trip := range contestants {
		turns = append(turns, turn{func(repeats int) { trip(repeats) }, func(repeats int) {
			first, second := trip(repeats)
			there.keepBest(name, first.Seconds()/float64(repeats))
			back.keepBest(name, second.Seconds()/float64(repeats))
		}})
	}
	takeTurns(turns)
	return maps.Clone(there), maps.Clone(back)
}

// A turn is one contestant's loop, without and with a record of its time.
type turn struct{ practice, counted work.Loop }

// takeTurns interleaves the contestants, so that a slow spell of the machine falls on
// all of them.
func takeTurns(turns []turn) {
	repeats, spent := make([]int, len(turns)), make([]time.Duration, len(turns))
	for i, turn := range turns {
		turn.practice(1)
		repeats[i] = 1
		for timed(turn.practice, repeats[i]) < turnLength {
			repeats[i] *= 2
		}
	}
	for range rounds {
		for i, turn := range turns {
			if spent[i] < allowance {
				// The first call brings the contestant's memory back into the caches.
				spent[i] += timed(turn.practice, 1) + timed(turn.counted, repeats[i])
			}
		}
	}
}

func timed(loop work.Loop, repeats int) time.Duration {
	start := time.Now()
	loop(repeats)
	return time.Since(start)
}
