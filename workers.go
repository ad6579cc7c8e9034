package chol

import (
	"runtime"
	"slices"
	"sync/atomic"
)

// The linear array. Goroutines own strips of the factor's storage, so no two ever
// touch the same row of it. In a lower factor those are R's columns, and the pivots
// flow past them. In an upper factor they are R's rows, and the vectors flow past.
// Cutting those rows into columns instead lets each core prefetch the other's.

// workPerWorker is the least work, in elements times vectors, that repays waking a
// thread. Only tests change it.
var workPerWorker = 400_000

func (s schedule) usefulWorkers() int {
	if s.workers <= 1 {
		return 1
	}
	rows := float64(s.n - s.top)
	affordable := min(rows*rows/2*float64(s.vectors+15)/16/float64(workPerWorker), rows/float64(2*blockRows))
	if affordable < 2 {
		return 1
	}
	return min(s.workers, int(affordable), runtime.GOMAXPROCS(0))
}

// A strip is one goroutine's tile. In an upper factor, it has finished the
// columns left of front.
type strip struct {
	tile
	owner  int
	before *strip // in the order of the work, or nil
	front  atomic.Int64
	_      [lineBytes]byte
}

func (s schedule) strips(workers int) []*strip {
	size := blockRows
	if !s.lower {
		// Each strip must pass on all of w, so it pays to have few.
		size = min(256, roundUp(1+(s.n-s.top)/(16*workers), blockRows))
	}
	all := make([]strip, (s.n-s.top+size-1)/size)
	strips := make([]*strip, len(all))
	for i := range all {
		start := s.top + i*size
		end := min(start+size, s.n)
		strips[i], all[i].owner, all[i].tile = &all[i], i%workers, tile{start, end, start, s.n}
		if s.lower {
			all[i].tile = tile{s.top, end, start, end}
		}
	}
	return strips
}

// across does the work on an upper strip right of its diagonal block, a piece at
// a time, as the strip before it clears the way.
func (st *strip) across(workers int, work func(left, right int) float64) (sum float64) {
	width := roundUp(max(128, (st.right-st.left)/(2*workers)), blockRows)
	for left := st.bottom; left < st.right; {
		right := min(left+width, st.right)
		st.awaitColumns(right)
		sum += work(left, right)
		st.front.Store(int64(right))
		left = right
	}
	st.front.Store(int64(st.right))
	return sum
}

func (st *strip) awaitColumns(right int) {
	if st.before != nil {
		await(&st.before.front, right)
	}
}

// A relay is one wave on several goroutines.
type relay struct {
	wave
	n, workers int
	stop       atomic.Int64 // the first row that was refused, or n
	known      atomic.Int64 // in a lower factor, the rows whose pivots are known, or n after a refusal
}

func runWaveInParallel(w wave, s schedule, workers int) (reached int, sum float64) {
	r := &relay{wave: w, n: s.n, workers: workers}
	r.stop.Store(int64(s.n))
	r.known.Store(int64(s.top))
	run := r.upper
	if s.lower {
		run = r.lower
	}
	sum = shareOut(workers, s.strips(workers), run)
	return int(r.stop.Load()), sum
}

func (r *relay) upper(st *strip) (sum float64) {
	st.awaitColumns(st.bottom)
	reached := st.top
	for reached < min(st.bottom, int(r.stop.Load())) {
		bottom := min(reached+blockRows, st.bottom)
		written, ok := r.lead(tile{reached, bottom, reached, st.bottom})
		if !ok {
			r.stop.Store(int64(reached))
			break
		}
		sum, reached = sum+written, bottom
	}
	return sum + st.across(r.workers, func(left, right int) float64 { return r.follow(tile{st.top, reached, left, right}) })
}

func (r *relay) lower(st *strip) (sum float64) {
	for top := st.top; top < st.left; {
		bottom := min(await(&r.known, top+1), st.left, int(r.stop.Load()))
		if bottom <= top {
			return sum
		}
		sum += r.follow(tile{top, bottom, st.left, st.right})
		top = bottom
	}
	if int(r.stop.Load()) < r.n {
		return sum
	}
	written, ok := r.lead(tile{st.left, st.right, st.left, st.right})
	if !ok {
		r.stop.Store(int64(st.left))
		r.known.Store(int64(r.n))
		return sum
	}
	r.known.Store(int64(st.right))
	return sum + written
}

// runColumnsInParallel takes the strips of a wave backwards, with the same owners.
func runColumnsInParallel(w columnWork, s schedule, workers int) float64 {
	strips := s.strips(workers)
	slices.Reverse(strips)
	return shareOut(workers, strips, func(st *strip) float64 {
		if s.lower {
			return w.columns(st.tile)
		}
		return w.columns(st.diagonal()) + st.across(workers, func(left, right int) float64 {
			return w.columns(tile{st.top, st.bottom, left, right})
		})
	})
}
