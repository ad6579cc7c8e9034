package batch_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// A problem is one factor, with the arguments of every method.
type problem struct {
	r, a  check.Dense
	alpha float64
	x     []float64

	m        check.Dense // for Transform
	h        []float64   // for Observe
	variance float64
}

func (p *problem) scaleColumns(size func(j int) float64) {
	p.r = p.r.Map(func(_, j int, v float64) float64 { return v * size(j) })
	p.x = check.Dense{p.x}.Map(func(_, j int, v float64) float64 { return v * size(j) })[0]
	p.h = check.Dense{p.h}.Map(func(_, j int, v float64) float64 { return v / size(j) })[0]
	p.a = p.a.Map(func(i, j int, v float64) float64 { return v * math.Sqrt(size(i)) * math.Sqrt(size(j)) })
}

const kindCount = 24

// newProblem returns a problem of the given kind. Those from 20 up are ordinary.
func newProblem[T chol.Float](rng *rand.Rand, n, kind int) problem {
	r := check.RandomFactor(rng, n)
	p := problem{r: r, a: r.Gram(), alpha: []float64{-1, 1, -0.3, 2.5}[rng.IntN(4)], x: check.VectorOfReach(rng, r, 0.6)}
	p.m, p.h, p.variance = check.Normal(rng, n, n), check.Normal(rng, 1, n)[0], rng.ExpFloat64()
	if n == 0 {
		p.alpha = []float64{1, -1, math.NaN()}[kind%3]
		p.variance = p.alpha
		return p
	}
	far, largest, k := check.Pick[T](1e28, 1e290), check.Pick[T](math.MaxFloat32, math.MaxFloat64), rng.IntN(n)
	reach := func(alpha, reach float64) { p.alpha, p.x = alpha, check.VectorOfReach(rng, p.r, reach) }
	switch kind {
	case 0: // steep
		reach(-1, 1-math.Exp2(-check.Pick[T](14, 38)*rng.Float64()))
	case 1: // within rounding of singular
		reach(-1, 1+rng.NormFloat64()*4*check.Eps[T]())
	case 2: // exactly singular
		p.alpha, p.x, p.a = -1, p.r[k], p.a.Map(func(int, int, float64) float64 { return 49 })
	case 3: // indefinite
		reach(-1, 1.01+rng.ExpFloat64())
		p.a[k][k] *= -1
	case 4: // far larger than the factor
		reach(1, math.Exp2(check.Pick[T](30, 60)*rng.Float64()))
	case 5:
		p.x[k], p.a[0][k] = math.NaN(), math.NaN()
	case 6:
		p.x[k], p.a[k][k] = math.Inf(1), math.Inf(1)
	case 7:
		p.alpha = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[k%3]
	case 8:
		p.scaleColumns(func(int) float64 { return far })
	case 9:
		p.scaleColumns(func(int) float64 { return 1 / far })
	case 10:
		p.scaleColumns(func(j int) float64 { return []float64{far, 1, 1 / far}[(j+k)%3] })
	case 11: // a negative diagonal
		p.r[k] = p.r.Scaled(-1)[k]
	case 12:
		p.r, p.a = p.r.Scaled(0), p.a.Scaled(0)
	case 13:
		p.r[k][k] = 0
	case 14: // zeros of both signs, which must keep them
		p.alpha, p.r = math.Copysign(0, p.alpha), p.r.Map(func(i, j int, v float64) float64 { return v * float64(1-min(j-i, 1)) })
	case 15:
		p.r = p.r.Map(func(i, j int, v float64) float64 { return v * float64(1-min(j-i, 1)) })
		reach(p.alpha, 2)
	case 16:
		p.alpha, p.r[k] = 0, p.r.Scaled(-1)[k]
	case 17: // an update that overflows
		p.alpha, p.r[k][k], p.x[k] = 2, 0.9*largest, 0.9*largest
	case 18: // one that overflows beside the diagonal, while p is small
		p.alpha, p.r, p.x = 1, check.Identity(n), make([]float64, n)
		p.r[n-1][n-1], p.r[0][n-1], p.x[0], p.x[n-1] = 1e10, 0.9*largest, 1, 0.9*largest
	case 19: // a weight far from 1
		reach(p.alpha*far, 0.6/math.Sqrt(far))
	}
	p.varyFilter(kind, k, far)
	return p
}

// varyFilter gives the arguments of Observe and Transform their share of the awkward kinds.
func (p *problem) varyFilter(kind, k int, far float64) {
	switch kind {
	case 0: // a precise reading
		p.variance *= 1e-12
	case 1: // an exact constraint, and a singular M
		p.variance = 0
		clear(p.m[k])
	case 2: // an exact constraint on one variable, so that the last rows of z are 0
		p.variance, p.h, p.m = 0, check.Identity(len(p.h))[k], check.Identity(len(p.h)).Scaled(-1)
	case 3:
		p.variance *= -1e-9
	case 4: // a vague reading
		p.variance *= 1e12
	case 5:
		p.h[k], p.m[k][0] = math.NaN(), math.NaN()
	case 6:
		p.h[k], p.m[0][k] = math.Inf(-1), math.Inf(-1)
	case 7:
		p.variance = p.alpha
	case 12: // s may be 0
		p.variance = float64(k % 2)
	case 14, 16: // a missed reading
		clear(p.h)
	case 15: // the square of the last z underflows
		p.variance = 0
		p.h[len(p.h)-1] *= math.Pow(far, -0.55) / 1e7
	case 17, 18: // overflows, by a clear margin
		p.m, p.h = check.Identity(len(p.h)).Scaled(8), slices.Repeat([]float64{8}, len(p.h))
	}
}

