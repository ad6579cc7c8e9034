//go:build (amd64 || arm64) && !purego

package native

import "unsafe"

const hasAssembly = true

// Call runs the kernel at entry. It has a stack check, so each call is a point at
// which the goroutine can be preempted.
//
//go:noescape
func Call(entry uintptr, state unsafe.Pointer, top, bottom, left, right int) float64
