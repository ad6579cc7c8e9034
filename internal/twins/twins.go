// Package twins holds assembly kernels to their Go twins, in any package's tests.
// The test binary must import package chol, which offers the paths.
package twins

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/paths"
	"github.com/chol/chol/internal/tile"
)

// A Case runs one kernel on data made by fill, and returns all that it could have
// written. fill returns n aligned elements between 0.1 and 0.2.
type Case[T num.Float] func(fill func(n int) []T) []T

// OnEachPath runs the two tests on every assembly path.
func OnEachPath(t *testing.T, single, double func(*testing.T)) {
	available := paths.Available()
	if len(available) == 1 {
		require.Contains(t, []string{"", "generic"}, os.Getenv("CHOL_TEST_PATHS"), "no path was offered")
		t.Skip("no assembly runs on this CPU or in this build")
	}
	for _, name := range available[:len(available)-1] {
		restore := paths.Use(name)
		t.Run(name+"/float32", single)
		t.Run(name+"/float64", double)
		restore()
	}
}

// Require runs the case on the generic path and on the active one, and compares them.
func Require[T num.Float](t *testing.T, name string, run Case[T]) {
	t.Helper()
	results := func() []T {
		rng := check.Rand(1)
		return run(func(n int) []T {
			data := tile.MakeAligned[T](n)
			for i := range data {
				data[i] = T(0.1 + 0.1*rng.Float64())
			}
			return data
		})
	}
	restore := paths.Use("generic")
	want := results()
	restore()
	got := results()
	for i := range want {
		if !(float64(num.Abs(want[i]-got[i])) <= 200*check.Eps[T]()*float64(1+num.Abs(want[i]))) {
			require.Failf(t, "assembly differs from its twin", "%s: value %d of %d is %v, want %v", name, i, len(want), got[i], want[i])
		}
	}
}
