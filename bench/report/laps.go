//go:build peers

package main

import (
	"log"
	"time"
)

// effort limits a run.
type effort struct {
	laps  int           // the most laps. The first is run whatever the limits.
	time  time.Duration // no lap is begun that would end later
	retry time.Duration // how long, after the laps, unsteady races may be repeated
}

// A run measures some tables in turn, several times over. Each time over is a lap.
type run struct {
	names    []string
	referees map[string]*referee
	results  map[string]string // each table's Markdown
	gauge    gauge
	laps     int
}

func measureTables(names []string, limit effort) *run {
	r := &run{names: names, referees: map[string]*referee{}, results: map[string]string{}}
	for _, name := range names {
		r.referees[name] = &referee{gauge: &r.gauge}
	}
	for start := now(); ; {
		took := r.lap()
		if r.laps >= limit.laps || now().Sub(start)+took > limit.time {
			break
		}
	}
	r.repeatUnsteady(limit.retry)
	return r
}

func (r *run) lap() time.Duration {
	start := now()
	for _, name := range r.names {
		if r.laps == 0 || !tables[name].once {
			r.measure(name, 0)
		}
	}
	r.laps++
	took := now().Sub(start)
	unsteady, races := r.unsteadyRaces(r.names...)
	log.Printf("lap %d took %.1f s, and %d of %d races are still unsteady", r.laps, took.Seconds(), unsteady, races)
	return took
}

// repeatUnsteady gives more turns to the loops that lack steady ones, until none does
// or the time is up.
func (r *run) repeatUnsteady(patience time.Duration) {
	deadline := now().Add(patience)
	for repeated := true; repeated; {
		repeated = false
		for _, name := range r.names {
			limit := r.gauge.limit()
			if now().Before(deadline) && r.referees[name].unsteadyRaces(limit) > 0 {
				r.measure(name, limit)
				repeated = true
			}
		}
	}
}

// measure runs one table. Loops that are steady by the given limit sit out, so 0 runs them all.
func (r *run) measure(name string, limit time.Duration) {
	referee := r.referees[name]
	referee.next, referee.excusedWithin = 0, limit
	r.results[name] = tables[name].measure(referee)
}

// unsteadyRaces counts the unsteady races of the named tables, and all of their races.
func (r *run) unsteadyRaces(names ...string) (unsteady, races int) {
	limit := r.gauge.limit()
	for _, name := range names {
		unsteady += r.referees[name].unsteadyRaces(limit)
		races += len(r.referees[name].records)
	}
	return unsteady, races
}
