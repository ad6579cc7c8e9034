package contract

import (
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

func TestWorkers(t *testing.T) { fixture.Each(t, workers[float32], workers[float64]) }

func workers[T chol.Float](t *testing.T, l fixture.Layout) {
	defer paths.AsIfLarge()()
	const n = 531
	r, x := randomProblem(n, 0.9)
	refusedLate, growing := slices.Clone(x), slices.Clone(x)
	refusedLate[n-100], growing[n/2] = 10, 1e7
	asked := fixture.RandomChange(check.Rand(9), r, fixture.Signs(9, -1, 1), 0.9)

	type call func(*fixture.Factor[T]) error
	var calls []call
	for _, m := range append(fixture.Updates[T]()[:1], fixture.StableDowndates[T]()...) {
		for _, x := range [][]float64{x, refusedLate, growing} {
			calls = append(calls, func(f *fixture.Factor[T]) error { return m.Call(&f.Factor, check.Convert[T](x)) })
		}
	}
	for _, vectors := range []check.Dense{{x, x}, {growing, x}, {x, refusedLate}} {
		slide := check.Change{Alpha: []float64{1, -1}, X: vectors}
		calls = append(calls, func(f *fixture.Factor[T]) error { _, err := f.RankK(t, slide); return err })
	}
	calls = append(calls, func(f *fixture.Factor[T]) error { _, err := f.RankK(t, asked); return err })

	f := fixture.Place[T](r, l)
	start, goroutines := slices.Clone(f.Data), runtime.NumGoroutine()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for i, call := range calls {
		run := func(workers, procs int) (string, error) {
			runtime.GOMAXPROCS(procs)
			copy(f.Data, start)
			f.Workers = workers
			err := call(f)
			return fixture.Bytes(f.Data), err
		}
		want, wantErr := run(1, 1)
		for _, c := range []struct{ workers, procs int }{{4, 1}, {2, 8}, {3, 8}, {8, 8}} {
			got, err := run(c.workers, c.procs)
			require.Equal(t, wantErr, err, "call %d, %+v", i, c)
			require.True(t, want == got, "call %d, %+v: the bits differ from one worker's", i, c)
		}
	}
	// A goroutine that has finished its work still needs a moment to be counted out.
	for tries := 0; runtime.NumGoroutine() > goroutines; tries++ {
		require.Less(t, tries, 10_000, "a goroutine outlived its call")
		time.Sleep(time.Millisecond)
	}
}

// Starting goroutines allocates, which shows whether a call did.
func TestWorkersOnlyWhereTheyPay(t *testing.T) {
	fixture.SkipUnderRace(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for n, parallel := range map[int]bool{200: false, 2048: runtime.NumCPU() > 1} {
		f, x := chol.New[float32](n), make([]float32, n)
		for i := range n {
			f.Data[i*f.Stride+i] = 1
		}
		f.Workers = 2
		least := ^uint64(0)
		for range 5 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			err := f.Update(x)
			runtime.ReadMemStats(&after)
			require.NoError(t, err)
			least = min(least, after.Mallocs-before.Mallocs)
		}
		require.Equal(t, parallel, least > 0, "n = %d", n)
	}
}

func TestDistinctFactorsAtOnce(t *testing.T) {
	var group sync.WaitGroup
	for _, n := range []int{5, 20, 47, 139} {
		r, x := randomProblem(n, 0.5)
		run := func() check.Dense {
			f := fixture.Place[float64](r, fixture.Layout{})
			for range 20 {
				assert.NoError(t, fixture.Split(&f.Factor, 1, x))
				assert.NoError(t, f.Downdate(x))
			}
			return f.R()
		}
		alone := run()
		group.Add(1)
		go func() {
			defer group.Done()
			assert.Equal(t, alone, run())
		}()
	}
	group.Wait()
}
