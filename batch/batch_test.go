package batch_test

import (
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// eachPath runs a test in both precisions on every path, or with -short on the path in use.
func eachPath(t *testing.T, single, double func(*testing.T)) {
	for _, path := range paths.Available() {
		if !testing.Short() || path == chol.Kernel() {
			restore := paths.Use(path)
			t.Run(path+"/float32", single)
			t.Run(path+"/float64", double)
			restore()
		}
	}
}

// mixed returns problems of every kind in turn, from the one given.
func mixed[T chol.Float](count, n, firstKind int) (problems []problem) {
	rng := check.Rand(uint64(count + n))
	for i := range count {
		problems = append(problems, newProblem[T](rng, n, (firstKind+i)%kindCount))
	}
	return problems
}

func TestKnownAnswers(t *testing.T) { eachPath(t, knownAnswers[float32], knownAnswers[float64]) }

func knownAnswers[T chol.Float](t *testing.T) {
	b, ok := batch.New[T](3, 2), make([]bool, 3)
	require.Equal(t, [2]int{3, 2}, [2]int{b.Len(), b.Order()})
	require.Equal(t, check.Zeros(2, 2), factorOf(t, b, 2))
	require.NoError(t, b.Factorize([]T{25, 5, 5, 5, 4, 2, 2, 17, 16, 0, 0, 9}, nil))
	require.Equal(t, chol.ErrNotPositiveDefinite, b.RankOne([]T{-1, -1, 4}, []T{3, 1, 0, 9, 0, 2}, ok))
	require.Equal(t, []bool{true, false, true}, ok)
	for i, want := range [][]float64{{4, 0.5, 0, math.Sqrt(3.75)}, {2, 1, 0, 4}, {4, 0, 0, 5}} {
		require.InDeltaSlice(t, want, slices.Concat(factorOf(t, b, i)...), 8*check.Eps[T]())
	}
}

func TestEachFactorHasItsOwnFate(t *testing.T) { eachPath(t, ownFates[float32], ownFates[float64]) }

// The counts leave a pack part full, and some take several chunks.
func ownFates[T chol.Float](t *testing.T) {
	shapes := [][2]int{{5, 0}, {70, 1}, {35, 3}, {33, 6}}
	if !testing.Short() {
		shapes = append(shapes, [][2]int{{450, 2}, {160, 4}, {50, 9}, {24, 24}, {5, 48}, {5, 49}}...)
	}
	for _, shape := range shapes {
		problems := mixed[T](shape[0], shape[1], shape[1])
		for _, m := range methods[T]() {
			m.requireOwnFates(t, problems)
		}
		requireLogDets[T](t, problems)
	}
}

func TestUnitWeights(t *testing.T) { eachPath(t, unitWeights[float32], unitWeights[float64]) }

// Update and Downdate take short cuts, which must give the bits of RankOne.
func unitWeights[T chol.Float](t *testing.T) {
	all, problems := methods[T](), mixed[T](50, 5, 0)
	for m, alpha := range []float64{1, -1} {
		for i := range problems {
			problems[i].alpha = alpha
		}
		want, wantErr := all[2].run(t, problems)
		got, err := all[m].run(t, problems)
		require.Equal(t, wantErr, err, all[m].name)
		for i := range want {
			require.True(t, got[i].bits() == want[i].bits(), "%s: factor %d", all[m].name, i)
		}
	}
}

func TestScaleByFractions(t *testing.T) {
	eachPath(t, scaleByFractions[float32], scaleByFractions[float64])
}

// Scale works in place unless one weight, here the last, is outside [0, 1].
func scaleByFractions[T chol.Float](t *testing.T) {
	problems := mixed[T](kindCount, 7, 18) // The last has an element that 2 would overflow.
	for i := range problems {
		problems[i].alpha = float64(i) / kindCount
	}
	for _, last := range []float64{1, 2, -0.5, math.NaN()} {
		problems[len(problems)-1].alpha = last
		methods[T]()[3].requireOwnFates(t, problems)
	}
}

func TestLoneOddLane(t *testing.T) { eachPath(t, loneOddLane[float32], loneOddLane[float64]) }

// Odd neighbours would make up for a lane that failed to report itself.
func loneOddLane[T chol.Float](t *testing.T) {
	const count = 64
	rng := check.Rand(1)
	usual, odd := newProblem[T](rng, 2, 20), newProblem[T](rng, 2, 5)
	usual.alpha, odd.alpha = 1, math.NaN()
	for _, m := range methods[T]() {
		if m.is("Gram") { // It has no argument to be NaN.
			continue
		}
		b := newBatch[T](t, slices.Repeat([]problem{usual}, count))
		for i := range count {
			problems, want, ok := slices.Repeat([]problem{usual}, count), slices.Repeat([]bool{true}, count), make([]bool, count)
			problems[i], want[i] = odd, false
			alpha, vectors := m.arguments(problems)
			require.Equal(t, chol.ErrNotFinite, m.all(b, alpha, vectors, ok), m.name)
			require.Equal(t, want, ok, m.name)
			require.NoError(t, b.Update(slices.Repeat(check.Convert[T](usual.x), count), nil))
		}
	}
}

func TestSetAndGet(t *testing.T) { fixture.Each(t, setAndGet[float32], setAndGet[float64]) }

func setAndGet[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{1, 5, 49} {
		problems, b := mixed[T](35, n, 0), batch.New[T](35, n)
		for i, p := range problems {
			f := fixture.Place[T](p.r, l)
			unchanged := f.Snapshot()
			require.NoError(t, b.Set(i, &f.Factor))
			require.True(t, unchanged())
			*f.At(0, 0), *f.At(0, n-1) = 7, T(math.Inf(1))
			require.Equal(t, chol.ErrNotFinite, b.Set(i, &f.Factor))
		}
		for i, p := range problems {
			f := fixture.Place[T](check.Identity(n), fixture.Layout{Lower: i%2 == 0, Pad: 1})
			require.NoError(t, b.Get(i, &f.Factor))
			require.True(t, bitsOf(f.R()) == bitsOf(fixture.Place[T](p.r, l).R()))
			f.RequireFenced(t, n)
		}
	}
}

func TestBadShapesChangeNothing(t *testing.T) {
	problems := mixed[float64](3, 2, 20)
	b := newBatch[float64](t, problems)
	for _, m := range methods[float64]() {
		alpha, vectors := m.arguments(problems)
		before, ok := fixture.Bytes(vectors), make([]bool, 4)
		for _, err := range []error{
			m.all(b, alpha[1:], vectors[1:], ok[:3]), m.all(b, make([]float64, 4), append(vectors, 0), ok[:3]), m.all(b, nil, nil, nil),
			m.all(b, alpha, vectors, ok), m.all(b, alpha, vectors, ok[:2]), m.all(b, alpha, vectors, ok[:0]),
		} {
			require.ErrorIs(t, err, chol.ErrShape, m.name)
		}
		require.True(t, before == fixture.Bytes(vectors) && !slices.Contains(ok, true), m.name)
	}
	f := chol.New[float64](2)
	for message, err := range map[string]error{
		"len(x) = 5, but 3 factors of order 2 need 6": b.RankOne(make([]float64, 3), make([]float64, 5), nil),
		"len(alpha) = 2":             b.RankOne(make([]float64, 2), make([]float64, 6), nil),
		"len(dst) = 2":               b.LogDet(make([]float64, 2)),
		"i = -1":                     b.Set(-1, f),
		"i = 3":                      b.Get(3, f),
		"f is nil":                   b.Get(0, nil),
		"f.N = 3":                    b.Set(0, chol.New[float64](3)),
		"len(Data) = 3":              b.Set(0, &chol.Factor[float64]{N: 2, Stride: 2, Data: f.Data[:3]}),
		"Stride = 1":                 b.Get(0, &chol.Factor[float64]{N: 2, Stride: 1, Data: f.Data}),
		"count = -1":                 batch.New[float64](-1, 2).Set(0, f),
		"n = -2":                     batch.New[float64](0, -2).LogDet(nil),
		"too many":                   batch.New[float64](math.MaxInt/2+1, 2).Factorize(nil, nil),
		"too many elements at order": batch.New[float64](4, math.MaxInt/2+1).Update(nil, nil),
		"more than the limit":        batch.New[float64](math.MaxInt>>13*16, 512).Solve(nil, nil),
		"needs more than":            batch.New[float64](math.MaxInt, 0).Update(nil, nil),
	} {
		require.ErrorIs(t, err, chol.ErrShape, message)
		require.ErrorContains(t, err, message)
	}
	for i, p := range problems {
		require.Equal(t, p.r, factorOf(t, b, i))
	}
}

func TestEmptyWork(t *testing.T) {
	for _, b := range []*batch.Factors[float32]{new(batch.Factors[float32]), batch.New[float32](0, 3), batch.New[float32](0, math.MaxInt)} {
		for _, m := range methods[float32]() {
			require.NoError(t, m.all(b, nil, nil, []bool{}), m.name)
		}
		require.NoError(t, b.LogDet(nil))
	}
}

// A loop over so many factors would take hours.
func TestManyFactorsOfOrderZero(t *testing.T) {
	b := batch.New[float32](fault.MaxBytes/4, 0)
	for _, call := range []func([]float32, []bool) error{b.Update, b.Downdate, b.Factorize, b.Solve, b.MulL, b.Gram, b.Transform} {
		require.NoError(t, call(nil, nil))
	}
}

func TestRefusalsKeepNegativeZero(t *testing.T) {
	for _, path := range paths.Available() { // Also with -short: the paths round zeros differently.
		restore := paths.Use(path)
		t.Run(path+"/float32", refusalsKeepNegativeZero[float32])
		t.Run(path+"/float64", refusalsKeepNegativeZero[float64])
		restore()
	}
}

// A refused lane goes through the rotation kernel with the rest, and must lose +0 there.
func refusalsKeepNegativeZero[T chol.Float](t *testing.T) {
	r := check.Dense{{1, math.Copysign(0, -1), 0}, {0, 1, math.Copysign(0, -1)}, {0, 0, 1}}
	for _, alpha := range []float64{1, -1, 2, -2} {
		usual, refused := newProblem[T](check.Rand(1), 3, 20), newProblem[T](check.Rand(2), 3, 5)
		usual.r, usual.alpha, usual.x = r, alpha, []float64{0.1, 0.2, 0.3}
		refused.r, refused.alpha = r, alpha
		for _, m := range methods[T]() {
			m.requireOwnFates(t, []problem{usual, refused, usual})
		}
	}
}

// The product of the first two pivots is subnormal, and the third brings it back in range.
func TestLogDetThroughSubnormals(t *testing.T) {
	r := check.Dense{{1.2345e-161, 0, 0}, {0, 1e-161, 0}, {0, 0, 1e300}}
	dst := make([]float64, 1)
	require.NoError(t, newBatch[float64](t, []problem{{r: r}}).LogDet(dst))
	require.InEpsilon(t, 2*math.Log(1.2345e-22), dst[0], 1e-14)
}

func TestLargeCallsMemoryIsLetGo(t *testing.T) {
	const n = 600
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // A pool has a part for each thread.
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	small, x := batch.New[float64](1, 2), make([]float64, n)
	live()
	before := live()
	require.NoError(t, batch.New[float64](1, n).MulR(x, nil))
	for range 3 {
		live()
		require.NoError(t, small.MulR(x[:2], nil))
	}
	require.Less(t, live()-before, 8*n*n/2)
}

func TestGuardPages(t *testing.T) { eachPath(t, guardPages[float32], guardPages[float64]) }

func guardPages[T chol.Float](t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 7} {
		all := mixed[T](65, n, 20)
		for _, count := range []int{1, 15, 16, 17, 32, 33, 34, 64, 65} {
			for _, m := range methods[T]() {
				alpha, vectors := m.arguments(all[:count])
				var results [2]string
				for end := range results {
					guardedAlpha, freeAlpha := check.Guarded[T](t, count, end == 1)
					guardedVectors, freeVectors := check.Guarded[T](t, len(vectors), end == 1)
					copy(guardedAlpha, alpha)
					copy(guardedVectors, vectors)
					b := newBatch[T](t, all[:count])
					require.NotErrorIs(t, m.all(b, guardedAlpha, guardedVectors, nil), chol.ErrShape)
					results[end] = fixture.Bytes(guardedVectors) + bitsOf(factorOf(t, b, count-1))
					freeAlpha()
					freeVectors()
				}
				require.True(t, results[0] == results[1], "%s, count = %d, n = %d", m.name, count, n)
			}
		}
	}
}

