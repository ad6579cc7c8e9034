package cchol_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

func TestAgainstDense(t *testing.T) {
	fixture.Each(t, againstDense[complex64], againstDense[complex128])
}

// This reads the memory as the documentation describes it, and so pins down each conjugation.
func againstDense[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 11
	r, vectors := randomProblem(n, 0.9)
	f, x := fixture.PlaceComplex[T](r, l), vectors[0]
	element := func(i, j int) (a complex128) {
		for k := range min(i, j) + 1 {
			if f.Lower {
				a += complex128(f.Data[i*f.Stride+k]) * cmplx.Conj(complex128(f.Data[j*f.Stride+k]))
			} else {
				a += cmplx.Conj(complex128(f.Data[k*f.Stride+i])) * complex128(f.Data[k*f.Stride+j])
			}
		}
		return a
	}
	for alpha, call := range map[float64]func([]T) error{
		1: f.Update, -1: f.Downdate,
		0.3: func(x []T) error { return f.RankOne(0.3, x) },
		0.5: func(x []T) error { return f.RankK([]float64{-2, 2.5}, slices.Repeat(x, 2), n) },
	} {
		want := r.Map(func(i, j int, _ complex128) complex128 {
			return element(i, j) + complex(alpha, 0)*x[i]*cmplx.Conj(x[j])
		})
		require.NoError(t, call(fixture.ConvertComplex[T](x)))
		for at := range n * n {
			require.Less(t, cmplx.Abs(want[at/n][at%n]-element(at/n, at%n)), 50*fixture.ComplexEps[T](), "alpha = %v", alpha)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	fixture.Each(t, knownAnswers[complex64], knownAnswers[complex128])
}

func knownAnswers[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, c := range []struct {
		r, x       complex128
		sign, want float64
	}{{5, 3i, -1, 4}, {-5, 3, -1, 4}, {-3 + 4i, 3i, -1, 4}, {5i, -12i, 1, 13}, {12, 3 - 4i, 1, 13}, {0, -3 - 4i, 1, 5}} {
		eachEmbedding(check.Complex{{c.r}}, []complex128{c.x}, func(r, x check.Complex, places []int) {
			eachRoute(c.sign, x, func(alpha []float64, x check.Complex) {
				f := fixture.PlaceComplex[T](r, l)
				f.RequireChange(t, alpha, x)
				require.InEpsilon(t, c.want, real(f.R()[places[0]][places[0]]), 4*fixture.ComplexEps[T]())
			})
		})
	}
}

func TestRefusals(t *testing.T) { fixture.Each(t, refusals[complex64], refusals[complex128]) }

func refusals[T cchol.Complex](t *testing.T, l fixture.Layout) {
	refuse := func(r, x check.Complex, _ []int) {
		f := fixture.PlaceComplex[T](r, l)
		f.RequireRefusal(t, downdate, x, chol.ErrNotPositiveDefinite)
		f.RequireRefusal(t, []float64{-1.5, 0.25}, slices.Repeat(x, 2), chol.ErrNotPositiveDefinite)
		f.RequireRefusal(t, []float64{-1, -0.5, 0.25}, slices.Repeat(x, 3), chol.ErrNotPositiveDefinite)
	}
	eachEmbedding(check.Identity(2).AsComplex(), []complex128{0, 1i}, refuse)
	eachEmbedding(check.Identity(3).AsComplex(), []complex128{0.6, 0.6i, -0.6}, refuse)
	eachEmbedding(check.Complex{{0}}, []complex128{0}, refuse)
	eachEmbedding(check.Complex{{1, 1i}, {0, 0}}, []complex128{0.5, 0.25}, refuse)
	// In floating point, 49·(1/49) and 41·(1/41) are less than 1.
	eachEmbedding(check.Complex{{49}}, []complex128{49i}, refuse)
	eachEmbedding(check.Complex{{41}}, []complex128{-41}, refuse)
	for _, n := range sizes {
		r, x := randomProblem(n, 1.02)
		for _, r := range []check.Complex{r, withPhases(r)} {
			refuse(r, x, nil)
			refuse(r, r[n/2:][:1].Conjugate(), nil)
			refuse(r, x.Scaled(fixture.PickComplex[T](1e30, 1e300)), nil)
		}
		f := fixture.PlaceComplex[T](r, l)
		f.RequireRefusal(t, []float64{-1e300}, x.Scaled(fixture.PickComplex[T](1, 1e300)), chol.ErrNotPositiveDefinite)
		// Only the last row refuses the last vector, after the others have been applied.
		late := append(randomVectors(r, 20, 0.5), r[n-1:].Conjugate().Scaled(1.5)[0])
		f.RequireRefusal(t, fixture.Signs(21, -1, 0.01), late, chol.ErrNotPositiveDefinite)
	}
}

func TestOverflow(t *testing.T) { fixture.Each(t, overflow[complex64], overflow[complex128]) }

func overflow[T cchol.Complex](t *testing.T, l fixture.Layout) {
	huge := 0.9 * fixture.PickComplex[T](math.MaxFloat32, math.MaxFloat64)
	// Only an element off the diagonal overflows: by the change, or when its row is turned.
	for _, c := range []struct {
		alpha              []float64
		pivot, beside, far complex128
	}{{update, 1, complex(0, huge), complex(0, -huge)}, {update, 2 + 2i, complex(huge, huge), 0}, {downdate, 2 + 2i, complex(huge, huge), 0}} {
		eachEmbedding(check.Complex{{c.pivot, c.beside}, {0, complex(huge, 0)}}, []complex128{c.far / complex(0, -huge), c.far}, func(r, x check.Complex, _ []int) {
			_, err := fixture.PlaceComplex[T](r, l).Change(t, c.alpha, x)
			require.ErrorIs(t, err, chol.ErrNotFinite)
		})
	}
	// Nothing overflows here but the sum of the elements.
	for _, n := range sizes {
		r, x := randomProblem(n, 0.5)
		eachChange(x.Scaled(huge/8), func(alpha []float64, x check.Complex) {
			fixture.PlaceComplex[T](r.Scaled(huge/8), l).RequireChange(t, alpha, x)
		})
	}
}

// A weight is a float64, whose root need not fit in the parts of a complex64.
func TestWeightsBeyondTheElements(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		r, x := randomProblem(7, 0.8)
		for _, root := range []float64{1e50, 1e-50} {
			half := math.Sqrt(root)
			for _, sign := range []float64{1, -1} {
				fixture.PlaceComplex[complex64](r.Scaled(half), l).RequireChange(t, []float64{sign * root * root}, x.Scaled(1/half))
			}
			f := fixture.PlaceComplex[complex64](r.Scaled(1/half), l)
			require.NoError(t, f.Scale(root*root))
			f.RequireResult(t, check.ComplexChange(r.Scaled(half), nil, nil))
		}
	})
}

