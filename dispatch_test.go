package chol_test

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/paths"
)

// CI names the paths that each of its runs must have, so that none is skipped unseen.
func TestExpectedPaths(t *testing.T) {
	available := paths.Available()
	t.Log("paths:", available)
	require.Contains(t, available, "generic")
	if want := os.Getenv("CHOL_TEST_PATHS"); want != "" {
		require.Equal(t, want, strings.Join(available, ","))
		require.Equal(t, available[0], chol.Kernel())
	}
}

func TestEnvironmentPicksPath(t *testing.T) {
	if os.Getenv("CHOL_TEST_CHILD") != "" {
		fmt.Println(chol.Kernel())
		return
	}
	if os.Getenv("CHOL_TEST_EMULATED") != "" || runtime.GOARCH == "wasm" || strings.Contains(os.Getenv("GODEBUG"), "cpu.") {
		t.Skip("a child process would not see this CPU")
	}
	kernelWith := func(variables ...string) string {
		child := exec.Command(os.Args[0], "-test.run=^TestEnvironmentPicksPath$")
		child.Env = slices.Concat(os.Environ(), []string{"CHOL_TEST_CHILD=1", "CHOL_KERNEL="}, variables)
		output, err := child.Output()
		require.NoError(t, err)
		return strings.Fields(string(output))[0]
	}
	available := paths.Available()
	for _, name := range []string{"avx512", "avx2", "neon", "generic", "sse9", ""} {
		want := available[max(0, slices.Index(available, name))]
		require.Equal(t, want, kernelWith("CHOL_KERNEL="+name))
	}
	if !slices.Contains(available, "avx2") {
		return
	}
	for feature, want := range map[string]string{"avx512f": "avx2", "avx512dq": "avx2", "avx2": "generic", "fma": "generic"} {
		require.Equal(t, want, kernelWith("GODEBUG=cpu."+feature+"=off", "CHOL_KERNEL=avx512"), feature)
	}
}
