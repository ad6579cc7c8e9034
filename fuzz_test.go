package chol_test

import (
	"encoding/binary"
	"flag"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

var (
	randomCases = flag.Int("chol.cases", 100, "random cases for each fuzz target in TestRandomCases")
	randomSeed  = flag.Uint64("chol.seed", 1, "seed of TestRandomCases")
)

// The bits of a case's flags.
const (
	singlePrecision = 1 << iota
	lowerLayout
	negativeRows
	gradedColumns
	gradedRows
	beyondSingular
	manyWorkers
)

// A fuzzCase is a problem as the fuzzer describes it. Every value is valid.
type fuzzCase struct {
	seed                    uint64
	size, place, flags      uint8
	scale                   int16
	nearness, vectors, bias uint8
}

func (c fuzzCase) has(flag uint8) bool { return c.flags&flag != 0 }

func (c fuzzCase) layout() fixture.Layout {
	return fixture.Layout{Lower: c.has(lowerLayout), Pad: int(c.place % 16), Offset: int(c.place / 16)}
}

// order reaches past two of the widest unrolled loops beside a block of pivots.
func (c fuzzCase) order() int { return int(c.size) % 200 }

// count is a number of vectors, from 1 to 80.
func (c fuzzCase) count() int { return 1 + fixture.FuzzSize(c.vectors, 79, c.hash(), 1) }

func (c fuzzCase) hash() uint64 {
	bytes := []byte{c.size, c.place, c.flags, uint8(c.scale), uint8(c.scale >> 8), c.nearness, c.vectors, c.bias}
	return c.seed ^ binary.LittleEndian.Uint64(bytes)*0x9e3779b97f4a7c15 // An odd multiplier loses no bit.
}

// mostlySmall gives a case from the fuzzer its order. A seed case keeps the one that it has.
func (c fuzzCase) mostlySmall(others ...uint64) fuzzCase {
	if len(others) > 0 || !slices.Contains(seedCases, c) {
		c.size = uint8(fixture.FuzzSize(c.size, 199, append(others, c.hash())...))
	}
	return c
}

// reach is ‖R⁻ᵀx‖, on either side of 1 and down to rounding error from it.
func (c fuzzCase) reach() float64 {
	gap := math.Exp2(-float64(c.nearness%60) - 0.1)
	if c.has(beyondSingular) {
		return 1 + gap
	}
	return 1 - gap
}

func fuzzFactor[T chol.Float](c fuzzCase, rng *rand.Rand) check.Dense {
	n, limit := c.order(), int(check.Pick[T](80, 950))
	rows, exponents := make([]float64, n), make([]int, n)
	for i := range n {
		rows[i], exponents[i] = 1, int(c.scale)%limit
		if c.has(gradedRows) {
			rows[i] = math.Exp2(-8 * rng.Float64())
		}
		if c.has(negativeRows) && rng.IntN(2) == 0 {
			rows[i] *= -1
		}
		if c.has(gradedColumns) {
			exponents[i] = rng.IntN(2*limit) - limit
		}
	}
	scaled := func(i, j int, v float64) float64 { return math.Ldexp(v*rows[i], exponents[j]) }
	return check.Rounded[T](check.RandomFactor(rng, n).Map(scaled))
}

// eachPath runs a check on fresh copies of r, on every path that the CPU has.
func eachPath[T chol.Float](c fuzzCase, r check.Dense, run func(place func() *fixture.Factor[T])) {
	if c.has(manyWorkers) {
		defer paths.AsIfLarge()()
	}
	// Setting GOMAXPROCS takes longer than a small case, which has no work to share.
	if c.has(manyWorkers) && len(r) > 16 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	}
	defer paths.Use(chol.Kernel())()
	for _, path := range paths.Available() {
		paths.Use(path)
		run(func() *fixture.Factor[T] {
			f := fixture.Place[T](r, c.layout())
			if c.has(manyWorkers) {
				f.Workers = 3
			}
			return f
		})
	}
}

func requireFuzzedResult[T chol.Float](t *testing.T, f *fixture.Factor[T], change check.Change) {
	t.Helper()
	k := len(change.X)
	f.RequireResultWithin(t, change, fixture.Tolerance[T](f.N, k)+fixture.RareRoundings(f.N, k)*check.Eps[T]())
}

// A reference is the textbook's answer to a change.
type reference struct {
	u       check.Dense // nil if the result is not positive definite
	certain bool        // rounding cannot change that verdict
	spread  float64     // how far from u a stable method may land
}