// A method is one of a batch, beside that of a single factor. Its vector is a matrix for
// Factorize, Gram and Transform. Observe and Mahalanobis put their scalar in alpha's place.
type method[T chol.Float] struct {
	name   string
	all    func(b *batch.Factors[T], alpha, vector []T, ok []bool) error
	single func(f *chol.Factor[T], alpha *T, vector []T) error

	// change describes the result of a method that changes the factor, or is nil.
	change func(p problem) check.Change
}

func vectorMethod[T chol.Float](name string, all func(*batch.Factors[T], []T, []bool) error, single func(*chol.Factor[T], []T) error, sign float64) method[T] {
	m := method[T]{
		name:   name,
		all:    func(b *batch.Factors[T], _, x []T, ok []bool) error { return all(b, x, ok) },
		single: func(f *chol.Factor[T], _ *T, x []T) error { return single(f, x) },
	}
	if sign != 0 {
		m.change = func(p problem) check.Change { return check.RankOne(p.r, sign, p.x) }
	}
	return m
}

func methods[T chol.Float]() []method[T] {
	return []method[T]{
		vectorMethod("Update", (*batch.Factors[T]).Update, (*chol.Factor[T]).Update, 1),
		vectorMethod("Downdate", (*batch.Factors[T]).Downdate, (*chol.Factor[T]).Downdate, -1),
		{
			"RankOne",
			(*batch.Factors[T]).RankOne,
			func(f *chol.Factor[T], alpha *T, x []T) error { return f.RankOne(*alpha, x) },
			func(p problem) check.Change { return check.RankOne(p.r, p.alpha, p.x) },
		},
		{
			"Scale",
			func(b *batch.Factors[T], alpha, _ []T, ok []bool) error { return b.Scale(alpha, ok) },
			func(f *chol.Factor[T], alpha *T, _ []T) error { return f.Scale(*alpha) },
			func(p problem) check.Change { return check.Change{R: p.r.Scaled(math.Sqrt(p.alpha))} },
		},
		vectorMethod("Factorize", (*batch.Factors[T]).Factorize, func(f *chol.Factor[T], a []T) error { return f.Factorize(a, f.N) }, 0),
		vectorMethod("Solve", (*batch.Factors[T]).Solve, (*chol.Factor[T]).Solve, 0),
		vectorMethod("Forward", (*batch.Factors[T]).Forward, (*chol.Factor[T]).Forward, 0),
		vectorMethod("Backward", (*batch.Factors[T]).Backward, (*chol.Factor[T]).Backward, 0),
		vectorMethod("MulL", (*batch.Factors[T]).MulL, (*chol.Factor[T]).MulL, 0),
		vectorMethod("MulR", (*batch.Factors[T]).MulR, (*chol.Factor[T]).MulR, 0),
		vectorMethod("Transform", (*batch.Factors[T]).Transform, func(f *chol.Factor[T], m []T) error { return f.Transform(m, f.N) }, 0),
		vectorMethod("Gram", (*batch.Factors[T]).Gram, func(f *chol.Factor[T], a []T) error { return f.Gram(a, f.N) }, 0),
		{
			name: "Observe",
			all: func(b *batch.Factors[T], variance, h []T, ok []bool) error {
				return b.Observe(h, variance, h, variance, ok)
			},
			single: func(f *chol.Factor[T], variance *T, h []T) (err error) {
				*variance, err = f.Observe(h, *variance, h)
				return err
			},
		},
		{
			name: "Mahalanobis",
			all:  func(b *batch.Factors[T], dst, x []T, ok []bool) error { return b.Mahalanobis(x, dst, ok) },
			single: func(f *chol.Factor[T], dst *T, x []T) (err error) {
				*dst, err = f.Mahalanobis(x)
				return err
			},
		},
	}
}

func (m method[T]) is(names ...string) bool { return slices.Contains(names, m.name) }

func (m method[T]) scalar(p problem) T {
	if m.is("Observe") {
		return T(p.variance)
	}
	return T(p.alpha)
}

func (m method[T]) vector(p problem) []T {
	switch {
	case m.is("Observe"):
		return check.Convert[T](p.h)
	case m.is("Transform"):
		return check.Convert[T](slices.Concat(p.m...))
	case !m.is("Factorize", "Gram"):
		return check.Convert[T](p.x)
	}
	return check.Convert[T](slices.Concat(p.a.Map(func(i, j int, v float64) float64 {
		if i > j {
			return math.NaN()
		}
		return v
	})...))
}

