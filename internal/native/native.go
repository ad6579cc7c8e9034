// Package native is the way into the assembly, for every package that has kernels.
// It holds the path that package chol chose at start, and the one entry point.
package native

import (
	"slices"

	_ "github.com/chol/chol/asm" // For the headers of call_*.s.
	"github.com/chol/chol/internal/num"
)

// A Path is one implementation of all the kernels.
type Path struct {
	Name string

	// Variant is the place of the path's float64 body in a Kernel.
	// That for float32 follows.
	Variant int
}

const noAssembly = -1

var (
	available = []Path{{"generic", noAssembly}}
	active    = available[0]
)

// Offer adds the paths that this CPU can run, the fastest first, to the generic one.
func Offer(paths []Path) { available = append(paths, available...) }

// Available returns the paths that can run, the fastest first.
func Available() []Path { return available }

// Choose makes the named path the active one, or the fastest if none has that name.
// No kernel may be running.
func Choose(name string) {
	active = available[max(0, slices.IndexFunc(available, func(p Path) bool { return p.Name == name }))]
}

// Active names the path that runs.
func Active() string { return active.Name }

// Enabled reports whether kernels run as assembly, and not as their Go twins.
func Enabled() bool { return hasAssembly && active.Variant != noAssembly }

// A Kernel holds the addresses of one kernel's bodies. It is a package's variable,
// which KERNEL fills in that package's assembly.
type Kernel [4]uintptr

// Entry returns the body that the active path has for T. Assembly must be enabled.
func Entry[T num.Float](k *Kernel) uintptr { return k[(active.Variant+8/num.SizeOf[T]()-1)&3] }

// NarrowEntry is Entry for a kernel whose rows are too short for AVX-512. It has no body for
// that path, which runs AVX2's.
func NarrowEntry[T num.Float](k *Kernel) uintptr { return k[(8/num.SizeOf[T]()-1)&1] }
