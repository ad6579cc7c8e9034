package batch_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func gramsOf[T chol.Float](t *testing.T, b *batch.Factors[T]) []T {
	a := make([]T, b.Len()*b.Order()*b.Order())
	require.NoError(t, b.Gram(a, nil))
	return a
}

func TestKnownFilterSteps(t *testing.T) { eachPath(t, knownSteps[float32], knownSteps[float64]) }

// The four factors get a reading, an exact constraint, a missed reading and a negative variance.
func knownSteps[T chol.Float](t *testing.T) {
	b, ok, tolerance := batch.New[T](4, 2), make([]bool, 4), 32*check.Eps[T]()
	require.NoError(t, b.Factorize(slices.Repeat([]T{4, 2, 2, 5}, 4), nil))
	distances := make([]T, 4)
	require.NoError(t, b.Mahalanobis([]T{6, 11, 0, 0, 2, 1, 0, -4}, distances, nil))
	require.Equal(t, []T{5, 0, 1, 2}, distances)

	gain, s := slices.Repeat([]T{7}, 8), slices.Repeat([]T{7}, 4)
	require.Equal(t, chol.ErrNotPositiveDefinite, b.Observe([]T{1, 0, 1, 0, 0, 0, 1, 0}, []T{4, 0, 3, -1}, gain, s, ok))
	require.Equal(t, []bool{true, true, true, false}, ok)
	require.Equal(t, []T{8, 4, 3, 7}, s)
	require.InDeltaSlice(t, []T{0.5, 0.25, 1, 0.5, 0, 0, 7, 7}, gain, tolerance)
	require.InDeltaSlice(t, []T{2, 1, 1, 4.5, 0, 0, 0, 4, 4, 2, 2, 5, 4, 2, 2, 5}, gramsOf(t, b), tolerance)

	require.NoError(t, b.Transform([]T{1, 1, 0, -1}, nil))
	require.InDeltaSlice(t, []T{8.5, -5.5, -5.5, 4.5, 4, -4, -4, 4, 13, -7, -7, 5, 13, -7, -7, 5}, gramsOf(t, b), tolerance)
}

func TestSharedMatrix(t *testing.T) { eachPath(t, sharedMatrix[float32], sharedMatrix[float64]) }

func sharedMatrix[T chol.Float](t *testing.T) {
	for count, n := range map[int]int{300: 2, 70: 5, 2: 49} {
		problems := mixed[T](count, n, 20)
		m := check.Convert[T](slices.Concat(problems[0].m...))
		one, each := newBatch[T](t, problems), newBatch[T](t, problems)
		require.Equal(t, each.Transform(slices.Repeat(m, count), nil), one.Transform(m, nil))
		for i := range count {
			require.True(t, bitsOf(factorOf(t, one, i)) == bitsOf(factorOf(t, each, i)), "n = %d, factor %d", n, i)
		}
	}
}

// The outputs start ahead of the inputs, so that each chunk's would spoil the next chunk's.
func TestOutputsOverInputs(t *testing.T) {
	const count, n, shift = 200, 4, 150
	problems := slices.Repeat(mixed[float64](4, n, 20), count/4)
	variance, h := method[float64]{name: "Observe"}.arguments(problems)
	wantGain, wantS, wantDistance := make([]float64, count*n), make([]float64, count), make([]float64, count)
	require.NoError(t, newBatch[float64](t, problems).Mahalanobis(h, wantDistance, nil))
	require.NoError(t, newBatch[float64](t, problems).Observe(h, variance, wantGain, wantS, nil))

	for _, at := range [][2]int{{shift, -1}, {count * n, -1}, {-1, count*n - count}, {-1, count*n + 1}, {-1, -1}} {
		memory := slices.Concat(h, variance, make([]float64, count*n))
		var gain, s, gotGain, gotS []float64
		gotGain, gotS = wantGain, wantS
		if at[0] >= 0 {
			gain = memory[at[0]:][:count*n]
			gotGain = gain
		}
		if at[1] >= 0 {
			s = memory[at[1]:][:count]
			gotS = s
		}
		require.NoError(t, newBatch[float64](t, problems).Observe(memory[:count*n], memory[count*n:][:count], gain, s, nil))
		require.True(t, slices.Equal(wantGain, gotGain) && slices.Equal(wantS, gotS), "gain and s at %v", at)
	}

	b, dst := newBatch[float64](t, problems), h[count*n-count:]
	require.ErrorContains(t, b.Observe(h, variance, h, dst, nil), "gain and s share memory")
	require.NoError(t, b.Mahalanobis(h, dst, nil))
	require.Equal(t, wantDistance, dst)
}

// exactCovariance is a Kalman filter's covariance in the textbook's form, with 400 bits.
type exactCovariance [][]*big.Float

func exact(v float64) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(v) }

func exactDot(a []*big.Float, b []float64) *big.Float {
	sum := exact(0)
	for j, v := range b {
		sum.Add(sum, exact(0).Mul(a[j], exact(v)))
	}
	return sum
}

func (a exactCovariance) observe(h []float64, variance float64) {
	var ah []*big.Float
	for _, row := range a {
		ah = append(ah, exactDot(row, h))
	}
	s := exact(0).Add(exactDot(ah, h), exact(variance))
	for i, row := range a {
		for j, v := range row {
			loss := exact(0).Mul(ah[i], ah[j])
			v.Sub(v, loss.Quo(loss, s))
		}
	}
}

