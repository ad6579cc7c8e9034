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
}

func (p *problem) scaleColumns(size func(j int) float64) {
	p.r = p.r.Map(func(_, j int, v float64) float64 { return v * size(j) })
	p.x = check.Dense{p.x}.Map(func(_, j int, v float64) float64 { return v * size(j) })[0]
	p.a = p.a.Map(func(i, j int, v float64) float64 { return v * math.Sqrt(size(i)) * math.Sqrt(size(j)) })
}

const kindCount = 24

// newProblem returns a problem of the given kind. Those from 20 up are ordinary.
func newProblem[T chol.Float](rng *rand.Rand, n, kind int) problem {
	r := check.RandomFactor(rng, n)
	p := problem{r, r.Gram(), []float64{-1, 1, -0.3, 2.5}[rng.IntN(4)], check.VectorOfReach(rng, r, 0.6)}
	if n == 0 {
		p.alpha = []float64{1, -1, math.NaN()}[kind%3]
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
	return p
}

// A method is one of a batch, beside that of a single factor. Its vector is a for Factorize.
type method[T chol.Float] struct {
	name   string
	all    func(b *batch.Factors[T], alpha, vector []T, ok []bool) error
	single func(f *chol.Factor[T], alpha T, vector []T) error

	// change describes the result of a method that changes the factor, or is nil.
	change func(p problem) check.Change
}

func vectorMethod[T chol.Float](name string, all func(*batch.Factors[T], []T, []bool) error, single func(*chol.Factor[T], []T) error, sign float64) method[T] {
	m := method[T]{
		name:   name,
		all:    func(b *batch.Factors[T], _, x []T, ok []bool) error { return all(b, x, ok) },
		single: func(f *chol.Factor[T], _ T, x []T) error { return single(f, x) },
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
		{"RankOne", (*batch.Factors[T]).RankOne, (*chol.Factor[T]).RankOne, func(p problem) check.Change { return check.RankOne(p.r, p.alpha, p.x) }},
		{
			"Scale",
			func(b *batch.Factors[T], alpha, _ []T, ok []bool) error { return b.Scale(alpha, ok) },
			func(f *chol.Factor[T], alpha T, _ []T) error { return f.Scale(alpha) },
			func(p problem) check.Change { return check.Change{R: p.r.Scaled(math.Sqrt(p.alpha))} },
		},
		vectorMethod("Factorize", (*batch.Factors[T]).Factorize, func(f *chol.Factor[T], a []T) error { return f.Factorize(a, f.N) }, 0),
		vectorMethod("Solve", (*batch.Factors[T]).Solve, (*chol.Factor[T]).Solve, 0),
		vectorMethod("Forward", (*batch.Factors[T]).Forward, (*chol.Factor[T]).Forward, 0),
		vectorMethod("Backward", (*batch.Factors[T]).Backward, (*chol.Factor[T]).Backward, 0),
		vectorMethod("MulL", (*batch.Factors[T]).MulL, (*chol.Factor[T]).MulL, 0),
		vectorMethod("MulR", (*batch.Factors[T]).MulR, (*chol.Factor[T]).MulR, 0),
	}
}

func (m method[T]) vector(p problem) []T {
	if m.name != "Factorize" {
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
		alpha, vectors = append(alpha, T(p.alpha)), append(vectors, m.vector(p)...)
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
	vector []T
	ok     bool
}

func bitsOf(r check.Dense) string { return fixture.Bytes(slices.Concat(r...)) }

func (o outcome[T]) bits() string { return bitsOf(o.r) + fixture.Bytes(o.vector) }

func (m method[T]) run(tb testing.TB, problems []problem) (outcomes []outcome[T], err error) {
	b, ok := newBatch[T](tb, problems), make([]bool, len(problems))
	alpha, vectors := m.arguments(problems)
	weights, each := fixture.Bytes(alpha), len(vectors)/len(problems)
	err = m.all(b, alpha, vectors, ok)
	require.True(tb, weights == fixture.Bytes(alpha), "%s wrote to alpha", m.name)
	for i := range problems {
		outcomes = append(outcomes, outcome[T]{factorOf(tb, b, i), vectors[i*each:][:each], ok[i]})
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
	writesFactor := m.change != nil || m.name == "Factorize"
	if err != nil || !writesFactor || m.name == "RankOne" && p.alpha == 0 {
		require.True(t, bitsOf(got.r) == bitsOf(f.R()), "%s changed the factor: %v", m.name, p)
	}
	if err != nil || writesFactor {
		require.True(t, fixture.Bytes(got.vector) == fixture.Bytes(vector), "%s changed the vector: %v", m.name, p)
	}
	require.Equal(t, m.single(&f.Factor, T(p.alpha), vector), err, "%s: %v", m.name, p)
	switch {
	case err != nil || n == 0:
	case m.change != nil:
		require.LessOrEqual(t, m.change(p).Residual(got.r), fixture.Tolerance[T](n, 1), "%s: %v", m.name, p)
	case writesFactor:
		require.LessOrEqual(t, check.Change{R: f.R()}.Residual(got.r), fixture.Tolerance[T](n, 1), "%s: %v", m.name, p)
	default:
		requireNear(t, m.name, p, check.Convert[float64](vector), check.Convert[float64](got.vector), check.Eps[T]())
	}
	for k, row := range f.R() {
		require.True(t, err != nil || (row[k] < 0) == (got.r[k][k] < 0), "%s: the sign of pivot %d: %v", m.name, k, p)
	}
}

// requireNear compares two solutions or products by the usual bound on each element's
// error, which is the same work done with magnitudes that never cancel.
func requireNear(t *testing.T, name string, p problem, want, got []float64, eps float64) {
	abs := func(_, _ int, v float64) float64 { return math.Abs(v) }
	n, r, size := len(p.r), p.r.Map(abs), check.Dense{p.x}.Map(abs)[0]
	switch name {
	case "MulL":
		size = r.Transposed().Times(size)
	case "MulR":
		size = r.Times(size)
	}
	for k := 0; k < n && (name == "Forward" || name == "Solve"); k++ {
		for i := range k {
			size[k] += r[i][k] * size[i]
		}
		size[k] /= r[k][k]
	}
	for k := n - 1; k >= 0 && (name == "Backward" || name == "Solve"); k-- {
		for j := k + 1; j < n; j++ {
			size[k] += r[k][j] * size[j]
		}
		size[k] /= r[k][k]
	}
	underflow := map[float64]float64{0x1p-23: 0x1p-126, 0x1p-52: 0x1p-1022}[eps]
	for k := range want {
		require.True(t, got[k]*0 == 0 && !(math.Abs(got[k]-want[k]) > float64(n+3)*eps*(size[k]+underflow)),
			"%s: element %d is %v, want %v: %v", name, k, got[k], want[k], p)
	}
}

func requireLogDets[T chol.Float](t *testing.T, problems []problem) {
	dst := make([]float64, len(problems))
	require.NoError(t, newBatch[T](t, problems).LogDet(dst))
	for i, p := range problems {
		want := fixture.Place[T](p.r, fixture.Layout{}).LogDet()
		require.True(t, dst[i] == want || math.Abs(dst[i]-want) < 0x1p-51*(float64(len(p.r))+math.Abs(want)), "LogDet is %v, want %v: %v", dst[i], want, p)
	}
}
