// Package paths lets the tests and benchmarks run every kernel path in one
// process, without an exported name for it in package chol.
package paths

import (
	_ "unsafe" // For go:linkname.

	"github.com/chol/chol"
)

//go:linkname switchPath github.com/chol/chol.switchPath
func switchPath(name string)

// Use switches to the named path until restore is called. No call into chol may
// be running at either time.
func Use(name string) (restore func()) {
	previous := chol.Kernel()
	switchPath(name)
	return func() { switchPath(previous) }
}

// Available names the paths that this CPU can run, the fastest first.
func Available() (names []string) {
	for _, name := range []string{"avx512", "avx2", "neon", "generic"} {
		restore := Use(name)
		if chol.Kernel() == name {
			names = append(names, name)
		}
		restore()
	}
	return names
}

//go:linkname workPerWorker github.com/chol/chol.workPerWorker
var workPerWorker int

//go:linkname slideOrder github.com/chol/chol.slideOrder
var slideOrder int

//go:linkname callBudget github.com/chol/chol.callBudget
var callBudget int

// AsIfLarge makes small factors use their Workers and the other methods of large
// ones, until restore is called.
func AsIfLarge() (restore func()) {
	work, order, budget := workPerWorker, slideOrder, callBudget
	workPerWorker, slideOrder, callBudget = 1, 1, 96*32
	return func() { workPerWorker, slideOrder, callBudget = work, order, budget }
}