func TestUpdateOfSmallFactor(t *testing.T) {
	fixture.Each(t, updateOfSmallFactor[complex64], updateOfSmallFactor[complex128])
}

func updateOfSmallFactor[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		x := check.ComplexNormal(check.Rand(1), 20, n)
		for _, size := range []float64{0, fixture.PickComplex[T](1e-23, 1e-162), 1e-16, 1e-2, fixture.PickComplex[T](1e-42, 1e-320)} {
			f := fixture.PlaceComplex[T](withPhases(r).Scaled(size), l)
			f.RequireChange(t, update, x[:1])
			f.RequireChange(t, fixture.Signs(19, 1), x[1:])
		}
	}
}

func TestRankK(t *testing.T) { fixture.Each(t, rankK[complex64], rankK[complex128]) }

func rankK[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for _, n := range sizes {
		r, _ := randomProblem(n, 0)
		for _, alpha := range [][]float64{{-1, 0}, {-0.5, 2}, fixture.Signs(17, -1), fixture.Signs(35, -0.7, 0, 3)} {
			fixture.PlaceComplex[T](r, l).RequireChange(t, alpha, randomVectors(r, len(alpha), 0.95))
		}
		// This downdate exists only after the update.
		fixture.PlaceComplex[T](withPhases(r), l).RequireChange(t, []float64{-1, 0.9}, slices.Repeat(randomVectors(r, 1, 2), 2))
		// Only the sum is positive definite, and the factor starts as zero.
		rows := r.Conjugate()
		fixture.PlaceComplex[T](r.Scaled(0), l).RequireChange(t, append([]float64{-0.5}, fixture.Signs(n, 1)...), append(rows[:1:1], rows...))

		f := fixture.PlaceComplex[T](withPhases(r), l)
		unchanged := f.Snapshot()
		_, err := f.Change(t, []float64{0, 0}, randomVectors(r, 2, 1))
		require.NoError(t, err)
		require.True(t, unchanged())
	}
}

func TestRankKLeavesOnePass(t *testing.T) {
	fixture.Each(t, leavesOnePass[complex64], leavesOnePass[complex128])
}

