package schedule

import (
	"runtime"
	"sync/atomic"

	"github.com/chol/chol/internal/tile"
)

// How work is cut for several goroutines. Each takes strips of whole rows of the
// storage. In a lower factor those are R's columns, and the pivots flow past them.
// In an upper factor they are R's rows, and the vectors flow past. Cutting those
// rows into columns instead lets each core prefetch the other's.

// WorkPerWorker is the least work, in elements times vectors, that repays waking a
// thread. Only tests change it, to 1, which also allows more workers than cores.
var WorkPerWorker = 400_000

func (s Plan) elements() float64 {
	rows := float64(s.rows() - s.Top)
	return rows * (rows/2 + float64(s.Tail))
}

func (s Plan) usefulWorkers() int {
	if s.Workers <= 1 {
		return 1
	}
	work := s.elements() * float64(s.Vectors+15) / 16
	affordable := min(work/float64(WorkPerWorker), float64(s.rows()-s.Top)/(2*BlockRows))
	if affordable < 2 {
		return 1
	}
	workers := min(s.Workers, int(affordable), runtime.GOMAXPROCS(0))
	if WorkPerWorker > 1 {
		// Threads that share a core only take turns at waiting for each other.
		workers = min(workers, runtime.NumCPU())
	}
	return workers
}

// A strip is the rows of the storage from start to end. It is done a tile at a
// time, along those rows, until its front is at the goal.
type strip struct {
	start, end, goal int
	owner            int
	sum              float64

	// state is twice the front, plus one while a goroutine works on the next tile.
	state atomic.Int64
	_     [tile.LineBytes]byte
}

func (st *strip) front() int { return int(st.state.Load() / 2) }

func (st *strip) moveTo(front int) { st.state.Store(2 * int64(front)) }

// strips cuts the storage, in the order of the work.
func (s Plan) strips(workers int, backwards bool) []strip {
	size, last := BlockRows, s.N
	if !s.Lower {
		// Each strip must pass on all of w, so it pays to have few.
		size, last = min(256, tile.RoundUp(1+(s.rows()-s.Top)/(24*workers), BlockRows)), s.rows()
	}
	strips := make([]strip, (last-s.Top+size-1)/size)
	for i := range strips {
		st := &strips[i]
		if backwards {
			st = &strips[len(strips)-1-i]
		}
		st.start, st.owner = s.Top+i*size, i%workers
		st.end = min(st.start+size, s.N)
		if s.Lower {
			st.goal = st.end
			st.moveTo(s.Top)
		} else {
			st.goal = s.N
			st.moveTo(st.start)
		}
	}
	return strips
}

// nextInUpper takes the diagonal and then the other columns in pieces, as the
// strip before clears the way.
func nextInUpper(unfinished []strip, front, pieces int) int {
	st := &unfinished[len(unfinished)-1]
	next := st.end
	if front > st.start {
		next = min(st.goal, front+tile.RoundUp(max(128, (st.goal-st.start)/pieces), BlockRows))
	}
	if len(unfinished) > 1 && unfinished[len(unfinished)-2].front() < next {
		return front
	}
	return next
}

// nextInLower takes all the rows whose pivots are known, and the diagonal if
// those are all above it.
func nextInLower(unfinished []strip, _, _ int) int {
	if len(unfinished) == 1 {
		return unfinished[0].goal
	}
	return unfinished[0].start
}

// nextAtOnce is for strips that do not depend on each other.
func nextAtOnce(unfinished []strip, _, _ int) int { return unfinished[len(unfinished)-1].goal }

// A parallelWave is a wave as its strips see it.
type parallelWave struct {
	Wave
	stop atomic.Int64 // the first row that was refused, or the end of the pivots
}

func runWaveInParallel(w Wave, s Plan, workers int) (reached int, sum float64) {
	p := &parallelWave{Wave: w}
	p.stop.Store(int64(s.rows()))
	j := &job{strips: s.strips(workers, false), next: nextInUpper, run: p.upper}
	if s.Lower {
		j.next, j.run = nextInLower, p.lower
	}
	sum = j.share(workers, s)
	return int(p.stop.Load()), sum
}

func (p *parallelWave) upper(st *strip, left, right int) float64 {
	if left == st.start {
		return p.leadDiagonal(st)
	}
	return p.followToStop(tile.Of(st.start, st.end, left, right))
}

func (p *parallelWave) lower(st *strip, top, bottom int) float64 {
	sum := p.followToStop(tile.Of(top, min(bottom, st.start), st.start, st.end))
	if bottom == st.end {
		sum += p.leadDiagonal(st)
	}
	return sum
}

func (p *parallelWave) followToStop(t tile.Tile) float64 {
	t.Bottom = min(t.Bottom, int(p.stop.Load()))
	if t.Bottom <= t.Top {
		return 0
	}
	return p.Follow(t)
}

func (p *parallelWave) leadDiagonal(st *strip) (sum float64) {
	end := min(st.end, int(p.stop.Load()))
	for top := st.start; top < end; top += BlockRows {
		written, ok := p.Lead(tile.Of(top, min(top+BlockRows, end), top, st.end))
		if !ok {
			p.stop.Store(int64(top))
			break
		}
		sum += written
	}
	return sum
}

// runColumnsInParallel takes the strips of a wave backwards, with the same owners.
func runColumnsInParallel(w ColumnWork, s Plan, workers int) float64 {
	j := &job{strips: s.strips(workers, true)}
	if s.Lower {
		j.next = nextAtOnce
		j.run = func(st *strip, top, bottom int) float64 { return w.Columns(tile.Of(top, bottom, st.start, st.end)) }
	} else {
		j.next = nextInUpper
		j.run = func(st *strip, left, right int) float64 { return w.Columns(tile.Of(st.start, st.end, left, right)) }
	}
	return j.share(workers, s)
}
