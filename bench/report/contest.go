//go:build peers

package main

import (
	"fmt"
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

// A referee keeps each contestant's best time over the laps of one table. A shared
// machine has slow spells that outlast a race, but seldom all the laps.
type referee struct {
	records []*record // one for each race, in the table's order
	next    int
	gauge   *gauge

	// A loop takes no more turns if it is already steady by this limit.
	excusedWithin time.Duration
}

// A record is what all the laps have shown of one race.
type record struct {
	best       seconds
	bestBack   seconds               // of the second halves of round trips
	conditions map[string]conditions // by the names of the turns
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

// nextRecord returns the record of the table's next race, for the caller to improve.
func (r *referee) nextRecord() *record {
	if r.next == len(r.records) {
		r.records = append(r.records, &record{seconds{}, seconds{}, map[string]conditions{}})
	}
	r.next++
	return r.records[r.next-1]
}

func (r *referee) unsteadyRaces(limit time.Duration) (count int) {
	for _, record := range r.records {
		for _, c := range record.conditions {
			if !c.steady(limit) {
				count++
				break
			}
		}
	}
	return count
}

func (r *referee) race(contestants field) seconds {
	record := r.nextRecord()
	var turns []turn
	for name, loops := range contestants {
		for i, loop := range loops {
			turns = append(turns, turn{fmt.Sprint(name, "/", i), loop, func(repeats int) {
				record.best.keepBest(name, timed(loop, repeats).Seconds()/float64(repeats))
			}})
		}
	}
	r.takeTurns(turns, record)
	return maps.Clone(record.best)
}

// raceRoundTrips is a race for calls that cannot be repeated unless they are undone.
func (r *referee) raceRoundTrips(contestants map[string]work.RoundTrip) (there, back seconds) {
	record := r.nextRecord()
	var turns []turn
	for name, trip := range contestants {
		turns = append(turns, turn{name, func(repeats int) { trip(repeats) }, func(repeats int) {
			first, second := trip(repeats)
			record.best.keepBest(name, first.Seconds()/float64(repeats))
			record.bestBack.keepBest(name, second.Seconds()/float64(repeats))
		}})
	}
	r.takeTurns(turns, record)
	return maps.Clone(record.best), maps.Clone(record.bestBack)
}

// A turn is one contestant's loop, without and with a record of its time.
type turn struct {
	name              string
	practice, counted work.Loop
}

// takeTurns interleaves the contestants, so that a slow spell of the machine falls on
// all of them, and records the conditions of each turn.
func (r *referee) takeTurns(all []turn, record *record) {
	var turns []turn
	for _, turn := range all {
		if !record.conditions[turn.name].steady(r.excusedWithin) {
			turns = append(turns, turn)
		}
	}
	repeats, spent := make([]int, len(turns)), make([]time.Duration, len(turns))
	for i, turn := range turns {
		repeats[i] = repeatsInTurn(turn.practice)
	}
	for range rounds {
		for i, turn := range turns {
			if spent[i] >= allowance {
				continue
			}
			// The first call brings the contestant's memory back into the caches.
			spent[i] += timed(turn.practice, 1)
			before := r.gauge.read()
			spent[i] += timed(turn.counted, repeats[i])
			after := r.gauge.read()
			record.conditions[turn.name] = append(record.conditions[turn.name], max(before, after))
		}
	}
}

// repeatsInTurn returns how many calls fill a turn. It believes a long time only if it sees one
// twice running, since a cold start or an interrupt would leave the turn too short to time.
func repeatsInTurn(loop work.Loop) int {
	// The limit is for a loop with nothing to do, such as a pass of eight rows over six.
	const mostRepeats = 1 << 22
	repeats := 1
	for long := 0; long < 2 && repeats < mostRepeats; {
		if timed(loop, repeats) >= turnLength {
			long++
		} else {
			repeats, long = 2*repeats, 0
		}
	}
	return repeats
}

// now is the clock, which tests replace.
var now = time.Now

func timed(loop work.Loop, repeats int) time.Duration {
	start := now()
	loop(repeats)
	return now().Sub(start)
}