func TestPreciseReadings(t *testing.T) {
	eachPath(t, preciseReadings[float32], preciseReadings[float64])
}

// A vague prior meets precise readings. A downdate by Ah would lose every digit here.
func preciseReadings[T chol.Float](t *testing.T) {
	const count, n = 20, 4
	prior, variance, rng := check.Pick[T](0x1p20, 0x1p34), check.Pick[T](0x1p-7, 0x1p-20), check.Rand(1)
	b := newBatch[T](t, slices.Repeat([]problem{{r: check.Identity(n).Scaled(math.Sqrt(prior))}}, count))
	wants := make([]exactCovariance, count)
	for i := range wants {
		for _, row := range check.Identity(n).Scaled(prior) {
			wants[i] = append(wants[i], []*big.Float{exact(row[0]), exact(row[1]), exact(row[2]), exact(row[3])})
		}
	}
	for range 12 {
		h := check.Rounded[T](check.Normal(rng, count, n))
		require.NoError(t, b.Observe(check.Convert[T](slices.Concat(h...)), slices.Repeat([]T{T(variance)}, count), nil, nil, nil))
		for i, want := range wants {
			want.observe(h[i], variance)
		}
	}
	var epsilons []float64
	for i, want := range wants {
		got := factorOf(t, b, i).Gram()
		errors := got.Map(func(j, k int, v float64) float64 {
			difference, _ := exact(0).Sub(exact(v), want[j][k]).Float64()
			return difference
		})
		epsilons = append(epsilons, errors.Norm()/got.Norm()/check.Eps[T]())
	}
	// Now and then a heavy row starts with light elements, which costs the textbook's
	// rotations as many digits: about 50ε in one filter of a hundred.
	slices.Sort(epsilons)
	require.Less(t, epsilons[count/2], 4.0, "the median")
	require.Less(t, epsilons[count-1], 500.0, "the worst")
}

func TestFilterStepsDoNotDrift(t *testing.T) { eachPath(t, filterDrift[float32], filterDrift[float64]) }

func filterDrift[T chol.Float](t *testing.T) {
	const count, n = 8, 3
	m := 20_000
	if testing.Short() {
		m = 2_000
	}
	rng := check.Rand(1)
	start := check.Rounded[T](check.RandomFactor(rng, n))
	bound := 4 * math.Sqrt(float64(m)) * check.Eps[T]()

	// Each shear is undone exactly by the next call. Their sizes are powers of ε. Those near √ε
	// are left out: a pivot then gains under half its last place, as docs/batch.md warns.
	powers := [count]float64{0, 0.04, 0.08, 0.12, 0.16, 0.7, 0.8, 0.9}
	b, shears := newBatch[T](t, slices.Repeat([]problem{{r: start}}, count)), make([]T, count*n*n)
	for step := range m {
		for i, shear := range slices.Collect(slices.Chunk(shears, n*n)) {
			shear[0], shear[4], shear[8], shear[2] = 1, 1, 1, -shear[2]
			if step%2 == 0 {
				shear[2] = T(rng.Float64() * math.Pow(check.Eps[T](), powers[i]) / 2)
			}
		}
		require.True(t, b.Transform(shears, nil) == nil)
	}
	for i := range count {
		require.Less(t, check.Change{R: start}.PaperResidual(factorOf(t, b, i)), bound, "Transform, factor %d", i)
	}

	// The information of one variable is the sum of 1/variance over its readings.
	b = newBatch[T](t, slices.Repeat([]problem{{r: check.Identity(1)}}, count))
	h, variance, information := slices.Repeat([]T{1}, count), make([]T, count), make([]*big.Float, count)
	for i := range information {
		information[i] = exact(1)
	}
	for range m {
		for i := range variance {
			variance[i] = T((0.5 + rng.Float64()) * math.Pow(check.Eps[T](), -float64(i+2)/12))
			information[i].Add(information[i], exact(1/float64(variance[i])))
		}
		require.True(t, b.Observe(h, variance, nil, nil, nil) == nil)
	}
	for i, got := range gramsOf(t, b) {
		want, _ := information[i].Float64()
		require.InEpsilon(t, 1/want, float64(got), bound, "Observe, factor %d", i)
	}
}

func TestTransformKeepsLightRows(t *testing.T) {
	eachPath(t, transformLightRows[float32], transformLightRows[float64])
}

// A light row of R·Mᵀ lies above a heavy one, or below it. The determinant,
// which rests on the light row, must stay 1.
func transformLightRows[T chol.Float](t *testing.T) {
	for _, weight := range []float64{1, 0x1p10, 0x1p20, check.Pick[T](0x1p40, 0x1p400)} {
		for _, r := range []check.Dense{{{1 / weight, 0.75 / weight}, {0, weight}}, {{weight, 0.75 * weight}, {0, 1 / weight}}} {
			b := newBatch[T](t, []problem{{r: r}})
			require.NoError(t, b.Transform([]T{2, 3, 3, 5}, nil))
			u := factorOf(t, b, 0)
			require.InDelta(t, 1, u[0][0]*u[1][1], 20*fixture.Tolerance[T](2, 1), "R = %v", r)
		}
	}
}
