package batch_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// Results are compared by the usual bound on each element's error, which is the same work
// done with magnitudes that never cancel.

func abs(_, _ int, v float64) float64 { return math.Abs(v) }

// magnitudes does a solve or a product in that way.
func magnitudes(name string, p problem) []float64 {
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
	return size
}

// requireNear compares two solutions or products.
func requireNear(t *testing.T, name string, p problem, want, got []float64, eps float64) {
	requireWithin(t, name, p, want, got, magnitudes(name, p), eps)
}

func requireWithin(t *testing.T, name string, p problem, want, got, size []float64, eps float64) {
	n := len(p.r)
	underflow := map[float64]float64{0x1p-23: 0x1p-126, 0x1p-52: 0x1p-1022}[eps]
	for k := range want {
		require.True(t, got[k]*0 == 0 && !(math.Abs(got[k]-want[k]) > float64(n+3)*eps*(size[k]+underflow)),
			"%s: element %d is %v, want %v: %v", name, k, got[k], want[k], p)
	}
}

// requireNearOutcome compares what two calls of Mahalanobis, Gram, Transform or Observe left.
func requireNearOutcome[T chol.Float](t *testing.T, name string, p problem, want, got outcome[T]) {
	n, eps, r := len(p.r), check.Eps[T](), p.r.Map(abs)
	scalars := func(size float64) {
		requireWithin(t, name, p, []float64{float64(want.scalar)}, []float64{float64(got.scalar)}, []float64{size}, eps)
	}
	vectors := func(size []float64) {
		requireWithin(t, name, p, check.Convert[float64](want.vector), check.Convert[float64](got.vector), size, eps)
	}
	// factors compares the two matrices, after dividing each variable by its size.
	factors := func(size []float64, amplified float64) {
		gram := func(u check.Dense) []float64 {
			return slices.Concat(u.Map(func(_, j int, v float64) float64 { return v / max(size[j], 0x1p-1022) }).Gram()...)
		}
		requireWithin(t, name, p, gram(want.r), gram(got.r), slices.Repeat([]float64{2 * amplified}, n*n), eps)
	}
	lengths := make([]float64, n)
	for j := range lengths {
		lengths[j] = check.Norm(r.Column(j))
	}
	switch name {
	case "Mahalanobis":
		scalars(check.Norm(magnitudes("Forward", p)))
	case "Gram":
		vectors(slices.Concat(r.Gram()...))
		for k, v := range got.vector {
			require.True(t, v == got.vector[k%n*n+k/n], "Gram is not symmetric: %v", p)
		}
	case "Transform":
		factors(p.m.Map(abs).Times(lengths), 1)
	case "Observe":
		z, s := r.Times(check.Dense{p.h}.Map(abs)[0]), float64(want.scalar)
		largestS := p.variance + check.Norm(z)*check.Norm(z)
		scalars(2 * largestS)
		vectors(check.Dense{lengths}.Scaled(2 * check.Norm(z) / s * (largestS / s))[0])
		factors(lengths, largestS/s)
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
