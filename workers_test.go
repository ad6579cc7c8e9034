package chol

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A tracer is work without arithmetic, which checks the order of its tiles. Its
// plain writes let the race detector check the hand-overs too.
type tracer struct {
	t       *testing.T
	refuse  int    // the row whose block is refused
	applied []int  // for each column, the row that its work has reached
	known   []bool // for each row, whether its pivot is
	before  func(tile)
}

func newTracer(t *testing.T, s schedule, refuse int) *tracer {
	tr := &tracer{t: t, refuse: refuse, applied: make([]int, s.n), known: make([]bool, s.n), before: func(tile) {}}
	for j := range tr.applied {
		tr.applied[j] = s.top
	}
	return tr
}

func (tr *tracer) lead(t tile) (float64, bool) {
	if t.top <= tr.refuse && tr.refuse < t.bottom {
		return 0, false
	}
	for i := t.top; i < t.bottom; i++ {
		tr.known[i] = true
	}
	return tr.follow(t), true
}

func (tr *tracer) follow(t tile) (elements float64) {
	tr.before(t)
	for j := t.left; j < t.right && t.top < t.bottom; j++ {
		if tr.applied[j] != t.top || !tr.known[t.bottom-1] {
			tr.t.Errorf("tile %v is out of order in column %d", t, j)
		}
		tr.applied[j] = min(t.bottom, j+1)
		elements += float64(tr.applied[j] - t.top)
	}
	return elements
}

// columns undoes a wave, from the last row up.
func (tr *tracer) columns(t tile) (elements float64) {
	tr.before(t)
	for j := t.left; j < t.right; j++ {
		if tr.applied[j] != min(t.bottom, j+1) {
			tr.t.Errorf("tile %v is out of order in column %d", t, j)
		}
		elements += float64(tr.applied[j] - t.top)
		tr.applied[j] = t.top
	}
	return elements
}

func (tr *tracer) wave(s schedule) (reached int, sum float64) {
	if s.workers == 1 {
		return runWave(tr, s)
	}
	return runWaveInParallel(tr, s, s.workers)
}

// checkWave runs a wave, and checks that each element above the end was done once.
func (tr *tracer) checkWave(s schedule, end int) (elements float64) {
	reached, sum := tr.wave(s)
	assert.Equal(tr.t, end, reached, "%+v", s)
	for j := s.top; j < s.n; j++ {
		require.Equal(tr.t, min(end, j+1), tr.applied[j], "%+v, column %d", s, j)
		elements += float64(tr.applied[j] - s.top)
	}
	assert.Equal(tr.t, elements, sum, "%+v", s)
	return elements
}

func eachSchedule(t *testing.T, procs int, test func(*testing.T, schedule)) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
	for _, lower := range []bool{false, true} {
		for _, workers := range []int{2, 5} {
			t.Run(fmt.Sprintf("lower=%v/workers=%d", lower, workers), func(t *testing.T) {
				test(t, schedule{n: 1100, lower: lower, workers: workers, vectors: 1})
			})
		}
	}
}

func TestScheduleOrder(t *testing.T) {
	eachSchedule(t, 8, func(t *testing.T, s schedule) {
		tr := newTracer(t, s, -1)
		assert.Equal(t, tr.checkWave(s, s.n), runColumnsInParallel(tr, s, s.workers))
		assert.Equal(t, make([]int, s.n), tr.applied)
		for _, s.workers = range []int{1, s.workers} {
			for _, s.top = range []int{0, 96} {
				for _, s.tail = range []int{0, 3, 76, 500} {
					newTracer(t, s, -1).checkWave(s, s.n-s.tail)
					newTracer(t, s, 300).checkWave(s, 288)
					newTracer(t, s, s.top).checkWave(s, s.top)
				}
			}
		}
	})
}

// With one thread, helpers start only when the caller gives way.
func TestScheduleLateHelpersDoNothing(t *testing.T) {
	eachSchedule(t, 1, func(t *testing.T, s schedule) {
		late := false
		for try := 0; try < 100 && !late; try++ {
			tr, goroutines := newTracer(t, s, -1), runtime.NumGoroutine()
			tr.wave(s)
			late = runtime.NumGoroutine() >= goroutines+s.workers-1
			tr.before = func(tile tile) { t.Errorf("tile %v ran after the call", tile) }
			for waits := 0; runtime.NumGoroutine() > goroutines; waits++ {
				require.Less(t, waits, 10_000, "a late helper did not end")
				time.Sleep(time.Millisecond)
			}
		}
		assert.True(t, late, "the caller always waited for its helpers")
	})
}

// A tile that sleeps is like a goroutine that has lost its thread: the caller
// parks, and helpers leave and are started again.
func TestScheduleOutlastsStalls(t *testing.T) {
	for _, procs := range []int{1, 8} {
		eachSchedule(t, procs, func(t *testing.T, s schedule) {
			var tiles atomic.Int64
			tr := newTracer(t, s, -1)
			tr.before = func(tile) {
				if tiles.Add(1)%5 == 0 {
					time.Sleep(time.Millisecond)
				}
			}
			assert.Equal(t, tr.checkWave(s, s.n), runColumnsInParallel(tr, s, s.workers))
		})
	}
}

func TestSchedulePanicReachesCaller(t *testing.T) {
	eachSchedule(t, 8, func(t *testing.T, s schedule) {
		for _, columns := range []bool{false, true} {
			// Successive tiles fall to the caller and to helpers.
			for fatal := int64(1); fatal <= 12; fatal++ {
				tr := newTracer(t, s, -1)
				run := func() { tr.wave(s) }
				if columns {
					run()
					run = func() { runColumnsInParallel(tr, s, s.workers) }
				}
				var begun, ended atomic.Int64
				tr.before = func(tile) {
					defer ended.Add(1)
					if begun.Add(1) == fatal {
						panic(fatal)
					}
					time.Sleep(100 * time.Microsecond)
				}
				require.PanicsWithValue(t, fatal, run)
				atReturn := ended.Load()
				time.Sleep(time.Millisecond)
				require.Equal(t, atReturn, begun.Load(), "a tile outlived the call")
			}
		}
	})
}

func TestScheduleHasNoMoreWorkersThanCores(t *testing.T) {
	cores := runtime.NumCPU()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores + 2))
	assert.Equal(t, cores, schedule{n: 1 << 20, workers: cores + 2, vectors: 1}.usefulWorkers())
}
