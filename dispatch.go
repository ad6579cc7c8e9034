package chol

import (
	"os"

	"github.com/chol/chol/internal/native"
)

// The choice holds for every package of this module, since they all import this one.
func init() {
	native.Offer(assemblyPaths())
	native.Choose(os.Getenv("CHOL_KERNEL"))
}

// Kernel names the code that this process runs: "avx512", "avx2", "neon" or
// "generic". It is the fastest that the CPU has, unless the environment variable
// CHOL_KERNEL named another at start. A name that is unknown, or that the CPU
// cannot run, is ignored.
func Kernel() string { return native.Active() }
