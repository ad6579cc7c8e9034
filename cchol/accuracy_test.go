package cchol_test

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestStableOnTable1(t *testing.T) {
	fixture.Each(t, stableOnTable1[complex64], stableOnTable1[complex128])
}

// Each variable gets a random phase, and so does x. Every other time the rows do too.
func stableOnTable1[T cchol.Complex](t *testing.T, l fixture.Layout) {
	rng := check.Rand(1)
	for power := 3.0; power <= fixture.PickComplex[T](12, 24); power += 3 {
		// Rounding the phases moves the margin, cos²θ/2, by some ε. So at the end of
		// the table about half of the problems have no answer.
		mayRefuse := math.Exp2(-2*power) < 8*fixture.ComplexEps[T]()
		for trial, passed := 0, 0; passed < 4; trial++ {
			require.True(t, trial == passed || mayRefuse && trial < 40, "refused at cos θ = 2^-%v", power)
			// At the scale of 1.7 the sine is inexact, so no FMA can hide an unstable loop.
			scale, phases := []float64{1, 1.7}[passed/2], check.Phases(rng, 3)
			table, vector := check.Table1(math.Exp2(-power))
			r := check.Complex{{1, complex(table[0][1], 0) * phases[1] / phases[0]}, {0, complex(table[1][1], 0)}}.Scaled(scale)
			x := check.Dense{vector}.AsComplex().Scaled(scale).Map(func(_, j int, v complex128) complex128 { return v * phases[2] / phases[j] })
			if passed%2 == 1 {
				r = withPhases(r)
			}
			if stableUnlessRefused[T](t, l, r, x[0]) {
				passed++
			}
		}
	}
}

// stableUnlessRefused checks the residual of the problem's two variables alone, by each route.
// The last has a second downdate, of nothing, which makes RankK try one pass.
func stableUnlessRefused[T cchol.Complex](t *testing.T, l fixture.Layout, r check.Complex, x []complex128) (passed bool) {
	passed = true
	eachEmbedding(r, x, func(r, x check.Complex, places []int) {
		i, j := places[0], places[1]
		corner := func(m check.Complex) check.Complex { return check.Complex{{m[i][i], m[i][j]}, {0, m[j][j]}} }
		for _, vectors := range []check.Complex{x, append(x.Scaled(0), x[0])} {
			f := fixture.PlaceComplex[T](r, l)
			change := check.ComplexChange(corner(f.R()), downdate, check.Complex{{complex128(T(x[0][i])), complex128(T(x[0][j]))}})
			if _, err := f.Change(t, fixture.Signs(len(vectors), -1), vectors); err != nil {
				passed = false
				return
			}
			require.Less(t, change.PaperResidual(corner(f.R()).Real()), 6*fixture.ComplexEps[T](), "n = %d, R = %v", f.N, corner(r))
		}
	})
	return passed
}

func TestNearSingular(t *testing.T) {
	fixture.Each(t, nearSingular[complex64], nearSingular[complex128])
}

// Nearly all of a is in its first places, so every later row has a tiny t.
func nearSingular[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range sizes[1:] {
		r, _ := randomProblem(n, 0)
		for margin := 1e-2; margin > 50*fixture.ComplexEps[T](); margin /= 30 {
			a := check.ComplexNormal(check.Rand(4), 1, n)
			a = a.Scaled(math.Sqrt(margin) / check.Norm(a.Real()[0]))
			a[0][0], a[0][1] = cmplx.Rect(0.6*math.Sqrt(1-2*margin), 1), cmplx.Rect(0.8*math.Sqrt(1-2*margin), 2)
			eachRoute(-1, check.Complex{r.Adjoint().Times(a[0])}, func(alpha []float64, x check.Complex) {
				fixture.PlaceComplex[T](r, l).RequireChange(t, alpha, x)
			})
		}
	}
}

func TestSteepPivot(t *testing.T) { fixture.Each(t, steepPivot[complex64], steepPivot[complex128]) }

