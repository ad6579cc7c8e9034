package cchol_test

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// The bits of a fuzzer's options.
const (
	single = 1 << iota
	lower
	phased
	scaled
	cutFine
)

func onEachPath(options uint8, run func()) {
	if options&cutFine != 0 {
		defer paths.AsIfLarge()()
	}
	for _, name := range paths.Available() {
		func() {
			defer paths.Use(name)()
			run()
		}()
	}
}

// fuzzOrder is mostly at most 8, since a complex factor is checked as a real one of twice the order.
func fuzzOrder(order uint8, most int, others ...uint64) int {
	return 1 + fixture.FuzzSize(order%8, most-1, others...)
}

func randomLayout(rng *rand.Rand, options uint8) fixture.Layout {
	return fixture.Layout{Lower: options&lower != 0, Pad: rng.IntN(5), Offset: rng.IntN(8)}
}

func fuzzTolerance[T cchol.Complex](n, k int) float64 {
	return fixture.ComplexTolerance[T](n, k) + fixture.RareRoundings(n, k)*fixture.ComplexEps[T]()
}

// reference makes a change by the real textbook algorithms, updates first. It returns
// the least margin of the downdates, and no factor if that is not positive.
func reference(change check.Change) (u check.Dense, least float64) {
	// R may have any diagonal, so it too goes in a row at a time.
	u, least = change.R.Scaled(0), 1
	for _, row := range change.R {
		u = check.Update(u, row)
	}
	for _, sign := range []float64{1, -1} {
		for i := 0; i < len(change.X) && u != nil; i++ {
			x := change.X[i:][:1].Scaled(math.Sqrt(math.Abs(change.Alpha[i])))[0]
			switch {
			case change.Alpha[i]*sign <= 0:
			case sign > 0:
				u = check.Update(u, x)
			default:
				var margin float64
				u, margin = check.Downdate(u, x)
				least = min(least, margin)
			}
		}
	}
	return u, least
}

// FuzzChange holds RankOne and RankK on every path to the reference.
func FuzzChange(f *testing.F) {
	for i := range uint8(24) {
		f.Add(uint64(i), i*i/8, i%3*i, 11*i, int8(i%9)*7-24)
	}
	f.Fuzz(func(t *testing.T, seed uint64, order, count, options uint8, nearness int8) {
		run := fuzzChange[complex128]
		if options&single != 0 {
			run = fuzzChange[complex64]
		}
		// The last downdate has a reach of 1 ± 2^−|nearness|, were it alone.
		reach := 1 - math.Copysign(math.Exp2(-math.Abs(float64(nearness))/2), float64(nearness))
		others := []uint64{seed, uint64(order), uint64(count), uint64(options), uint64(nearness)}
		run(t, check.Rand(seed), fuzzOrder(order, 80, others...), 1+fixture.FuzzSize(count%4, 39, append(others, 1)...), options, reach)
	})
}

// The fuzzer found this. Each vector rounds the one element anew, and there are no others to average with.
func TestManyVectorsAtOrderOne(t *testing.T) {
	fuzzChange[complex64](t, check.Rand(50), 1, 39, single|lower|scaled, 1-math.Exp2(-47.5))
}

