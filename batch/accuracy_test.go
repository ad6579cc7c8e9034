package batch_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
)

func downdated[T chol.Float](t *testing.T, r check.Dense, x []float64) check.Dense {
	b := newBatch[T](t, []problem{{r: r}})
	require.NoError(t, b.Downdate(check.Convert[T](x), nil))
	return factorOf(t, b, 0)
}

func TestStableOnTable1(t *testing.T) { eachPath(t, stableOnTable1[float32], stableOnTable1[float64]) }

// At the scale of 1.7 the sine is inexact, so no FMA can hide an unstable loop.
func stableOnTable1[T chol.Float](t *testing.T) {
	for power := 1.0; power <= check.Pick[T](12, 24); power++ {
		for _, scale := range []float64{1, 1.7} {
			small, short := check.Table1(math.Exp2(-power))
			small, short = check.Rounded[T](small.Scaled(scale)), check.Rounded[T](check.Dense{short}.Scaled(scale))[0]
			for n, at := range map[int][2]int{2: {0, 1}, 40: {7, 33}} {
				r, x, i, j := check.Identity(n), make([]float64, n), at[0], at[1]
				r[i][i], r[i][j], r[j][j], x[i], x[j] = small[0][0], small[0][1], small[1][1], short[0], short[1]
				u := downdated[T](t, r, x)
				residual := check.RankOne(small, -1, short).PaperResidual(check.Dense{{u[i][i], u[i][j]}, {0, u[j][j]}})
				require.Less(t, residual, 6*check.Eps[T](), "cos θ = 2^-%v, scale %v, n = %d", power, scale, n)
			}
		}
	}
}

func TestSteepPivot(t *testing.T) { eachPath(t, steepPivot[float32], steepPivot[float64]) }

// With r = 1 nothing is rounded before the pivot, so it must keep all its digits however far it falls.
func steepPivot[T chol.Float](t *testing.T) {
	for power := 1.0; power <= check.Pick[T](11, 25); power++ {
		x := 1 - math.Exp2(-power)
		require.InEpsilon(t, math.Sqrt((1-x)*(1+x)), downdated[T](t, check.Identity(1), []float64{x})[0][0], 4*check.Eps[T](), "x = %v", x)
	}
}

func TestLongRuns(t *testing.T) { eachPath(t, longRuns[float32], longRuns[float64]) }

// Roots near 1 are biased when a change is about √ε of the matrix, and cosines when it is about ε.
func longRuns[T chol.Float](t *testing.T) {
	const n = 4
	m := 200_000
	if testing.Short() {
		m = 2_000
	}
	rng, x := check.Rand(1), make([]T, m*n)
	for i := range x {
		x[i] = T(rng.NormFloat64())
	}
	// A factor with a window drops each vector that many steps after it came.
	runs := []struct {
		start  float64
		window int
	}{{0, m}, {0, 64}, {check.Pick[T](100, 1e5), 64}, {check.Pick[T](1000, 1e7), 64}, {3, 1}}
	var problems []problem
	for _, run := range runs {
		problems = append(problems, problem{r: check.Identity(n).Scaled(run.start)})
	}
	b, vectors, alpha := newBatch[T](t, problems), make([]T, len(runs)*n), make([]T, len(runs))
	for step := range m {
		for i := range runs {
			copy(vectors[i*n:], x[step*n:][:n])
		}
		require.True(t, b.Update(vectors, nil) == nil)
		for i, run := range runs {
			if step >= run.window {
				alpha[i] = -1
				copy(vectors[i*n:], x[(step-run.window)*n:][:n])
			}
		}
		require.True(t, b.RankOne(alpha, vectors, nil) == nil)
	}
	for i, run := range runs {
		want := check.Change{R: problems[i].r, Alpha: slices.Repeat([]float64{1}, run.window)}
		want.X = slices.Collect(slices.Chunk(check.Convert[float64](x[(m-run.window)*n:]), n))
		drift := want.PaperResidual(factorOf(t, b, i)) / check.Eps[T]() / math.Sqrt(float64(2*m-run.window))
		t.Logf("%+v: %.2f·√m·ε", run, drift)
		require.Less(t, drift, 4.0, "%+v", run)
	}
}

func TestScaleDoesNotDrift(t *testing.T) { eachPath(t, scaleDrift[float32], scaleDrift[float64]) }

// A rounded root would make the same error in every call.
func scaleDrift[T chol.Float](t *testing.T) {
	m := 20_000
	if testing.Short() {
		m = 2_000
	}
	alpha := []T{0.99995, 0.9999, 0.999, 1.0003}
	b := newBatch[T](t, slices.Repeat([]problem{{r: check.Identity(1)}}, len(alpha)))
	for range m {
		require.True(t, b.Scale(alpha, nil) == nil)
	}
	for i, a := range alpha {
		r, want := factorOf(t, b, i)[0][0], math.Exp(float64(m)*math.Log1p(float64(a)-1))
		require.InEpsilon(t, want, r*r, 4*math.Sqrt(float64(m))*check.Eps[T](), "alpha = %v", a)
	}
}

func TestLightRowsBesideHeavy(t *testing.T) { eachPath(t, lightRows[float32], lightRows[float64]) }

// Each row of small integers ends with its sum, so the least-squares solution is all
// ones at any weights. Factor i has two rows that are 2^i times as heavy as the rest.
func lightRows[T chol.Float](t *testing.T) {
	const n = 7
	count, rng := int(check.Pick[T](25, 41)), check.Rand(1)
	b := newBatch[T](t, slices.Repeat([]problem{{r: check.Zeros(n, n)}}, count))
	for step := range 30 {
		x := make([]T, count*n)
		for i := range count {
			weight := 1.0
			if step == i%30 || step == 20 {
				weight = math.Exp2(float64(i))
			}
			for j := range n - 1 {
				x[i*n+j] = T(float64(rng.IntN(19)-9) * weight)
				x[i*n+n-1] += x[i*n+j]
			}
		}
		require.NoError(t, b.Update(x, nil))
	}
	for i := range count {
		u := factorOf(t, b, i)
		beta, leading := u.Column(n - 1)[:n-1], chol.Factor[float64]{N: n - 1, Stride: n, Data: slices.Concat(u...)}
		require.NoError(t, leading.Backward(beta))
		require.InDeltaSlice(t, slices.Repeat([]float64{1}, n-1), beta, 100*check.Eps[T](), "weight 2^%d", i)
	}
}

func TestDecayToUnderflow(t *testing.T) { eachPath(t, decay[float32], decay[float64]) }

// A factor that is forgotten passes through the subnormal numbers to zero, and comes back.
func decay[T chol.Float](t *testing.T) {
	r := check.Rounded[T](check.RandomFactor(check.Rand(1), 3))
	for steps := int(check.Pick[T](120, 1016)); steps < int(check.Pick[T](155, 1080)); steps += 2 {
		b := newBatch[T](t, []problem{{r: r.Scaled(math.Ldexp(1, 10-steps))}})
		for range 10 {
			require.NoError(t, b.Scale([]T{0.25}, nil))
			require.NoError(t, b.Update(make([]T, 3), nil))
		}
		for _, row := range r {
			require.NoError(t, b.Update(check.Convert[T](row), nil))
		}
		require.Less(t, check.Change{R: r}.Residual(factorOf(t, b, 0)), 2*check.Eps[T](), "after %d steps", steps)
	}
}
