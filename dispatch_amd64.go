//go:build !purego

package chol

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"

	"github.com/chol/chol/internal/native"
)

// assemblyPaths asks two libraries, since only x/sys/cpu honours GODEBUG. Its
// flags do not cascade, so AVX-512 is made to depend on AVX2 here.
func assemblyPaths() []native.Path {
	avx2, avx512 := native.Path{Name: "avx2"}, native.Path{Name: "avx512", Variant: 2}
	hasAVX2 := cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3) &&
		cpu.X86.HasAVX && cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasAVX512 := cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ) &&
		cpu.X86.HasAVX512 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
	switch {
	case hasAVX2 && hasAVX512:
		return []native.Path{avx512, avx2}
	case hasAVX2:
		return []native.Path{avx2}
	}
	return nil
}
