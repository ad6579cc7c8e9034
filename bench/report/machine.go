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
	return fmt.Sprintf("%s. %s, kernel `%s`. OpenBLAS %s on one thread, with its `%s` kernels.\n",
		describe(cpuid.CPU, runtime.NumCPU()), runtime.Version(), chol.Kernel(), version, core)
}

// describe leaves out what the CPU does not tell.
func describe(cpu cpuid.CPUInfo, cores int) string {
	text := cmp.Or(cpu.BrandName, runtime.GOARCH)
	if cpu.Family > 0 {
		text += fmt.Sprintf(" (family %d, model %d)", cpu.Family, cpu.Model)
	}
	text += fmt.Sprintf(", %d cores", cores)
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

// useBestOpenBLAS starts the program again if OpenBLAS has kernels for wider vectors
// than those it runs. It falls back to old ones on a CPU that is newer than itself,
// and reads its environment only when it is loaded.
func useBestOpenBLAS() error {
	var best []string
	switch {
	case cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL):
		best = []string{"SkylakeX", "Cooperlake", "SapphireRapids"}
	case cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3) && cpuid.CPU.VendorID == cpuid.AMD:
		best = []string{"Zen"}
	case cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3):
		best = []string{"Haswell"}
	default:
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
