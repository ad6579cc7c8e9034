package chol_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// fuzzCovariance covers the calls of a filter or a sampler, which also take a singular factor.
func fuzzCovariance[T chol.Float](t *testing.T, c fuzzCase) {
	c.size = uint8(max(1, c.order()))
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	for range c.bias % 4 {
		k := rng.IntN(len(r))
		r[k][k] = 0
		if rng.IntN(2) == 0 {
			clear(r[k])
		}
	}
	[]func(*testing.T, fuzzCase, check.Dense, *rand.Rand){fuzzObserve[T], fuzzWhitened[T], fuzzTransform[T]}[c.vectors%3](t, c, r, rng)
}

func fuzzWhitened[T chol.Float](t *testing.T, c fuzzCase, r check.Dense, rng *rand.Rand) {
	alpha, length := -1.0, c.reach()
	if c.bias >= 128 {
		alpha, length = 0.75, math.Exp2(float64(c.nearness%48)-24)
	}
	direction := check.Normal(rng, 1, len(r))
	z := check.Rounded[T](direction.Scaled(length / direction.Norm()))[0]
	margin, lengths := 1+alpha*plainDot(z, z), columnLengths(r)
	// The model works in units in which each column has the length 1. The error of x = Rᵀz
	// is relative to |R|ᵀ|z|, which is then at most ‖z‖.
	plain := func(_, j int, v float64) float64 { return v / lengths[j] }
	want := model{a: r.Map(plain).Gram(), sizes: slices.Repeat([]float64{max(1, length)}, len(r))}
	want.add(alpha, r.Map(plain).Transposed().Times(z))
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		unchanged := f.Snapshot()
		err := f.RankOneWhitened(T(alpha), check.Convert[T](z))
		if math.Abs(margin) > 2*fixture.Tolerance[T](len(r), 1) {
			require.Equal(t, margin > 0, err == nil, "the verdict at a margin of %g, on %s", margin, chol.Kernel())
		}
		if err != nil {
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
			require.True(t, unchanged())
			return
		}
		want.requireHeldBy(t, f.R().Map(plain), check.Eps[T](), "RankOneWhitened")
		f.RequireFenced(t, f.N)
	})
}

func fuzzObserve[T chol.Float](t *testing.T, c fuzzCase, r check.Dense, rng *rand.Rand) {
	// The model works in units in which each column has the length 1.
	n, lengths := len(r), columnLengths(r)
	plain := func(_, j int, v float64) float64 { return v / lengths[j] }
	h := check.Rounded[T](check.Normal(rng, 1, n).Map(plain))[0]
	z, variance := r.Times(h), math.Exp2(10-float64(c.nearness%60))
	if c.has(beyondSingular) {
		variance = 0
	}
	total, ah := plainDot(z, z)+variance, r.Map(plain).Transposed().Times(z)
	// The elements of h are of size 1 in those units, so z = Rh is off by about √n·ε. That
	// moves the unit vector along which A shrinks by √n·ε/√s.
	growth := 1 + math.Sqrt(float64(n)/total)
	want := model{a: r.Map(plain).Gram(), sizes: slices.Repeat([]float64{math.Sqrt(growth)}, n)}
	want.add(-1/total, ah)
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f, gain := place(), make([]T, n)
		s, err := f.Observe(check.Convert[T](h), T(variance), gain)
		if total == 0 {
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
			return
		}
		require.NoError(t, err)
		slack := growth * want.slack(check.Eps[T]())
		require.InEpsilon(t, total, s, slack, chol.Kernel())
		for j, v := range gain {
			if !(math.Abs(float64(v)/lengths[j]*total-ah[j]) <= slack*math.Sqrt(total)) {
				t.Fatalf("gain[%d] of %d is %g, want %g, on %s", j, n, v, ah[j]*lengths[j]/total, chol.Kernel())
			}
		}
		want.requireHeldBy(t, f.R().Map(plain), check.Eps[T](), "Observe")
		f.RequireFenced(t, n)
	})
}

// columnLengths returns the length of each column of r, or 1 for one that is zero.
func columnLengths(r check.Dense) []float64 {
	lengths := make([]float64, len(r))
	for j := range lengths {
		lengths[j] = check.Norm(r.Column(j))
		if lengths[j] == 0 {
			lengths[j] = 1
		}
	}
	return lengths
}

func fuzzTransform[T chol.Float](t *testing.T, c fuzzCase, r check.Dense, rng *rand.Rand) {
	// M takes each variable from its own units to those of 1. It may be sparse, and so singular.
	n, lengths, density := len(r), columnLengths(r), 1/float64(1+c.nearness%4)
	m := check.Rounded[T](check.Normal(rng, n, n).Map(func(_, j int, v float64) float64 {
		if rng.Float64() > density {
			return 0
		}
		return v / lengths[j]
	}))
	// M·A·Mᵀ is the Gram matrix of R·Mᵀ. Its rounding is relative to the sums of the terms' sizes.
	product, sizes := make(check.Dense, n), make([]float64, n)
	for i, row := range m {
		product[i] = m.Times(r[i])
		for j, v := range row {
			sizes[i] += math.Abs(v) * lengths[j]
		}
	}
	want := model{product.Gram(), sizes, 1}
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		require.NoError(t, f.Transform(check.Convert[T](slices.Concat(m...)), n))
		want.requireHeldBy(t, f.R(), check.Eps[T](), "Transform")
		f.RequireFenced(t, n)
	})
}

var covarianceTarget = target{fuzzCovariance[float32], fuzzCovariance[float64]}

func FuzzCovariance(f *testing.F) { covarianceTarget.fuzz(f) }
