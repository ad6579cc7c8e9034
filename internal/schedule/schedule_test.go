package schedule

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/tile"
)

// A tracer is work without arithmetic, which checks the order of its tiles. Its
// plain writes let the race detector check the hand-overs too.
type tracer struct {
	t       *testing.T
	refuse  int    // the row whose block is refused
	applied []int  // for each column, the row that its work has reached
	known   []bool // for each row, whether its pivot is
	before  func(tile.Tile)
}

func newTracer(t *testing.T, s Plan, refuse int) *tracer {
	tr := &tracer{t: t, refuse: refuse, applied: make([]int, s.N), known: make([]bool, s.N), before: func(tile.Tile) {}}
	for j := range tr.applied {
		tr.applied[j] = s.Top
	}
	return tr
}

func (tr *tracer) Lead(t tile.Tile) (float64, bool) {
	if t.Top <= tr.refuse && tr.refuse < t.Bottom {
		return 0, false
	}
	for i := t.Top; i < t.Bottom; i++ {
		tr.known[i] = true
	}
	return tr.Follow(t), true
}

func (tr *tracer) Follow(t tile.Tile) (elements float64) {
	tr.before(t)
	for j := t.Left; j < t.Right && t.Top < t.Bottom; j++ {
		if tr.applied[j] != t.Top || !tr.known[t.Bottom-1] {
			tr.t.Errorf("tile %v is out of order in column %d", t, j)
		}
		tr.applied[j] = min(t.Bottom, j+1)
		elements += float64(tr.applied[j] - t.Top)
	}
	return elements
}

// Columns undoes a wave, from the last row up.
func (tr *tracer) Columns(t tile.Tile) (elements float64) {
	tr.before(t)
	for j := t.Left; j < t.Right; j++ {
		if tr.applied[j] != min(t.Bottom, j+1) {
			tr.t.Errorf("tile %v is out of order in column %d", t, j)
		}
		elements += float64(tr.applied[j] - t.Top)
		tr.applied[j] = t.Top
	}
	return elements
}

func (tr *tracer) wave(s Plan) (reached int, sum float64) {
	if s.Workers == 1 {
		return RunWave(tr, s)
	}
	return runWaveInParallel(tr, s, s.Workers)
}

// checkWave runs a wave, and checks that each element above the end was done once.
func (tr *tracer) checkWave(s Plan, end int) (elements float64) {
	reached, sum := tr.wave(s)
	assert.Equal(tr.t, end, reached, "%+v", s)
	for j := s.Top; j < s.N; j++ {
		require.Equal(tr.t, min(end, j+1), tr.applied[j], "%+v, column %d", s, j)
		elements += float64(tr.applied[j] - s.Top)
	}
	assert.Equal(tr.t, elements, sum, "%+v", s)
	return elements
}

func eachSchedule(t *testing.T, procs int, test func(*testing.T, Plan)) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
	for _, lower := range []bool{false, true} {
		for _, workers := range []int{2, 5} {
			t.Run(fmt.Sprintf("lower=%v/workers=%d", lower, workers), func(t *testing.T) {
				test(t, Plan{N: 1100, Lower: lower, Workers: workers, Vectors: 1})
			})
		}
	}
}

func TestScheduleOrder(t *testing.T) {
	eachSchedule(t, 8, func(t *testing.T, s Plan) {
		tr := newTracer(t, s, -1)
		assert.Equal(t, tr.checkWave(s, s.N), runColumnsInParallel(tr, s, s.Workers))
		assert.Equal(t, make([]int, s.N), tr.applied)
		for _, s.Workers = range []int{1, s.Workers} {
			for _, s.Top = range []int{0, 96} {
				for _, s.Tail = range []int{0, 3, 76, 500} {
					newTracer(t, s, -1).checkWave(s, s.N-s.Tail)
					newTracer(t, s, 300).checkWave(s, 288)
					newTracer(t, s, s.Top).checkWave(s, s.Top)
				}
			}
		}
	})
}

// With one thread, helpers start only when the caller gives way.
func TestScheduleLateHelpersDoNothing(t *testing.T) {
	eachSchedule(t, 1, func(t *testing.T, s Plan) {
		late := false
		for try := 0; try < 100 && !late; try++ {
			tr, goroutines := newTracer(t, s, -1), runtime.NumGoroutine()
			tr.wave(s)
			late = runtime.NumGoroutine() >= goroutines+s.Workers-1
			tr.before = func(late tile.Tile) { t.Errorf("tile %v ran after the call", late) }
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
		eachSchedule(t, procs, func(t *testing.T, s Plan) {
			var tiles atomic.Int64
			tr := newTracer(t, s, -1)
			tr.before = func(tile.Tile) {
				if tiles.Add(1)%5 == 0 {
					time.Sleep(time.Millisecond)
				}
			}
			assert.Equal(t, tr.checkWave(s, s.N), runColumnsInParallel(tr, s, s.Workers))
		})
	}
}

func TestSchedulePanicReachesCaller(t *testing.T) {
	eachSchedule(t, 8, func(t *testing.T, s Plan) {
		for _, columns := range []bool{false, true} {
			// Successive tiles fall to the caller and to helpers.
			for fatal := int64(1); fatal <= 12; fatal++ {
				tr := newTracer(t, s, -1)
				run := func() { tr.wave(s) }
				if columns {
					run()
					run = func() { runColumnsInParallel(tr, s, s.Workers) }
				}
				var begun, ended atomic.Int64
				tr.before = func(tile.Tile) {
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
	assert.Equal(t, cores, Plan{N: 1 << 20, Workers: cores + 2, Vectors: 1}.usefulWorkers())
}