// newReference adds and then removes the vectors one at a time.
func newReference[T chol.Float](change check.Change) reference {
	n, u := len(change.R), change.R
	weighted := change.X.Map(func(i, _ int, v float64) float64 { return v * math.Sqrt(math.Abs(change.Alpha[i])) })
	// A stable method solves a problem that is this near, with columns of size 1.
	backward := float64(n) * fixture.Tolerance[T](n, len(change.X))
	for i, x := range weighted {
		if change.Alpha[i] > 0 {
			u = check.Update(u, x)
		}
	}
	for i, x := range weighted {
		if change.Alpha[i] >= 0 {
			continue
		}
		next, margin := check.Downdate(u, x)
		if next == nil {
			condition := change.Condition(u)
			return reference{certain: -margin > 4*backward*condition*condition}
		}
		u = next
	}
	condition := change.Condition(u)
	sensitivity := backward * condition * condition
	return reference{u, sensitivity < 0.25, 4 * math.Sqrt(float64(n)) * sensitivity}
}

// requireAgrees compares a verdict, and a factor if there is one, with the reference.
func (ref reference) requireAgrees(t *testing.T, change check.Change, u check.Dense, err error) {
	t.Helper()
	if err != nil {
		require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
		require.Negative(t, slices.Min(change.Alpha), "an update was refused")
	}
	if !ref.certain {
		return
	}
	require.Equal(t, ref.u != nil, err == nil, "verdict on %s", chol.Kernel())
	if err == nil {
		positive := ref.u.Map(func(i, _ int, v float64) float64 { return v * math.Copysign(1, ref.u[i][i]) })
		require.LessOrEqual(t, change.Distance(u, positive), ref.spread, chol.Kernel())
	}
}

func fuzzRankOne[T chol.Float](t *testing.T, c fuzzCase) {
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	methods := fixture.Methods[T]()
	m, reach := methods[int(c.vectors)%len(methods)], c.reach()
	if m.Alpha > 0 {
		reach = math.Exp2(float64(c.bias%48) - 24)
	}
	x := check.Rounded[T](check.Dense{check.VectorOfReach(rng, r, reach)})[0]
	ref := newReference[T](check.RankOne(r, m.Alpha, x))
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		unchanged := f.Snapshot()
		change, err := m.Apply(t, f, x)
		switch {
		case err != nil:
			m.RequireRestored(t, f, change, unchanged())
		case m.Name == "DowndateB":
			// B's bound grows with 1/c, and the product of the cosines is α.
			alpha := math.Sqrt(max(1-reach*reach, check.Eps[T]()*check.Eps[T]()))
			require.True(t, !ref.certain || change.Residual(f.R()) <= fixture.Tolerance[T](f.N, 1)/alpha)
			f.RequireFenced(t, f.N)
		default:
			requireFuzzedResult(t, f, change)
		}
		ref.requireAgrees(t, change, f.R(), err)
	})
}

func fuzzRankK[T chol.Float](t *testing.T, c fuzzCase) {
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	signs := make([]float64, c.count())
	for i := range signs {
		signs[i] = math.Copysign(1, float64(c.bias%5)/4-rng.Float64())
	}
	asked := fixture.RandomChange(rng, r, signs, 0.9)
	// The last vector alone decides how near to singular the result is.
	if last := len(signs) - 1; signs[last] < 0 {
		if others := newReference[T](check.Change{R: r, Alpha: asked.Alpha[:last], X: asked.X[:last]}); others.u != nil {
			asked.Alpha[last], asked.X[last] = -1, check.VectorOfReach(rng, others.u, c.reach())
		}
	}
	asked.Alpha, asked.X = check.Rounded[T](check.Dense{asked.Alpha})[0], check.Rounded[T](asked.X)
	ref := newReference[T](asked)
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		unchanged := f.Snapshot()
		change, err := f.RankK(t, asked)
		if err == nil {
			requireFuzzedResult(t, f, change)
		} else {
			require.True(t, unchanged(), "a refusal changed the factor")
		}
		ref.requireAgrees(t, change, f.R(), err)
	})
}

