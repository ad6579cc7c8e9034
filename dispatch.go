package chol

import (
	"embed"
	"os"
	"slices"
)

// Neither the build cache nor "go mod vendor" sees the assembly's headers unless
// they are embedded. The linker drops the text.
//
//go:embed asm/*.h
var _ embed.FS

// A path is one implementation of all the kernels.
type path struct {
	name string

	// variant is the place of the path's float64 kernels in the assembly's
	// table. Those for float32 follow.
	variant int
}

const noAssembly = -1

var (
	genericPath = path{"generic", noAssembly}

	// paths holds those that this CPU can run, the fastest first.
	paths  = append(assemblyPaths(), genericPath)
	active = choosePath(os.Getenv("CHOL_KERNEL"))
)

func choosePath(name string) path {
	return paths[max(0, slices.IndexFunc(paths, func(p path) bool { return p.name == name }))]
}

// Kernel names the code that this process runs: "avx512", "avx2", "neon" or
// "generic". It is the fastest that the CPU has, unless the environment variable
// CHOL_KERNEL named another at start. A name that is unknown, or that the CPU
// cannot run, is ignored.
func Kernel() string { return active.name }

// switchPath lets the tests and benchmarks compare paths in one process. They
// reach it through internal/paths, and nothing else calls it.
func switchPath(name string) { active = choosePath(name) }

func useAssembly() bool { return hasAssembly && active.variant != noAssembly }

// slot is the index of a kernel in the assembly's table.
func slot[T Float](kernel int) int {
	return (active.variant+8/sizeOf[T]()-1)*kernelCount + kernel
}