func (m method[T]) arguments(problems []problem) (alpha, vectors []T) {
	for _, p := range problems {
		alpha, vectors = append(alpha, m.scalar(p)), append(vectors, m.vector(p)...)
	}
	return alpha, vectors
}

func newBatch[T chol.Float](tb testing.TB, problems []problem) *batch.Factors[T] {
	b := batch.New[T](len(problems), len(problems[0].r))
	for i, p := range problems {
		require.NoError(tb, b.Set(i, &fixture.Place[T](p.r, fixture.Layout{}).Factor))
	}
	return b
}

func factorOf[T chol.Float](tb testing.TB, b *batch.Factors[T], i int) check.Dense {
	f := fixture.Place[T](check.Zeros(b.Order(), b.Order()), fixture.Layout{})
	require.NoError(tb, b.Get(i, &f.Factor))
	return f.R()
}

// An outcome is what a call leaves of one problem.
type outcome[T chol.Float] struct {
	r      check.Dense
	scalar T
	vector []T
	ok     bool
}

func bitsOf(r check.Dense) string { return fixture.Bytes(slices.Concat(r...)) }

func (o outcome[T]) bits() string {
	return bitsOf(o.r) + fixture.Bytes(append([]T{o.scalar}, o.vector...))
}

func (m method[T]) run(tb testing.TB, problems []problem) (outcomes []outcome[T], err error) {
	b, ok := newBatch[T](tb, problems), make([]bool, len(problems))
	alpha, vectors := m.arguments(problems)
	each := len(vectors) / len(problems)
	err = m.all(b, alpha, vectors, ok)
	for i := range problems {
		outcomes = append(outcomes, outcome[T]{factorOf(tb, b, i), alpha[i], vectors[i*each:][:each], ok[i]})
	}
	return outcomes, err
}

// requireOwnFates holds each factor to the bits that it gets in a batch of its own,
// and that to what a chol.Factor gets.
func (m method[T]) requireOwnFates(t *testing.T, problems []problem) {
	together, err := m.run(t, problems)
	var first error
	for i, p := range problems {
		alone, own := m.run(t, problems[i:i+1])
		first = cmp.Or(first, own)
		require.True(t, together[i].ok == (own == nil) && alone[0].ok == (own == nil), "%s: ok[%d] for %v", m.name, i, own)
		require.True(t, together[i].bits() == alone[0].bits(), "%s: factor %d depends on its place: %v", m.name, i, p)
		m.requireLikeSingle(t, p, alone[0], own)
	}
	require.Equal(t, first, err, m.name)
}

func (m method[T]) requireLikeSingle(t *testing.T, p problem, got outcome[T], err error) {
	p.r, p.alpha, p.x = check.Rounded[T](p.r), float64(T(p.alpha)), check.Rounded[T](check.Dense{p.x})[0]
	n, f, vector := len(p.r), fixture.Place[T](p.r, fixture.Layout{}), m.vector(p)
	scalar, writesFactor := m.scalar(p), m.change != nil || m.is("Factorize", "Transform", "Observe")
	idle := m.is("RankOne") && p.alpha == 0 || m.is("Observe") && check.Norm(p.h) == 0
	if err != nil || !m.is("Observe", "Mahalanobis") {
		require.True(t, fixture.Bytes([]T{got.scalar}) == fixture.Bytes([]T{scalar}), "%s changed the scalar: %v", m.name, p)
	}
	if err != nil || !writesFactor || idle {
		require.True(t, bitsOf(got.r) == bitsOf(f.R()), "%s changed the factor: %v", m.name, p)
	}
	if err != nil || writesFactor && !m.is("Observe") || m.is("Mahalanobis") {
		require.True(t, fixture.Bytes(got.vector) == fixture.Bytes(vector), "%s changed the vector: %v", m.name, p)
	}
	require.Equal(t, m.single(&f.Factor, &scalar, vector), err, "%s: %v", m.name, p)
	switch {
	case err != nil:
	case m.is("Observe", "Transform", "Gram", "Mahalanobis"):
		requireNearOutcome(t, m.name, p, outcome[T]{r: f.R(), scalar: scalar, vector: vector}, got)
	case n == 0:
	case m.change != nil:
		require.LessOrEqual(t, m.change(p).Residual(got.r), fixture.Tolerance[T](n, 1), "%s: %v", m.name, p)
	case writesFactor:
		require.LessOrEqual(t, check.Change{R: f.R()}.Residual(got.r), fixture.Tolerance[T](n, 1), "%s: %v", m.name, p)
	default:
		requireNear(t, m.name, p, check.Convert[float64](vector), check.Convert[float64](got.vector), check.Eps[T]())
	}
	for k, row := range f.R() {
		require.True(t, err != nil || idle || (row[k] < 0) == (got.r[k][k] < 0), "%s: the sign of pivot %d: %v", m.name, k, p)
	}
}