// With r = 1 nothing is rounded before the pivot, so it must keep all its digits however far it falls.
func steepPivot[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for power := 1.0; power <= fixture.PickComplex[T](11, 25); power += 2 {
		size := 1 - math.Exp2(-power)
		eachEmbedding(check.Complex{{1}}, []complex128{complex(0, size)}, func(r, x check.Complex, places []int) {
			f := fixture.PlaceComplex[T](r, l)
			f.RequireChange(t, downdate, x)
			require.InEpsilon(t, math.Sqrt((1-size)*(1+size)), real(f.R()[places[0]][places[0]]), 4*fixture.ComplexEps[T]())
		})
	}
}

func longRun() int {
	if testing.Short() {
		return 2_000
	}
	return 100_000
}

// A stream is normal vectors that share one more normal number.
func stream[T cchol.Complex](count, n int) check.Complex {
	rng := check.Rand(1)
	shared := check.ComplexNormal(rng, count, 1)
	return check.ComplexNormal(rng, count, n).Map(func(i, _ int, v complex128) complex128 { return complex128(T(v + shared[i][0])) })
}

// requireNoDrift holds f to the factor of RᴴR + Σ xxᴴ after m steps.
func requireNoDrift[T cchol.Complex](t *testing.T, f *fixture.Complex[T], r, x check.Complex, m int) {
	t.Helper()
	drift := check.ComplexChange(r, fixture.Signs(len(x), 1), x).PaperResidual(f.R().Real()) / fixture.ComplexEps[T]() / math.Sqrt(float64(m))
	t.Logf("n = %d: %.2f·√m·ε", f.N, drift)
	require.Less(t, drift, 4.0, "n = %d", f.N)
}

// A column of zeros keeps the factor singular, and so in the textbook loops.
func TestLongRunOfUpdates(t *testing.T) {
	const n = 6
	plain := stream[complex64](longRun(), n)
	singular := plain.Map(func(_, j int, v complex128) complex128 { return v * complex(float64(min(j, 1)), 0) })
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		for _, x := range []check.Complex{plain, singular} {
			zero := check.Zeros(n, n).AsComplex()
			f := fixture.PlaceComplex[complex64](zero, l)
			for _, vector := range x {
				require.True(t, f.Update(fixture.ConvertComplex[complex64](vector)) == nil)
			}
			requireNoDrift(t, f, zero, x, len(x))
		}
	})
}

func TestLongSlidingWindow(t *testing.T) {
	fixture.Each(t, longWindow[complex64], longWindow[complex128])
}

// Roots near 1 are biased when a change is about √ε of the matrix, and cosines when it is about ε.
func longWindow[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const window = 64
	m := longRun() / 4
	for n, size := range map[int]float64{3: 0, 4: fixture.PickComplex[T](100, 1e5), 9: fixture.PickComplex[T](1e3, 1e7), 10: 0} {
		start, vectors := check.Identity(n).AsComplex().Scaled(size), stream[T](m, n)
		f, x := fixture.PlaceComplex[T](start, l), fixture.ConvertComplex[T](slices.Concat(vectors...))
		for i := range m {
			require.True(t, f.Update(x[i*n:][:n]) == nil)
			require.True(t, i < window || f.Downdate(x[(i-window)*n:][:n]) == nil)
		}
		requireNoDrift(t, f, start, vectors[m-window:], 2*m)
	}
}

// Two downdates at a time, at an order where RankK makes them in one pass.
func TestLongWindowByRankK(t *testing.T) {
	const n, window = 9, 64
	m := longRun() / 2
	vectors := stream[complex64](m, n)
	zero, x := check.Zeros(n, n).AsComplex(), fixture.ConvertComplex[complex64](slices.Concat(vectors...))
	f, updates, downdates := fixture.PlaceComplex[complex64](zero, fixture.Layout{}), fixture.Signs(2, 1), fixture.Signs(2, -1)
	for i := 0; i < m; i += 2 {
		require.True(t, f.RankK(updates, x[i*n:], n) == nil)
		require.True(t, i < window || f.RankK(downdates, x[(i-window)*n:], n) == nil)
	}
	requireNoDrift(t, f, zero, vectors[m-window:], 2*m)
}

func TestLongRunOfScale(t *testing.T) { fixture.Each(t, longScale[complex64], longScale[complex128]) }

