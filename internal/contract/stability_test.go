package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// table1Residual downdates the paper's problem at the given places, and returns
// the residual of those two variables alone.
func table1Residual[T chol.Float](t *testing.T, m fixture.Method[T], l fixture.Layout, r check.Dense, x []float64, places []int) float64 {
	f := fixture.Place[T](r, l)
	change, err := m.Apply(t, f, x)
	require.NoError(t, err, m.Name)
	i, j := places[0], places[1]
	corner := func(m check.Dense) check.Dense { return check.Dense{{m[i][i], m[i][j]}, {0, m[j][j]}} }
	return check.RankOne(corner(change.R), -1, []float64{change.X[0][i], change.X[0][j]}).PaperResidual(corner(f.R()))
}

func TestStableOnTable1(t *testing.T) {
	fixture.Each(t, stableOnTable1[float32], stableOnTable1[float64])
}

func stableOnTable1[T chol.Float](t *testing.T, l fixture.Layout) {
	for power := 3.0; power <= check.Pick[T](12, 24); power += 3 {
		// At the scale of 1.7 the sine is inexact, so no FMA can hide an unstable loop.
		for _, scale := range []float64{1, 1.7} {
			r, x := check.Table1(math.Exp2(-power))
			eachEmbedding(r.Scaled(scale), check.Dense{x}.Scaled(scale)[0], func(r check.Dense, x []float64, places []int) {
				for _, m := range fixture.StableDowndates[T]() {
					require.Less(t, table1Residual(t, m, l, r, x, places), 6*check.Eps[T](),
						"%s, cos θ = 2^-%v, scale %v, n = %d", m.Name, power, scale, len(r))
				}
			})
		}
	}
}

func TestAlgorithmBOnTable1(t *testing.T) {
	b := fixture.Method[float32]{Name: "DowndateB", Alpha: -1, Call: (*chol.Factor[float32]).DowndateB}
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		for power, printed := range map[float64]float64{3: 2.4e-7, 6: 1.1e-6, 9: 3.2e-5, 12: 1.0e-4} {
			r, x := check.Table1(math.Exp2(-power))
			eachEmbedding(r, x, func(r check.Dense, x []float64, places []int) {
				require.InEpsilon(t, printed, table1Residual(t, b, l, r, x, places), 0.1, "cos θ = 2^-%v", power)
			})
		}
	})
}

func TestNearSingular(t *testing.T) { fixture.Each(t, nearSingular[float32], nearSingular[float64]) }

// Nearly all of a is in its first places, so every later row has a tiny t.
func nearSingular[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes[1:] {
		r := check.RandomFactor(check.Rand(3), n)
		for margin := 1e-2; margin > 50*check.Eps[T](); margin /= 100 {
			a := check.Normal(check.Rand(4), 1, n)
			a = a.Scaled(math.Sqrt(margin) / a.Norm())
			a[0][0], a[0][1] = 0.6*math.Sqrt(1-2*margin), 0.8*math.Sqrt(1-2*margin)
			for _, m := range fixture.StableDowndates[T]() {
				m.RequireSuccess(t, fixture.Place[T](r, l), r.Transposed().Times(a[0]))
			}
		}
	}
}

// With r = 1 nothing is rounded before the pivot, so it must keep all its digits however far it falls.
func TestSteepPivot(t *testing.T) { fixture.Each(t, steepPivot[float32], steepPivot[float64]) }

func steepPivot[T chol.Float](t *testing.T, l fixture.Layout) {
	for power := 1.0; power <= check.Pick[T](11, 25); power++ {
		x := 1 - math.Exp2(-power)
		eachEmbedding(check.Identity(1), []float64{x}, func(r check.Dense, long []float64, places []int) {
			for _, m := range fixture.StableDowndates[T]()[:3] {
				f := fixture.Place[T](r, l)
				m.RequireSuccess(t, f, long)
				require.InEpsilon(t, math.Sqrt((1-x)*(1+x)), *f.At(places[0], places[0]), 4*check.Eps[T](), "%s, x = %v", m.Name, x)
			}
		})
	}
}

func TestSteepRowsAnywhere(t *testing.T) {
	fixture.Each(t, steepRowsAnywhere[float32], steepRowsAnywhere[float64])
}

// A few elements of p dwarf those before them, so plain rotations and shears take turns within a
// block and across blocks. At a stride of 4 KiB a lower factor is cut differently, to the same bits.
func steepRowsAnywhere[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 103
	r := check.RandomFactor(check.Rand(5), n)
	crowded := fixture.Layout{Lower: l.Lower, Pad: int(check.Pick[T](1024, 512)) - n}
	for _, steep := range [][]int{{0}, {5, 6}, {2, 31, 32, 70}, {50, n - 1}} {
		for _, m := range append(fixture.Updates[T]()[:1], fixture.StableDowndates[T]()[:3]...) {
			p, rest := make([]float64, n), 1.0
			for k := range p {
				share := 0.002
				if slices.Contains(steep, k) {
					share = max(0.9, 30*m.Alpha)
				}
				p[k] = math.Sqrt(share * rest)
				rest += m.Alpha * share * rest
			}
			f, other := fixture.Place[T](r, l), fixture.Place[T](r, crowded)
			m.RequireSuccess(t, f, r.Transposed().Times(p))
			require.NoError(t, m.Call(&other.Factor, check.Convert[T](r.Transposed().Times(p))))
			require.Equal(t, f.R(), other.R(), "%s, steep rows %v", m.Name, steep)
		}
	}
}