func fuzzChange[T cchol.Complex](t *testing.T, rng *rand.Rand, n, k int, options uint8, reach float64) {
	r, l := check.RandomComplexFactor(rng, n), randomLayout(rng, options)
	alpha, x := make([]float64, k), check.ComplexVectorsOfReach(rng, r, k, 1)
	for i := range alpha {
		alpha[i] = []float64{-1, -0.3, 0, 1, 5}[rng.IntN(5)] * math.Pow(10, float64(-rng.IntN(4))) / float64(k)
	}
	if rng.IntN(4) > 0 {
		alpha[k-1] = -reach * reach
	} else if rng.IntN(2) > 0 {
		alpha[rng.IntN(k)] = math.Exp2(40 * rng.Float64())
	}
	if options&phased != 0 {
		r = r.TurnRows(check.Phases(rng, n))
	}
	if options&scaled != 0 {
		powers := check.Zeros(1, n).Map(func(int, int, float64) float64 { return fixture.PickComplex[T](28, 290) * (2*rng.Float64() - 1) })[0]
		scale := func(_, j int, v complex128) complex128 { return v * complex(math.Pow(10, powers[j]), 0) }
		r, x = r.Map(scale), x.Map(scale)
	}

	var want check.Dense
	var margin float64
	onEachPath(options, func() {
		f := fixture.PlaceComplex[T](r, l)
		unchanged := f.Snapshot()
		change, err := f.Change(t, alpha, x)
		if want == nil {
			want, margin = reference(change)
		}
		// A residual within the tolerance moves the factor by at most this much of its size.
		var slack float64
		if want != nil {
			slack = 4 * float64(n) * fuzzTolerance[T](n, k) * math.Pow(change.Condition(want), 2)
		}
		if err != nil {
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
			require.True(t, unchanged())
			require.True(t, want == nil || slack > 1, "refused at a margin of %g", margin)
			return
		}
		// A small residual also proves that the verdict was right, to within rounding.
		if slices.ContainsFunc(alpha, func(weight float64) bool { return weight != 0 }) {
			f.RequireResultWithin(t, change, fuzzTolerance[T](n, k))
			require.True(t, want == nil || change.Distance(f.R().Real(), want) <= slack*math.Sqrt(float64(2*n)))
		}
	})
}

// FuzzSolves checks Factorize, the solves, the products and the measures on every path.
func FuzzSolves(f *testing.F) {
	for i := range uint8(8) {
		f.Add(uint64(i), 9*i, 5*i)
	}
	f.Fuzz(func(t *testing.T, seed uint64, order, options uint8) {
		run := fuzzSolves[complex128]
		if options&single != 0 {
			run = fuzzSolves[complex64]
		}
		run(t, check.Rand(seed), fuzzOrder(order, 80, seed, uint64(options)), options)
	})
}

func fuzzSolves[T cchol.Complex](t *testing.T, rng *rand.Rand, n int, options uint8) {
	r, l, b := check.RandomComplexFactor(rng, n), randomLayout(rng, options), check.ComplexNormal(rng, 1, n)
	if options&phased != 0 {
		r = r.TurnRows(check.Phases(rng, n))
	}
	onEachPath(options, func() {
		requireFactorize[T](t, r, l)
		f := fixture.PlaceComplex[T](r, l)
		requireSolves(t, f, b[0])
		requireProducts(t, f, b[0])
		requireExpansions(t, f)
		requireMeasures(t, f, b[0])
	})
}

// FuzzVariables makes a sequence of moves, deletions, insertions and copies on every path, and
// follows it with the order of the variables alone.
func FuzzVariables(f *testing.F) {
	for i := range uint8(8) {
		f.Add(uint64(i), 6*i, 9*i, []byte{i, 7 * i, 0, 1, 200, 3 * i, 2, 1, 9, 3, 0, 0})
	}
	f.Fuzz(func(t *testing.T, seed uint64, order, options uint8, steps []byte) {
		run := fuzzVariables[complex128]
		if options&single != 0 {
			run = fuzzVariables[complex64]
		}
		run(t, check.Rand(seed), fuzzOrder(order, 48, seed, uint64(options), uint64(crc32.ChecksumIEEE(steps))), options, steps[:min(len(steps)/3, 8)*3])
	})
}

