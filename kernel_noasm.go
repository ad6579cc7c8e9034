//go:build !(amd64 || arm64) || purego

package chol

import "unsafe"

const hasAssembly = false

func assemblyPaths() []path { return nil }

func callAssembly(int, unsafe.Pointer, int, int, int, int) float64 {
	panic("chol: this build has no assembly")
}