func TestNoAllocation(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes pools drop their contents")
	}
	eachPath(t, noAllocation[float32], noAllocation[float64])
}

func noAllocation[T chol.Float](t *testing.T) {
	for count, n := range map[int]int{40: 5, 4: 49} {
		problems, ok, dst := mixed[T](count, n, 2), make([]bool, count), make([]float64, count)
		for _, m := range methods[T]() {
			b := newBatch[T](t, problems)
			alpha, vectors := m.arguments(problems)
			require.Zero(t, testing.AllocsPerRun(5, func() {
				_, _ = m.all(b, alpha, vectors, ok), b.LogDet(dst)
			}), "%s, n = %d", m.name, n)
		}
	}
	b := batch.New[T](2, 2)
	require.Zero(t, testing.AllocsPerRun(5, func() {
		a, x, ok := [8]T{4, 1, 1, 4, 4, 1, 1, 4}, [4]T{1, 1, 1, 1}, [2]bool{}
		_, _, _ = b.Factorize(a[:], ok[:]), b.RankOne(x[:2], x[:], ok[:]), b.Solve(x[:], ok[:])
		_, _ = b.Observe(x[:], a[:2], a[1:5], a[5:7], ok[:]), b.Mahalanobis(x[:], x[1:3], ok[:])
		_, _ = b.Transform(x[:], ok[:]), b.Gram(a[:], ok[:])
	}), "arguments on the stack")
}

func TestConcurrentReaders(t *testing.T) {
	problems := mixed[float64](100, 4, 0)
	b := newBatch[float64](t, problems)
	solve := func() string {
		_, x := method[float64]{}.arguments(problems)
		assert.Error(t, b.Solve(x, nil))
		return fixture.Bytes(x)
	}
	want := solve()
	var readers sync.WaitGroup
	for range 4 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for range 20 {
				assert.True(t, solve() == want)
			}
		}()
	}
	readers.Wait()
}
