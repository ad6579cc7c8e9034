package schedule

import (
	"runtime/debug"
	"sync/atomic"
)

// How the caller shares strips with the goroutines that help it.
//
// A goroutine takes a tile only when it can run it at once, and holds nothing
// between tiles. So the caller can do them all, and waits only for a tile that is
// under way. No one yields or sleeps: in a busy program that costs a time slice of
// 10 ms. Waits are counted in tries, since a synctest bubble stops the clock.

// A job is the strips of one call. It is never pooled, because a helper may start
// after the call has returned. That one finds no tile left, and reads nothing else.
type job struct {
	strips []strip

	// next returns how far the last of the given strips may now go from its front.
	// They start at the first that is unfinished, which must be able to go on.
	next func(unfinished []strip, front, pieces int) int
	run  func(st *strip, from, to int) float64

	workers      []worker // the caller, then its helpers
	patience     int      // tries that take a little longer than a strip
	panicOnFault bool     // the caller's setting

	panicked atomic.Pointer[any]
	parked   atomic.Bool // the caller waits for wake
	wake     chan struct{}
}

type worker struct {
	started atomic.Bool // its goroutine exists
	present atomic.Bool // it was lately seen to run, so its strips are left to it
}

// share returns the sum of all the tiles, once none is under way. If one panics,
// it drops the rest, and then panics with the same value.
func (j *job) share(workers int, s Plan) (sum float64) {
	const workPerTry, leastPatience, mostPatience = 12, 1 << 12, 1 << 20
	work := s.elements() * float64(s.Vectors+3) / 4 // Too high, rather than lose a helper.
	j.patience = int(min(max(work/float64(len(j.strips))/workPerTry, leastPatience), mostPatience))
	j.workers, j.wake = make([]worker, workers), make(chan struct{}, 1)
	j.panicOnFault = debug.SetPanicOnFault(false)
	debug.SetPanicOnFault(j.panicOnFault)

	j.workers[0].present.Store(true)
	j.direct()
	if value := j.panicked.Load(); value != nil {
		panic(*value)
	}
	for i := range j.strips {
		sum += j.strips[i].sum
	}
	return sum
}

// direct is the caller's part.
func (j *job) direct() {
	// Helpers that keep leaving have no core to run on, so each restart waits longer.
	restartAt, interval := 0, 32
	for first, tiles := 0, 0; first < len(j.strips); tiles++ {
		if tiles >= restartAt && j.startHelpers() {
			restartAt, interval = tiles+interval, 4*interval
		}
		if j.awaitTile(0, &first) {
			continue
		}
		// A helper has lost its thread or core in the middle of a tile. Offer this one.
		j.parked.Store(true)
		if !j.tryTile(0, &first, true) && first < len(j.strips) {
			<-j.wake
		}
		j.parked.Store(false)
	}
}

// startHelpers reports whether any had to be started.
func (j *job) startHelpers() (started bool) {
	for id := 1; id < len(j.workers); id++ {
		if w := &j.workers[id]; !w.started.Load() {
			w.started.Store(true)
			started = true
			go j.help(id)
		}
	}
	if started {
		// The runtime keeps the newest goroutine for this thread, and an idle thread
		// sleeps some 50 µs before it takes that one. Let it not be a helper.
		go func() {}()
	}
	return started
}

// help works until the job is done or held up.
func (j *job) help(id int) {
	debug.SetPanicOnFault(j.panicOnFault)
	for first := 0; j.awaitTile(id, &first); {
		if j.parked.Load() {
			// The caller will be next on this thread, so leave it free.
			select {
			case j.wake <- struct{}{}:
			default:
			}
			break
		}
	}
	j.workers[id].present.Store(false)
	j.workers[id].started.Store(false)
}

// awaitTile runs one tile, unless none is left or none comes free in good time.
func (j *job) awaitTile(id int, first *int) bool {
	if present := &j.workers[id].present; !present.Load() {
		present.Store(true)
	}
	for tries := 0; tries < j.patience && *first < len(j.strips); tries++ {
		if j.tryTile(id, first, tries > j.patience/2) {
			return true
		}
	}
	return false
}

// tryTile runs the earliest tile that is ready, and moves first past the finished
// strips. Unless impatient, it leaves strips to owners that are present, which
// keeps each part of the factor in one core's cache.
func (j *job) tryTile(id int, first *int, impatient bool) bool {
	for i := *first; i < len(j.strips); i++ {
		st := &j.strips[i]
		state := st.state.Load()
		front, free := int(state/2), state%2 == 0
		if front == st.goal {
			if i == *first {
				*first++
			}
			continue
		}
		own, present := st.owner == id, &j.workers[st.owner].present
		if free && (own || impatient || !present.Load()) {
			next := j.next(j.strips[*first:i+1], front, j.pieces(id, i))
			if next > front && st.state.CompareAndSwap(state, state+1) {
				if !own && impatient {
					present.Store(false)
				}
				j.runTile(st, front, next)
				return true
			}
		}
		if own {
			break
		}
	}
	return false
}

// pieces is how finely a strip is cut. Long runs of memory are faster, but the next
// strip can start only behind a piece. Helpers are still on their way during the first.
func (j *job) pieces(id, strip int) int {
	for other := range j.workers {
		if strip == 0 || other != id && j.workers[other].present.Load() {
			return 4 * len(j.workers)
		}
	}
	return 1
}

func (j *job) runTile(st *strip, from, to int) {
	defer func() {
		if value := recover(); value != nil {
			kept := value // Only a panic pays for the allocation.
			j.panicked.CompareAndSwap(nil, &kept)
		}
		st.moveTo(to)
	}()
	if j.panicked.Load() == nil {
		st.sum += j.run(st, from, to)
	}
}
