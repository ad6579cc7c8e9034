package gonumchol

import (
	"math"
	"math/big"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func ofIdentity(t *testing.T, n int) *Cholesky {
	a := mat.NewSymDense(n, nil)
	for i := range n {
		a.SetSym(i, i, 1)
	}
	var c Cholesky
	require.True(t, c.Factorize(a))
	return &c
}

func TestScaleDoesNotDrift(t *testing.T) {
	const f, steps = 0.99995, 20_000
	c, want := ofIdentity(t, 1), big.NewFloat(1).SetPrec(200)
	for range steps {
		c.Scale(f, c)
		want.Mul(want, big.NewFloat(f))
	}
	exact, _ := want.Float64()
	require.InEpsilon(t, exact, c.At(0, 0), 4*math.Sqrt(steps)*0x1p-52)
}

func TestLargeScratchIsLetGo(t *testing.T) {
	const n, cols = 32, 1 << 14 // 4 MiB
	c, small := ofIdentity(t, n), mat.NewDense(n, 2, nil)
	heap := func() int64 {
		for range 3 {
			require.NoError(t, c.SolveTo(small, small))
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	large := mat.NewDense(n, cols, nil)
	require.NoError(t, c.SolveTo(large, large))
	require.Less(t, heap()-before, int64(1<<20))
}
