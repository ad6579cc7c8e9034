package contract

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// inverseOf returns (RᵀR)⁻¹.
func inverseOf(r check.Dense) check.Dense {
	columns := check.Identity(len(r))
	for j, unit := range columns {
		columns[j] = check.Forward(r, unit)
	}
	return columns.Transposed().Gram()
}

func TestProducts(t *testing.T) { fixture.Each(t, products[float32], products[float64]) }

func products[T chol.Float](t *testing.T, l fixture.Layout) {
	defer paths.AsIfLarge()()
	for _, n := range append([]int{2, 4, 6, 8, 33, 64, 66}, sizes...) {
		r, x := randomProblem(n, 1)
		f := fixture.Place[T](withNegativeRows(r), l)
		r, unchanged := f.R(), f.Snapshot()

		left, right := check.Convert[T](x), check.Convert[T](x)
		require.NoError(t, errors.Join(f.MulL(left), f.MulR(right)))
		requireClose(t, r.Transposed().Times(x), left, "MulL")
		requireClose(t, r.Times(x), right, "MulR")

		square := func(name string, call func([]T, int) error, want check.Dense) {
			a, lda := strided[T](want.Scaled(math.NaN()))
			require.NoError(t, call(a, lda))
			requireGaps(t, a, n, lda)
			for i := range n {
				requireClose(t, want[i], a[i*lda:][:n], name)
				for j := range i {
					require.True(t, a[i*lda+j] == a[j*lda+i], "%s is not symmetric, n = %d", name, n)
				}
			}
		}
		square("Gram", f.Gram, r.Gram())
		square("Inverse", f.Inverse, inverseOf(r))
		require.True(t, unchanged())
	}
}

func TestProductRefusals(t *testing.T) {
	fixture.Each(t, productRefusals[float32], productRefusals[float64])
}

func productRefusals[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{1, 6, 69} {
		r, x := randomProblem(n, 1)
		out := slices.Repeat(check.Convert[T](x), n)
		refused := func(want error, errs ...error) {
			t.Helper()
			for i, err := range errs {
				require.ErrorIs(t, err, want, "call %d, n = %d", i, n)
			}
			require.True(t, slices.Equal(slices.Repeat(check.Convert[T](x), n), out))
		}
		f := fixture.Place[T](r, l)
		*f.At(n-1, n-1) = T(check.Pick[T](1e20, 1e160))
		refused(chol.ErrNotFinite, f.Gram(out, n))
		for _, tiny := range []float64{check.Pick[T](1e-20, 1e-160), check.Pick[T](1e-44, 1e-320)} {
			*f.At(n-1, n-1) = T(tiny)
			refused(chol.ErrNotFinite, f.Inverse(out, n))
		}

		*f.At(n-1, n-1) = 0
		_, err := f.Mahalanobis(out[:n])
		refused(chol.ErrNotPositiveDefinite, f.Inverse(out, n), err)
		cond, err := f.Cond()
		require.NoError(t, errors.Join(err, f.MulL(out[:n]), f.MulR(out[:n]), f.Gram(out, n)))
		require.Equal(t, math.Inf(1), cond)
	}

	// Every element is in range, though the trace is not.
	large := check.Pick[T](0x1p63, 0x1p511)
	a := make([]T, 81)
	require.NoError(t, fixture.Place[T](check.Identity(9).Scaled(large), l).Gram(a, 9))
	require.Equal(t, T(large*large), a[80])
}

// Powers of two scale each result exactly, wherever it is in range.
func TestScaledColumns(t *testing.T) {
	fixture.Each(t, scaledColumns[float32], scaledColumns[float64])
}

func scaledColumns[T chol.Float](t *testing.T, l fixture.Layout) {
	const n, k = 37, 9
	far, near := int(check.Pick[T](93, 963)), int(check.Pick[T](55, 500))
	r, x := randomProblem(n, 0.5)
	plain := fixture.Place[T](r, l)
	for _, exponents := range [][]int{{far}, {-far}, {far, -far, 0}, {-near, far, 0}, {near, -near, -far}} {
		exponent := func(j int) int { return exponents[j%len(exponents)] }
		scale := func(v []T, sign int) []T {
			v = slices.Clone(v)
			for j := range v {
				v[j] = T(math.Ldexp(float64(v[j]), sign*exponent(j%n)))
			}
			return v
		}
		f := fixture.Place[T](plain.R().Map(func(_, j int, v float64) float64 { return math.Ldexp(v, exponent(j)) }), l)
		// in and out are the powers of the columns' sizes that the argument and the result have.
		same := func(in, out, count int, want, got func([]T) error) {
			t.Helper()
			b := slices.Repeat(check.Convert[T](x), count)
			scaled := scale(b, in)
			require.NoError(t, errors.Join(want(b), got(scaled)), "%v", exponents)
			require.Equal(t, scale(b, out), scaled, "%v", exponents)
		}
		all := func(call func(int, []T, int) error) func([]T) error {
			return func(b []T) error { return call(k, b, n) }
		}
		same(0, 1, 1, plain.MulL, f.MulL)
		same(-1, 0, 1, plain.MulR, f.MulR)
		same(1, 0, k, all(plain.ForwardK), all(f.ForwardK))
		same(0, -1, k, all(plain.BackwardK), all(f.BackwardK))
		same(1, -1, k, all(plain.SolveK), all(f.SolveK))

		distance, err := f.Mahalanobis(scale(check.Convert[T](x), 1))
		require.NoError(t, err)
		require.InEpsilon(t, 0.5, distance, 20*check.Eps[T]())

		square := func(sign int, call func(*chol.Factor[T], []T, int) error) {
			want, got := make([]T, n*n), make([]T, n*n)
			require.NoError(t, call(&plain.Factor, want, n))
			if slices.Contains(exponents, sign*far) {
				require.ErrorIs(t, call(&f.Factor, got, n), chol.ErrNotFinite)
				return
			}
			require.NoError(t, call(&f.Factor, got, n))
			for at, v := range want {
				scaled := math.Ldexp(float64(v), sign*(exponent(at/n)+exponent(at%n)))
				require.InDelta(t, scaled, got[at], check.Pick[T](0x1p-126, 0x1p-1022), "%v, element %d", exponents, at)
			}
		}
		square(1, (*chol.Factor[T]).Gram)
		square(-1, (*chol.Factor[T]).Inverse)
	}
}

