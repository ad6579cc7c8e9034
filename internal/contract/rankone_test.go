package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func randomProblem(n int, reach float64) (check.Dense, []float64) {
	rng := check.Rand(uint64(n))
	r := check.RandomFactor(rng, n)
	return r, check.VectorOfReach(rng, r, reach)
}

// embed sets a small problem into the identity of order n, with its variables at the given places.
func embed(r check.Dense, x []float64, n int, places ...int) (check.Dense, []float64) {
	large, long := check.Identity(n), make([]float64, n)
	for i, row := range places {
		long[row] = x[i]
		for j, column := range places {
			large[row][column] = r[i][j]
		}
	}
	return large, long
}

// eachEmbedding runs a small problem alone, and spread over factors that reach the vector loops.
func eachEmbedding(r check.Dense, x []float64, run func(r check.Dense, x []float64, places []int)) {
	for _, e := range []struct {
		n      int
		places []int
	}{{len(r), []int{0, 1, 2}}, {47, []int{1, 21, 46}}, {139, []int{35, 101, 138}}} {
		large, long := embed(r, x, e.n, e.places[:len(r)]...)
		run(large, long, e.places)
	}
}

func TestKnownAnswers(t *testing.T) { fixture.Each(t, knownAnswers[float32], knownAnswers[float64]) }

func knownAnswers[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, m := range fixture.Methods[T]() {
		for _, c := range []struct{ r, alpha, x, want float64 }{{1, -1, 0.5, 0.8660254037844386}, {-5, -1, 3, 4}, {-5, 1, 12, 13}} {
			if c.alpha != m.Alpha {
				continue
			}
			eachEmbedding(check.Dense{{c.r}}, []float64{c.x}, func(r check.Dense, x []float64, places []int) {
				f := fixture.Place[T](r, l)
				m.RequireSuccess(t, f, x)
				require.InEpsilon(t, c.want, *f.At(places[0], places[0]), 4*check.Eps[T](), m.Name)
			})
		}
	}
}

func TestRefusals(t *testing.T) { fixture.Each(t, refusals[float32], refusals[float64]) }

func refusals[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, m := range fixture.Downdates[T]() {
		refuse := func(r check.Dense, x []float64, _ []int) {
			m.RequireRefusal(t, fixture.Place[T](r, l), x, chol.ErrNotPositiveDefinite)
		}
		eachEmbedding(check.Identity(2), []float64{0, 1}, refuse)
		eachEmbedding(check.Identity(3), []float64{0.6, 0.6, 0.6}, refuse)
		eachEmbedding(check.Dense{{0}}, []float64{0}, refuse)
		eachEmbedding(check.Dense{{1, 1}, {0, 0}}, []float64{0.5, 0.25}, refuse)
		// In floating point, 49·(1/49) and 41·(1/41) are less than 1.
		eachEmbedding(check.Dense{{49}}, []float64{49}, refuse)
		eachEmbedding(check.Dense{{41}}, []float64{41}, refuse)
		for _, n := range sizes {
			r, x := randomProblem(n, 1.02)
			refuse(r, x, nil)
			refuse(r, r[n/2], nil)
			refuse(r, check.Dense{x}.Scaled(check.Pick[T](1e30, 1e300))[0], nil)
		}
	}
}

// DowndateC has to undo rows of its fast loop and of its careful one here.
func TestLateRefusal(t *testing.T) { fixture.Each(t, lateRefusal[float32], lateRefusal[float64]) }

func lateRefusal[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 170
	r := check.RandomFactor(check.Rand(1), n)
	a := check.Normal(check.Rand(2), 1, 100)
	a = a.Scaled((1 - check.Pick[T](2e-6, 1e-13)) / a.Norm())
	x := r.Transposed().Times(append(a[0], make([]float64, n-100)...))
	x[n-1] += 0.5
	for _, m := range fixture.Downdates[T]() {
		m.RequireRefusal(t, fixture.Place[T](r, l), x, chol.ErrNotPositiveDefinite)
	}
}

func TestOverflow(t *testing.T) { fixture.Each(t, overflow[float32], overflow[float64]) }

func overflow[T chol.Float](t *testing.T, l fixture.Layout) {
	huge := 0.9 * check.Pick[T](math.MaxFloat32, math.MaxFloat64)
	// Only the element off the diagonal overflows, and x does not notice.
	eachEmbedding(check.Dense{{1, huge}, {0, 1}}, []float64{1, huge}, func(r check.Dense, x []float64, _ []int) {
		require.ErrorIs(t, fixture.Place[T](r, l).Update(check.Convert[T](x)), chol.ErrNotFinite)
	})
	// Nothing overflows here but the sum of the elements.
	for _, n := range sizes {
		r, x := randomProblem(n, 0.5)
		for _, m := range fixture.Methods[T]() {
			m.RequireSuccess(t, fixture.Place[T](r.Scaled(huge/8), l), check.Dense{x}.Scaled(huge / 8)[0])
		}
	}
}

func TestNearUnderflow(t *testing.T) { fixture.Each(t, nearUnderflow[float32], nearUnderflow[float64]) }

// This is beyond the promised range, and small elements of the result are subnormal.
func nearUnderflow[T chol.Float](t *testing.T, l fixture.Layout) {
	tiny := check.Pick[T](1e-35, 1e-305)
	for _, n := range sizes {
		r, x := randomProblem(n, 0.8)
		for _, m := range fixture.Methods[T]() {
			m.RequireSuccess(t, fixture.Place[T](r.Scaled(tiny), l), check.Dense{x}.Scaled(tiny)[0])
		}
	}
}

func TestUpdateOfSmallFactor(t *testing.T) {
	fixture.Each(t, updateOfSmallFactor[float32], updateOfSmallFactor[float64])
}

func updateOfSmallFactor[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, m := range fixture.Updates[T]() {
		eachEmbedding(check.Zeros(3, 3), []float64{0, 3, 4}, func(r check.Dense, x []float64, _ []int) {
			m.RequireSuccess(t, fixture.Place[T](r, l), x)
		})
		for _, n := range sizes {
			r, _ := randomProblem(n, 0)
			for _, c := range []struct{ r, x float64 }{{0, 1}, {check.Pick[T](1e-23, 1e-162), 1}, {1e-8, 1e8}, {1e-2, 1}, {check.Pick[T](1e-42, 1e-320), 1}} {
				f := fixture.Place[T](r.Scaled(c.r), l)
				for _, x := range check.Normal(check.Rand(1), 3, n).Scaled(c.x) {
					m.RequireSuccess(t, f, x)
				}
			}
		}
	}
}

func TestBandedFactor(t *testing.T) { fixture.Each(t, bandedFactor[float32], bandedFactor[float64]) }

// R⁻ᵀx decays through the subnormal numbers here, and the band must stay a band.
func bandedFactor[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 200
	r, x := check.Identity(n), make([]float64, n)
	for i := range n - 1 {
		r[i][i+1] = check.Pick[T](0.3, 0.001)
	}
	x[0] = 0.5
	for _, m := range append(fixture.Updates[T](), fixture.StableDowndates[T]()...) {
		f := fixture.Place[T](r, l)
		m.RequireSuccess(t, f, x)
		require.Zero(t, *f.At(n/2, n-1), m.Name)
	}
}