func fuzzVariables[T cchol.Complex](t *testing.T, rng *rand.Rand, n int, options uint8, steps []byte) {
	r, l := check.RandomComplexFactor(rng, n), randomLayout(rng, options)
	if options&phased != 0 {
		r = r.TurnRows(check.Phases(rng, n))
	}
	// Rows of very different weights, some of them zero, may make a variable depend on the others.
	graded := options&scaled != 0
	for i := 0; graded && i < n; i++ {
		r[i] = r[i:][:1].Scaled(float64(rng.IntN(4)) * math.Exp2(-30*rng.Float64()))[0]
	}
	onEachPath(options, func() {
		f, order := fixture.PlaceComplex[T](r, l), identityOrder(n)
		start := f.R()
		a := start.Gram()
		for step := range slices.Chunk(steps, 3) {
			i, j := int(step[1])%len(order), int(step[2])%len(order)
			variable := order[i]
			switch step[0] % 3 {
			case 0:
				require.NoError(t, f.Move(i, j))
				order = moved(order, i, j)
			case 1:
				require.NoError(t, f.Delete(i))
				order = slices.Delete(order, i, i+1)
				if len(order) > 0 && graded {
					break
				}
				order = slices.Insert(order, j, variable)
				if err := f.Insert(j, columnOf[T](a, order, j)); err != nil {
					require.True(t, graded && errors.Is(err, chol.ErrNotPositiveDefinite), "%v", err)
					return
				}
			case 2:
				other := cchol.New[T](f.N)
				other.Lower = j%2 == 0
				require.NoError(t, errors.Join(other.CopyFrom(&f.Factor), f.SetDiagonal(make([]float64, f.N)), f.CopyFrom(other)))
			}
		}
		change := check.ComplexChange(f.R().Scaled(0), fixture.Signs(n, 1), columnsOf(start, order).Conjugate())
		require.LessOrEqual(t, change.Residual(f.R().Real()), fuzzTolerance[T](n, 1+len(steps)))
	})
}

// FuzzBits fills R and x with raw bit patterns. nil must mean a finite and accurate factor.
func FuzzBits(f *testing.F) {
	for i := range uint8(16) {
		var raw []byte
		for _, v := range check.Normal(check.Rand(uint64(i)), 1, 23)[0] {
			raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(math.Pow(v, float64(1+4*i)))))
		}
		f.Add(raw, i, i, i%3 == 0)
	}
	f.Fuzz(func(t *testing.T, raw []byte, order, options uint8, remove bool) {
		n, alpha := 1+int(order)%10, update
		if remove {
			alpha = downdate
		}
		next := func(int, int, float64) float64 {
			if len(raw) < 4 {
				return 0
			}
			bits := binary.LittleEndian.Uint32(raw)
			raw = slices.Concat(raw[4:], raw[:4])
			if options&single != 0 {
				return float64(math.Float32frombits(bits))
			}
			return math.Float64frombits(uint64(bits)<<32 | uint64(bits))
		}
		all := check.Complexify(check.Zeros(n+1, n).Map(next), check.Zeros(n+1, n).Map(next))
		for k := 0; k < n && options&phased == 0; k++ {
			all[k][k] = complex(math.Abs(real(all[k][k])), 0)
		}
		run := fuzzBits[complex128]
		if options&single != 0 {
			run = fuzzBits[complex64]
		}
		onEachPath(options, func() { run(t, fixture.Layout{Lower: options&lower != 0, Pad: 1}, all[:n], alpha, all[n:]) })
	})
}

func fuzzBits[T cchol.Complex](t *testing.T, l fixture.Layout, r check.Complex, alpha []float64, x check.Complex) {
	f := fixture.PlaceComplex[T](r, l)
	unchanged := f.Snapshot()
	change, err := f.Change(t, alpha, x)
	// Columns within a few powers of ten of the type's limits are promised no accuracy.
	inRange := true
	for j := range change.R {
		size := math.Hypot(check.Norm(change.R.Column(j)), check.Norm(change.X.Column(j)))
		limit := fixture.PickComplex[T](1e30, 1e295)
		inRange = inRange && (size == 0 || size < limit && size > 1/limit)
	}
	switch {
	case errors.Is(err, chol.ErrNotPositiveDefinite):
		require.True(t, alpha[0] < 0 && unchanged())
	case err != nil:
		require.ErrorIs(t, err, chol.ErrNotFinite)
		require.False(t, inRange)
	case inRange:
		f.RequireResultWithin(t, change, fuzzTolerance[T](f.N, 1))
	default:
		require.False(t, slices.ContainsFunc(slices.Concat(f.R().Real()...), func(v float64) bool { return v*0 != 0 }))
	}
}
