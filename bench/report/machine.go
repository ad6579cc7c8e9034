//go:build peers

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/klauspost/cpuid/v2"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/peers"
)

func init() { register(table{name: "machine", measure: machine, once: true}) }

func machine(*referee) string {
	version, core := peers.OpenBLAS()
	return fmt.Sprintf("%s. %s, kernel `%s`. Eigen and the passes are built for vectors of %d bits. "+
		"OpenBLAS %s on one thread, with its `%s` kernels.\n",
		describe(cpuid.CPU, runtime.NumCPU()), runtime.Version(), chol.Kernel(), peers.VectorBits(), version, core)
}

// describe leaves out what the CPU does not tell.
func describe(cpu cpuid.CPUInfo, cores int) string {
	text := cmp.Or(cpu.BrandName, runtime.GOARCH)
	if cpu.Family > 0 {
		text += fmt.Sprintf(" (family %d, model %d)", cpu.Family, cpu.Model)
	}
	text += fmt.Sprintf(", %d core", cores)
	if cores != 1 {
		text += "s"
	}
	for level, bytes := range []int{cpu.Cache.L1D, cpu.Cache.L2, cpu.Cache.L3} {
		switch {
		case bytes <= 0:
		case bytes%(1<<20) == 0:
			text += fmt.Sprintf(", %d MiB of L%d", bytes>>20, level+1)
		default:
			text += fmt.Sprintf(", %d KiB of L%d", bytes>>10, level+1)
		}
	}
	return text
}

// openBLASCores names OpenBLAS's best kernels for the CPU, or for one that has nothing
// wider than AVX2 if that is our path. It is nil if OpenBLAS should choose.
func openBLASCores(cpu cpuid.CPUInfo, path string) []string {
	switch {
	case path != "avx2" && cpu.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL):
		return []string{"SkylakeX", "Cooperlake", "SapphireRapids"}
	case !cpu.Supports(cpuid.AVX2, cpuid.FMA3):
		return nil
	case cpu.VendorID == cpuid.AMD:
		return []string{"Zen"}
	}
	return []string{"Haswell"}
}

// useBestOpenBLAS starts the program again if OpenBLAS runs other kernels than those.
// It falls back to old ones on a CPU that is newer than itself, and reads its
// environment only when it is loaded.
func useBestOpenBLAS() error {
	best := openBLASCores(cpuid.CPU, chol.Kernel())
	if best == nil {
		return nil
	}
	_, core := peers.OpenBLAS()
	isBest := slices.ContainsFunc(best, func(name string) bool { return strings.EqualFold(name, core) })
	if isBest || os.Getenv("OPENBLAS_CORETYPE") == best[0] {
		return nil
	}
	program, err := os.Executable()
	if err := errors.Join(err, os.Setenv("OPENBLAS_CORETYPE", best[0]), os.Unsetenv("OPENBLAS_L2_SIZE")); err != nil {
		return err
	}
	return syscall.Exec(program, os.Args, os.Environ())
}