func longScale[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const alpha, m = 0.99995, 20_000
	r, _ := randomProblem(2, 0)
	f := fixture.PlaceComplex[T](r, l)
	want := f.R().Scaled(math.Exp(m / 2 * math.Log(alpha)))
	for range m {
		require.True(t, f.Scale(alpha) == nil)
	}
	requireNoDrift(t, f, want, nil, m)
}

func TestLongRunOfMoves(t *testing.T) { fixture.Each(t, longMoves[complex64], longMoves[complex128]) }

func longMoves[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 10
	m, rng := longRun()/4, check.Rand(1)
	r, _ := randomProblem(n, 0)
	f, order := fixture.PlaceComplex[T](r, l), identityOrder(n)
	r = f.R()
	for range m {
		from, to := rng.IntN(n), rng.IntN(n)
		require.True(t, f.Move(from, to) == nil)
		order = moved(order, from, to)
	}
	// The rows of the reordered R are the vectors that make the reordered A.
	requireNoDrift(t, f, r.Scaled(0), columnsOf(r, order).Conjugate(), m)
}

func TestMovePastLightRow(t *testing.T) {
	fixture.Each(t, pastLightRow[complex64], pastLightRow[complex128])
}

// The last variable's own row is light, and takes the place of the heavy row that it meets
// first. The product of the pivots must not change, though that row's pivot falls a hundredfold.
func pastLightRow[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 5
	r, _ := randomProblem(n, 0)
	for _, own := range []float64{1e-2, 3e-3, 1.7e-3} {
		r[n-2][n-1], r[n-1][n-1] = 0.6+0.8i, complex(own, 0)
		f := fixture.PlaceComplex[T](r, l)
		want := f.LogDet()
		require.NoError(t, f.Move(n-1, 0))
		require.InDelta(t, want, f.LogDet(), 20*fixture.ComplexEps[T]())
	}
}

func TestLightRowsBesideHeavy(t *testing.T) {
	fixture.Each(t, lightRows[complex64], lightRows[complex128])
}

// Each row of small Gaussian integers ends with its sum, so the least-squares solution
// is all ones at any weights. The heavy rows are too few to determine it.
func lightRows[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n, rows = 41, 72
	heaviest := fixture.PickComplex[T](24, 40)
	for zeros, powers := range map[int]map[int]float64{
		0:  {0: heaviest, 71: heaviest / 2},
		1:  {20: heaviest, 41: heaviest},
		2:  {64: heaviest, 65: heaviest / 2, 66: 12, 67: heaviest, 68: heaviest, 70: heaviest},
		34: {3: heaviest, 50: heaviest, 51: heaviest, 60: heaviest / 2},
	} {
		rng, x := check.Rand(uint64(zeros)), make([]T, rows*n)
		for i := range rows {
			row, weight := x[i*n:][:n], math.Exp2(powers[i])
			for j := range n - 1 {
				if weight == 1 || j >= zeros {
					row[j] = T(complex(weight*float64(rng.IntN(19)-9), weight*float64(rng.IntN(19)-9)))
					row[n-1] += row[j]
				}
			}
		}
		for _, k := range []int{1, rows} {
			f := fixture.PlaceComplex[T](check.Zeros(n, n).AsComplex(), l)
			for part := range slices.Chunk(x, k*n) {
				require.NoError(t, f.RankK(fixture.Signs(k, 1), part, n))
			}
			// Moves must not spill the heavy rows' errors into the light ones either.
			for i := 0; k == rows && zeros == 0 && i < n-1; i += 7 {
				require.NoError(t, errors.Join(f.Move(n-2, i), f.Move(i/2, n-2-i/3)))
			}
			u, solution := f.R(), make([]complex128, n-1)
			for i := n - 2; i >= 0; i-- {
				solution[i] = (u[i][n-1] - u[i:][:1].Times(append(solution, 0))[0]) / u[i][i]
				require.Less(t, cmplx.Abs(solution[i]-1), 4000*fixture.ComplexEps[T](), "%d zeros, k = %d, coefficient %d", zeros, k, i)
			}
		}
	}
}