// fuzzOthers covers the calls between updates, and LDL.
func fuzzOthers[T chol.Float](t *testing.T, c fuzzCase) {
	// A and D hold squares, so they have half the range. Rebuilding A needs it well conditioned.
	c.flags, c.scale, c.size = c.flags&^(gradedColumns|gradedRows), c.scale%int16(check.Pick[T](40, 450)), uint8(max(1, c.order()))
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	a, x := r.Gram(), check.VectorOfReach(rng, r, 0.9)
	from, to := int(c.vectors)%len(r), int(c.bias)%len(r)
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f, b := place(), check.Convert[T](x)
		require.NoError(t, f.Forward(b))
		require.InEpsilon(t, 0.9, check.Norm(check.Convert[float64](b)), 100*check.Eps[T]())
		require.NoError(t, f.Solve(check.Convert[T](x)))

		input := fixture.Place[T](a, fixture.Layout{Lower: f.Lower})
		require.NoError(t, f.Factorize(input.Data, input.Stride))
		require.NoError(t, f.Move(from, to))
		require.NoError(t, f.Delete(to))
		require.NoError(t, f.Insert(from, check.Convert[T](a[from])))
		require.LessOrEqual(t, check.Change{R: r}.Residual(f.R()), 2*fixture.Tolerance[T](f.N, 1))
		f.RequireFenced(t, f.N)

		upper := fixture.Layout{Pad: c.layout().Pad}
		for _, alpha := range []float64{-1, math.Exp2(float64(c.nearness % 40))} {
			fixture.Place[T](fixture.ToLDL(r), upper).RequireLDLChange(t, alpha, x)
		}
	})
}

// A target is a check in each precision.
type target struct{ single, double func(*testing.T, fuzzCase) }

var (
	rankOneTarget = target{fuzzRankOne[float32], fuzzRankOne[float64]}
	rankKTarget   = target{fuzzRankK[float32], fuzzRankK[float64]}
	othersTarget  = target{fuzzOthers[float32], fuzzOthers[float64]}
)

func (g target) run(t *testing.T, c fuzzCase) {
	if c.has(singlePrecision) {
		g.single(t, c)
	} else {
		g.double(t, c)
	}
}

func randomCase(rng *rand.Rand) fuzzCase {
	next := func() uint8 { return uint8(rng.Uint32()) }
	return fuzzCase{rng.Uint64(), next(), next(), next(), int16(rng.Uint32()), next() >> (next() % 8), next(), next()}
}

// seedCases has every length of tail beside a whole block, in both precisions and layouts.
// With -short, tests take only a few of them.
var seedCases = func() (cases []fuzzCase) {
	rng := check.Rand(0)
	for i := range 68 {
		c := randomCase(rng)
		c.size, c.flags = uint8(32+i/4+i/64*120), c.flags&^3|uint8(i%4)
		cases = append(cases, c)
	}
	return cases
}()

func eachSeedCase(add func(fuzzCase)) {
	for i, c := range seedCases {
		if !testing.Short() || i%5 == 0 && i < 64 {
			add(c)
		}
	}
}

func (g target) fuzz(f *testing.F) {
	eachSeedCase(func(c fuzzCase) { f.Add(c.seed, c.size, c.place, c.flags, c.scale, c.nearness, c.vectors, c.bias) })
	f.Fuzz(func(t *testing.T, seed uint64, size, place, flags uint8, scale int16, nearness, vectors, bias uint8) {
		g.run(t, fuzzCase{seed, size, place, flags, scale, nearness, vectors, bias}.mostlySmall())
	})
}

func FuzzRankOne(f *testing.F) { rankOneTarget.fuzz(f) }

func FuzzRankK(f *testing.F) { rankKTarget.fuzz(f) }

func FuzzOthers(f *testing.F) { othersTarget.fuzz(f) }

// TestRandomCases stands in for the fuzzer where it cannot run, as under an emulator.
func TestRandomCases(t *testing.T) {
	rng := check.Rand(*randomSeed)
	for range *randomCases {
		for _, named := range []struct {
			name string
			target
		}{
			{"RankOne", rankOneTarget}, {"RankK", rankKTarget}, {"Trapezoid", trapezoidTarget}, {"Others", othersTarget},
			{"Covariance", covarianceTarget}, {"Refused", refusedTarget}, {"Solves", solvesTarget}, {"Squares", squaresTarget},
			{"Bits", bitsTarget(specialBits(rng))}, {"Sequence", sequenceTarget(randomSteps(rng))},
		} {
			c := randomCase(rng).mostlySmall()
			if !t.Run(named.name, func(t *testing.T) { named.run(t, c) }) {
				t.Logf("failed on %+v", c)
			}
		}
	}
}
