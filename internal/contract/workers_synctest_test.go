//go:build go1.25

package contract

import (
	"runtime"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// A bubble's clock stands still while any of its goroutines runs.
func TestWorkersInSynctestBubble(t *testing.T) {
	defer paths.AsIfLarge()()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	r, x := randomProblem(531, 0.5)
	for _, l := range []fixture.Layout{{}, {Lower: true}} {
		run := func(t *testing.T, workers int) string {
			f := fixture.Place[float64](r, l)
			f.Workers = workers
			for range 10 {
				require.NoError(t, f.Update(x))
				require.NoError(t, f.Downdate(x))
			}
			return fixture.Bytes(f.Data)
		}
		want := run(t, 1)
		synctest.Test(t, func(t *testing.T) { require.True(t, want == run(t, 4), "the bits differ from one worker's") })
	}
}
