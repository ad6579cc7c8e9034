//go:build peers

package main

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/klauspost/cpuid/v2"
	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

func TestUnknownSizesAreLeftOut(t *testing.T) {
	var cpu cpuid.CPUInfo
	cpu.Cache.L1D, cpu.Cache.L2, cpu.Cache.L3 = 48<<10, 1<<20, -1
	require.Equal(t, runtime.GOARCH+", 2 cores, 48 KiB of L1, 1 MiB of L2", describe(cpu, 2))
	require.Equal(t, runtime.GOARCH+", 1 core", describe(cpuid.CPUInfo{}, 1))
}

func TestOpenBLASIsAsWideAsThePath(t *testing.T) {
	cpu := cpuid.CPUInfo{VendorID: cpuid.AMD}
	require.Nil(t, openBLASCores(cpu, "generic"))
	cpu.Enable(cpuid.AVX2, cpuid.FMA3, cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL)
	require.Contains(t, openBLASCores(cpu, "avx512"), "SkylakeX")
	require.Equal(t, []string{"Zen"}, openBLASCores(cpu, "avx2"))
}

func TestEveryTableIsOnThePage(t *testing.T) {
	for name, table := range tables {
		if name != "plot" && name != "machine" {
			require.Contains(t, chapters, table.chapter, name)
			require.NotEmpty(t, table.title, name)
			require.NotEmpty(t, table.caption, name)
		}
	}
}

func TestPageReplacesOnlyItsOwnPath(t *testing.T) {
	defer func(all map[string]table) { tables = all }(tables)
	tables = map[string]table{"machine": tables["machine"]}
	register(table{name: "plot", measure: func(*referee) string { return "<svg/>" }})
	register(table{name: "one", chapter: rankKChapter, title: "One", caption: "Words.", measure: func(*referee) string { return "| 1 |\n" }})
	folder := t.TempDir()
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		return string(text)
	}
	require.NoError(t, os.WriteFile(filepath.Join(folder, "other.md"), []byte("kept"), 0o644))

	require.NoError(t, writePage(folder, effort{laps: 3, time: time.Hour}))
	page := read(chol.Kernel() + ".md")
	require.Contains(t, page, "## Rank k\n\n### One (`one`)\n\nWords.\n\n| 1 |\n")
	require.Regexp(t, "commit.*Laps: 3", page)
	require.Equal(t, "<svg/>", read(chol.Kernel()+".svg"))
	require.Equal(t, "kept", read("other.md"))

	require.NoError(t, writePage(folder, effort{laps: 3, time: -1}))
	require.Contains(t, read(chol.Kernel()+".md"), "Laps: 1")
}
