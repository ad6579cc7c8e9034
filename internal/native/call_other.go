//go:build !(amd64 || arm64) || purego

package native

import "unsafe"

const hasAssembly = false

// Call is never reached, because Enabled is false.
func Call(uintptr, unsafe.Pointer, int, int, int, int) float64 {
	panic("chol: this build has no assembly")
}
