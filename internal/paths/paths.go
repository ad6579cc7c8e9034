// Package paths is the one seam through which tests and benchmarks change what the
// library otherwise fixes at start. No call into it may be running meanwhile. The
// paths are those that package chol offers, so the program must import that too.
package paths

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// Use switches to the named path until restore is called.
func Use(name string) (restore func()) {
	previous := native.Active()
	native.Choose(name)
	return func() { native.Choose(previous) }
}

// Available names the paths that this CPU can run, the fastest first.
func Available() (names []string) {
	for _, path := range native.Available() {
		names = append(names, path.Name)
	}
	return names
}

// AsIfLarge makes small factors use their Workers and the other methods of large
// ones, until restore is called.
func AsIfLarge() (restore func()) {
	work, order, budget := schedule.WorkPerWorker, tile.UncachedOrder, tile.CallBudget
	schedule.WorkPerWorker, tile.UncachedOrder, tile.CallBudget = 1, 1, 96*32
	return func() { schedule.WorkPerWorker, tile.UncachedOrder, tile.CallBudget = work, order, budget }
}