func TestMahalanobis(t *testing.T) { fixture.Each(t, mahalanobis[float32], mahalanobis[float64]) }

func mahalanobis[T chol.Float](t *testing.T, l fixture.Layout) {
	huge := check.Pick[T](1e28, 1e290)
	for _, n := range sizes {
		for _, reach := range []float64{0, 1 / huge, 0.99, 1, 1.01, huge} {
			r, x := randomProblem(n, 1)
			f, b := fixture.Place[T](r, l), check.Convert[T](check.Dense{x}.Scaled(reach)[0])
			before := slices.Clone(b)
			distance, err := f.Mahalanobis(b)
			require.NoError(t, err)
			require.InDelta(t, reach, distance, 20*check.Eps[T]()*reach)
			require.Equal(t, before, b)
			if reach != 1 {
				require.Equal(t, distance < 1, f.Downdate(b) == nil)
			}
		}
	}
	// For some of these, x·(1/x) is less than 1.
	for pivot := 1.0; pivot < 110; pivot++ {
		distance, err := fixture.Place[T](check.Dense{{pivot}}, l).Mahalanobis([]T{T(pivot)})
		require.NoError(t, err)
		require.Equal(t, T(1), distance)
	}
	largest := T(check.Pick[T](math.MaxFloat32, math.MaxFloat64))
	_, err := fixture.Place[T](check.Identity(2), l).Mahalanobis([]T{largest, largest})
	require.ErrorIs(t, err, chol.ErrNotFinite)
}

func oneNorm(a check.Dense) (norm float64) {
	for _, row := range a {
		var sum float64
		for _, v := range row {
			sum += math.Abs(v)
		}
		norm = max(norm, sum)
	}
	return norm
}

// awkwardFactors have structure that hides from an estimator's usual vectors.
func awkwardFactors[T chol.Float](n int) map[string]check.Dense {
	random, _ := randomProblem(n, 0)
	span := check.Pick[T](1e28, 1e70)
	upper := func(element func(i, j int) float64) check.Dense {
		return random.Map(func(i, j int, _ float64) float64 {
			if i > j {
				return 0
			}
			return element(i, j)
		})
	}
	// combined makes the last variable nearly a combination of the first, third, and so on.
	combined := func(weights ...float64) check.Dense {
		r := check.Identity(n)
		for i := 0; i < len(weights) && 2*i < n-1; i++ {
			r[2*i][n-1], r[n-1][n-1] = weights[i], 1e-3
		}
		return r
	}
	return map[string]check.Dense{
		"random":         random,
		"ones":           upper(func(int, int) float64 { return 1 }),
		"graded rows":    upper(func(i, j int) float64 { return random[i][j] * math.Pow(1e-3, float64(i)/float64(n)) }),
		"graded columns": upper(func(i, j int) float64 { return random[i][j] * math.Pow(span, float64(j%3-1)) }),
		"no small pivot": upper(func(i, j int) float64 { return []float64{1, -8 / float64(n+8)}[min(1, j-i)] }),
		"one long column": upper(func(i, j int) float64 {
			if i < j && j == n/2 {
				return 30 * float64(1-2*(i%2))
			}
			return random[i][j]
		}),
		"twins":             combined(1),
		"second difference": combined(-1, 2),
	}
}

func TestCond(t *testing.T) { fixture.Each(t, cond[float32], cond[float64]) }

func cond[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{1, 2, 3, 5, 8, 21, 47} {
		for name, r := range awkwardFactors[T](n) {
			r = check.Rounded[T](r)
			want := oneNorm(r.Gram()) * oneNorm(inverseOf(r))
			for _, scale := range []float64{1, check.Pick[T](-0x1p93, -0x1p963), check.Pick[T](0x1p-93, 0x1p-963)} {
				f := fixture.Place[T](r.Scaled(scale), l)
				unchanged := f.Snapshot()
				got, err := f.Cond()
				require.NoError(t, err)
				require.True(t, want/3 <= got && got <= 1.01*want, "%s, n = %d, scale %g: %g for %g", name, n, scale, got, want)
				require.True(t, unchanged())
				if name == "graded columns" {
					break // They span the range already.
				}
			}
		}
	}
}

func TestClone(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		r, x := randomProblem(21, 0.5)
		f := fixture.Place[float64](r, l)
		f.Workers = 3
		unchanged, clone := f.Snapshot(), fixture.Factor[float64]{Factor: *f.Clone()}
		require.Equal(t, r, clone.R())
		require.Equal(t, 3, clone.Workers)
		require.False(t, slices.ContainsFunc(clone.Data, math.IsNaN), "copied from outside the triangle")
		require.NoError(t, clone.Downdate(x))
		require.True(t, unchanged())
	})
}
