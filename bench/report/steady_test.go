//go:build peers

package main

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
)

// A fakeMachine is a clock that moves only when one of its loops runs.
type fakeMachine struct {
	elapsed time.Duration
	slow    bool // every loop takes twice as long
}

func (m *fakeMachine) now() time.Time { return time.Time{}.Add(m.elapsed) }

func (m *fakeMachine) loop(call time.Duration) work.Loop {
	return func(repeats int) {
		m.elapsed += call * time.Duration(repeats)
		if m.slow {
			m.elapsed += call * time.Duration(repeats)
		}
	}
}

// pageOnFakeMachine writes a page of one table. Each of its races times a call of 100 µs,
// and slow says whether the machine is slow in that race, on that visit to the table.
func pageOnFakeMachine(t *testing.T, races int, slow func(visit, race int) bool) (page string, visits int, err error) {
	defer func(all map[string]table, clock func() time.Time, loop work.Loop) {
		tables, now, fixedLoop = all, clock, loop
	}(tables, now, fixedLoop)
	var m fakeMachine
	now, fixedLoop = m.now, m.loop(time.Nanosecond)

	tables = map[string]table{}
	register(table{name: "plot", measure: func(*referee) string { return "<svg/>" }})
	register(table{name: "one", chapter: rankOneChapter, measure: func(r *referee) string {
		g := newGrid("µs")
		for race := range races {
			m.slow = slow(visits, race)
			g.row(r.race(field{"call": {m.loop(100 * time.Microsecond)}}).micros("call"))
		}
		visits++
		return g.String()
	}})

	file := filepath.Join(t.TempDir(), chol.Kernel()+".md")
	require.NoError(t, os.WriteFile(file, []byte("the old page"), 0o644))
	err = writePage(filepath.Dir(file), effort{laps: 2, time: time.Hour, retry: time.Second})
	text, readErr := os.ReadFile(file)
	require.NoError(t, readErr)
	return string(text), visits, err
}

func TestSteadyRunRepeatsNothing(t *testing.T) {
	page, visits, err := pageOnFakeMachine(t, 3, func(int, int) bool { return false })
	require.NoError(t, err)
	require.Equal(t, 2, visits)
	require.Contains(t, page, "steady speed for 3 of the 3 races")
	require.NotContains(t, page, "unsteady")
}

func TestRaceIsRepeatedUntilTheSlowSpellEnds(t *testing.T) {
	page, visits, err := pageOnFakeMachine(t, 3, func(visit, race int) bool { return race == 1 && visit < 5 })
	require.NoError(t, err)
	require.Equal(t, 6, visits)
	require.Contains(t, page, "| 100 |\n| 100 |\n| 100 |\n")
	require.NotContains(t, page, "unsteady")
}

func TestRareUnsteadyRaceIsMarked(t *testing.T) {
	page, _, err := pageOnFakeMachine(t, 30, func(_, race int) bool { return race == 29 })
	require.NoError(t, err)
	require.Contains(t, page, "| 200 |\n\nThe machine was unsteady in 1 of the 30 races above")
}

func TestUnsteadyRunWritesNoPage(t *testing.T) {
	page, _, err := pageOnFakeMachine(t, 3, func(_, race int) bool { return race == 1 })
	require.ErrorIs(t, err, errUnsteady)
	require.Equal(t, "the old page", page)
}

func TestInterruptDoesNotShortenTurns(t *testing.T) {
	defer func(clock func() time.Time) { now = clock }(now)
	var m fakeMachine
	now = m.now
	calls := 0
	require.Equal(t, 1024, repeatsInTurn(func(repeats int) {
		calls++
		if calls == 3 {
			m.elapsed += time.Second
		}
		m.loop(time.Microsecond)(repeats)
	}))
}

func TestLoopThatTakesNoTimeGetsATurn(t *testing.T) {
	defer func(clock func() time.Time) { now = clock }(now)
	now = new(fakeMachine).now
	require.Positive(t, repeatsInTurn(func(repeats int) { require.Positive(t, repeats) }))
}
