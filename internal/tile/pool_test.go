package tile_test

import (
	"math"
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/tile"
)

// call takes and gives back the memory of a job of order n, and returns it.
func call(pools *tile.Pools, n int) []float64 {
	held := tile.TakeFor[float64, []float64](pools, n, n)
	defer tile.Give[float64](pools, held)
	*held = tile.Resize(*held, n*n)
	return *held
}

func TestPoolsLetGoWhileSmallCallsContinue(t *testing.T) {
	// Each thread has its own part of a pool. With one, the small calls find what the large one left.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, small := range []int{16, 256, 500} {
		var pools tile.Pools
		large := weak.Make(&call(&pools, 1024)[0])
		for range 3 {
			call(&pools, small)
			runtime.GC()
		}
		require.Nil(t, large.Value(), "calls of order %d keep a large one's memory", small)
		runtime.KeepAlive(&pools)
	}
}

func TestPoolsKeepEachSizeWarm(t *testing.T) {
	var pools tile.Pools
	// The race detector makes a pool drop a quarter of what it is given.
	const rounds = 40
	seen := map[*float64]bool{}
	for range rounds {
		seen[&call(&pools, 4)[0]] = true
		seen[&call(&pools, 256)[0]] = true
	}
	require.Less(t, len(seen), rounds)
}

func TestPoolsHaveAClassForAnySize(t *testing.T) {
	var pools tile.Pools
	for _, n := range []int{0, 1 << 20, math.MaxInt32} {
		object := tile.TakeFor[float32, int](&pools, n, n)
		require.NotNil(t, object)
		tile.Give[float32](&pools, object)
	}
}
