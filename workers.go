package chol

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"
)

// The linear array: goroutines own strips of columns, and pivots flow past them.

// workPerWorker is the least work, in elements times vectors, that repays waking a
// thread. Only tests change it.
var workPerWorker = 300_000

func (s schedule) usefulWorkers() int {
	if s.workers <= 1 {
		return 1
	}
	rows := float64(s.n - s.top)
	affordable := min(rows*rows/2*float64(s.vectors+1)/2/float64(workPerWorker), rows/float64(2*blockRows))
	if affordable < 2 {
		return 1
	}
	return min(s.workers, int(affordable), runtime.GOMAXPROCS(0))
}

// shareOut runs the tasks on the caller and workers−1 more goroutines, and returns
// the sum of their results. Tasks are claimed in order and wait only for earlier
// ones, so any one goroutine can finish them all.
func shareOut(workers, tasks int, run func(task int) float64) (sum float64) {
	results := make([]float64, tasks)
	var claimed, left atomic.Int64
	work := func() {
		for task := int(claimed.Add(1)) - 1; task < tasks; task = int(claimed.Add(1)) - 1 {
			results[task] = run(task)
		}
		left.Add(1)
	}
	for range workers - 1 {
		go work()
	}
	// An idle thread takes the newest goroutine only after a sleep, but takes
	// one that has yielded at once.
	runtime.Gosched()
	work()
	await(&left, workers)
	for _, result := range results {
		sum += result
	}
	return sum
}

// await returns the counter once it is at least target. Waits are mostly far
// shorter than a sleep, but a long one must leave its core to the thread it awaits.
func await(counter *atomic.Int64, target int) int {
	const spins, yields = 1 << 12, 1 << 11
	for tries := 0; ; tries++ {
		if value := int(counter.Load()); value >= target {
			return value
		}
		if tries > spins+yields {
			time.Sleep(time.Microsecond)
		} else if tries > spins {
			runtime.Gosched()
		}
	}
}

// A strip is a tile that starts once the given number of strips have finished.
// It leads the rows whose diagonal it holds, and follows the rows above them.
type strip struct {
	tile
	after int
}

// strips cuts a lower factor into its blocks of columns. An upper factor is read
// fastest in long rows, so it goes in phases: one worker leads a triangle while
// the others share the rectangle beside it, and the triangle below is cut again.
func (s schedule) strips(workers int) (strips []strip) {
	for top := s.top; top < s.n; {
		if s.lower {
			right := min(top+blockRows, s.n)
			strips = append(strips, strip{tile: tile{s.top, right, top, right}})
			top = right
			continue
		}
		bottom := min(s.n, top+roundUp(max(1, 2*(s.n-top)/(workers+1)), blockRows))
		after := len(strips)
		strips = append(strips, strip{tile{top, bottom, top, bottom}, after})
		width := roundUp((s.n-bottom+workers-2)/(workers-1), blockRows)
		for left := bottom; left < s.n; left += width {
			strips = append(strips, strip{tile{top, bottom, left, min(left+width, s.n)}, after})
		}
		top = bottom
	}
	return strips
}

// progress is the state that the workers of one wave share.
type progress struct {
	known    atomic.Int64 // rows whose pivots are known, or n after a refusal
	stop     atomic.Int64 // the first row that was refused, or n
	finished atomic.Int64 // strips
}

func runWaveInParallel(w wave, s schedule, workers int) (reached int, sum float64) {
	strips := s.strips(workers)
	var p progress
	p.known.Store(int64(s.top))
	p.stop.Store(int64(s.n))
	sum = shareOut(workers, len(strips), func(i int) float64 {
		await(&p.finished, strips[i].after)
		defer p.finished.Add(1)
		return p.run(w, strips[i].tile, s.n)
	})
	return int(p.stop.Load()), sum
}

func (p *progress) run(w wave, t tile, n int) (sum float64) {
	top := t.top
	for above := min(t.bottom, t.left); top < above; {
		known := await(&p.known, top+1)
		bottom := min(known, above, int(p.stop.Load()))
		if bottom <= top {
			return sum
		}
		sum += w.follow(tile{top, bottom, t.left, t.right})
		top = bottom
	}
	for ; top < t.bottom && int(p.stop.Load()) == n; top += blockRows {
		bottom := min(top+blockRows, t.bottom)
		written, ok := w.lead(tile{top, bottom, top, t.right})
		if sum += written; !ok {
			p.stop.Store(int64(top))
			bottom = n
		}
		p.known.Store(int64(bottom))
	}
	return sum
}

// runColumnsInParallel gives each worker a strip of the same area.
func runColumnsInParallel(w columnWork, s schedule, workers int) float64 {
	edge := func(i int) int {
		return min(s.n, roundUp(int(float64(s.n)*math.Sqrt(float64(i)/float64(workers))), blockRows))
	}
	return shareOut(workers, workers, func(i int) float64 { return w.columns(tile{0, edge(i + 1), edge(i), edge(i + 1)}) })
}
