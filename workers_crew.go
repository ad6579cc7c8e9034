package chol

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// The goroutines of one call, and how they wait for each other.

// A crew runs strips in order. A strip waits only for earlier ones, so any one
// goroutine can finish them all.
type crew struct {
	strips  []*strip
	run     func(*strip) float64
	results []float64

	claimed, gone atomic.Int64
}

// shareOut returns the sum of the results of all the strips.
func shareOut(workers int, strips []*strip, run func(*strip) float64) (sum float64) {
	for i := 1; i < len(strips); i++ {
		strips[i].before = strips[i-1]
	}
	c := &crew{strips: strips, run: run, results: make([]float64, len(strips))}
	for worker := 1; worker < workers; worker++ {
		go c.work(worker)
	}
	// The newest goroutine takes over the caller's thread, and hands it back by
	// finishing last. So each part of the factor stays in one core's cache from
	// call to call, and idle threads take the others without delay.
	var done sync.WaitGroup
	done.Add(1)
	go func() {
		c.work(0)
		await(&c.gone, workers)
		done.Done()
	}()
	done.Wait()
	for _, result := range c.results {
		sum += result
	}
	return sum
}

// work takes the worker's own strips, and those whose owner is late.
func (c *crew) work(worker int) {
	const patience = 100 * time.Microsecond
	// Once it has had to help out, it waits no more until another worker shows up.
	idleSince, aloneAt := time.Now(), int64(-1)
	for i := c.claimed.Load(); int(i) < len(c.strips); i = c.claimed.Load() {
		own := c.strips[i].owner == worker
		if !own && i != aloneAt && time.Since(idleSince) < patience || !c.claimed.CompareAndSwap(i, i+1) {
			continue
		}
		if !own || i == aloneAt {
			aloneAt = i + 1
		}
		c.results[i] = c.run(c.strips[i])
		idleSince = time.Now()
	}
	c.gone.Add(1)
}

// await returns the counter once it is at least target. Waits are mostly far
// shorter than a sleep, but a long one must leave its core to the thread it awaits.
func await(counter *atomic.Int64, target int) int {
	const spins, yields = 1 << 17, 1 << 11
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