// The second downdate is mild in the first block of rows, and nearly singular in the next.
func leavesOnePass[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 37
	r, _ := randomProblem(n, 0)
	for _, margin := range []float64{0.3, 1e-4, -1e-4} {
		p := make([]complex128, n)
		p[3], p[34] = 0.6i, cmplx.Rect(math.Sqrt(0.64-margin), 1)
		f, x, alpha := fixture.PlaceComplex[T](r, l), slices.Repeat(check.Complex{r.Adjoint().Times(p)}, 2), []float64{-0.1, -0.9}
		if margin > 0 {
			f.RequireChange(t, alpha, x)
		} else {
			f.RequireRefusal(t, alpha, x, chol.ErrNotPositiveDefinite)
		}
	}
}

func TestSameBitsHoweverCut(t *testing.T) { fixture.Each(t, sameBits[complex64], sameBits[complex128]) }

// The second time, the third vector is too large for the kernels from the middle row on.
func sameBits[T cchol.Complex](t *testing.T, l fixture.Layout) {
	n := 2 * sizes[len(sizes)-1]
	r, _ := randomProblem(n, 0)
	alpha, x := slices.Concat(fixture.Signs(5, 1), fixture.Signs(14, -1)), randomVectors(r, 19, 0.9)
	for _, size := range []complex128{1, 1e6} {
		x[2][n/2] = size
		result := func(l fixture.Layout) check.Complex {
			f := fixture.PlaceComplex[T](r, l)
			_, err := f.Change(t, alpha, x)
			require.NoError(t, err)
			require.NoError(t, f.RankOne(-0.1, fixture.ConvertComplex[T](x[0])))
			return f.R()
		}
		want := result(fixture.Layout{Lower: l.Lower})
		restore := paths.AsIfLarge()
		got := result(fixture.Layout{Lower: l.Lower, Pad: 256 - n, Offset: 3})
		restore()
		require.True(t, slices.EqualFunc(want, got, slices.Equal))
	}
}

func TestWeightsInsideFactor(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		// R = [1, 1 + i; 0, 1], or its L. The weights are the real parts of its two pivots and all between.
		data := []complex128{1, 1 + 1i, 1 - 1i, 1}
		f := cchol.Factor[complex128]{N: 2, Stride: 2, Data: data, Lower: l.Lower}
		alpha := unsafe.Slice((*float64)(unsafe.Pointer(&data[0])), 7)
		x := slices.Repeat([]complex128{1, 0}, 7)
		require.NoError(t, f.RankK(alpha, x, 2))
		require.InEpsilon(t, math.Sqrt(1+(1+0+1+1+1-1+1)), real(f.R(0, 0)), 1e-15)
	})
}

func TestOneWeightIsRankOne(t *testing.T) {
	fixture.Each(t, oneWeight[complex64], oneWeight[complex128])
}

// Each downdate is singular, exactly or to within rounding, so only the same arithmetic gives the same verdict.
func oneWeight[T cchol.Complex](t *testing.T, l fixture.Layout) {
	for n := 1; n <= 20; n++ {
		r, x := randomProblem(n, 1)
		if n == 4 {
			r, x = check.Identity(n).AsComplex().Scaled(2), check.Complex{{1, 1i, -1, 1}}
		}
		alone, among := fixture.PlaceComplex[T](r, l), fixture.PlaceComplex[T](r, l)
		_, want := alone.Change(t, downdate, x)
		_, got := among.Change(t, []float64{0, -1, 0}, slices.Repeat(x, 3))
		require.Equal(t, want, got)
		require.Equal(t, alone.R(), among.R())
		require.True(t, n != 4 || got != nil)
	}
}

func TestBandedFactor(t *testing.T) {
	fixture.Each(t, bandedFactor[complex64], bandedFactor[complex128])
}

// R⁻ᴴx decays through the subnormal numbers here, and the band must stay a band.
func bandedFactor[T cchol.Complex](t *testing.T, l fixture.Layout) {
	const n = 40
	r, x := check.Identity(n).AsComplex(), check.Zeros(1, n).AsComplex()
	for i := range n - 1 {
		r[i][i+1] = cmplx.Rect(fixture.PickComplex[T](0.01, 1e-10), float64(i))
	}
	x[0][0] = 0.3 + 0.4i
	eachChange(x, func(alpha []float64, x check.Complex) {
		f := fixture.PlaceComplex[T](r, l)
		f.RequireChange(t, alpha, x)
		require.Zero(t, f.R()[n/2][n-1])
	})
}
