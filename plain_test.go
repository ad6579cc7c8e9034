package chol_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// numbered returns a triangle whose elements all differ, and whose diagonal has both signs.
func numbered(n int) check.Dense {
	return check.Zeros(n, n).Map(func(i, j int, _ float64) float64 {
		if i > j {
			return 0
		}
		return float64((1 + 100*i + j) * (1 - i%2*2))
	})
}

func TestRReadsEitherLayout(t *testing.T) {
	for _, lower := range []bool{false, true} {
		want := numbered(5)
		f := &fixture.Place[float32](want, fixture.Layout{Lower: lower, Pad: 3}).Factor
		require.Equal(t, want, want.Map(func(i, j int, _ float64) float64 { return float64(f.R(i, j)) }))

		// Some of these lie within Data, or below the diagonal.
		for _, at := range [][2]int{{0, 5}, {5, 0}, {-1, 2}, {2, -1}, {math.MaxInt, 0}} {
			requireIndexPanic(t, func() { f.R(at[0], at[1]) })
		}
		f.Stride = 4
		require.PanicsWithError(t, "chol: bad shape: Stride = 4 is less than N = 5", func() { f.R(0, 0) })
	}
	requireIndexPanic(t, func() { new(chol.Factor[float64]).R(0, 0) })
}

func requireIndexPanic(t *testing.T, call func()) {
	t.Helper()
	defer func() {
		err, _ := recover().(runtime.Error)
		require.ErrorContains(t, err, "index out of range")
	}()
	call()
}

func TestSetDiagonal(t *testing.T) { fixture.Each(t, setDiagonal[float32], setDiagonal[float64]) }

func setDiagonal[T chol.Float](t *testing.T, l fixture.Layout) {
	f := fixture.Place[T](numbered(3), l)
	unchanged := f.Snapshot()
	require.ErrorIs(t, f.SetDiagonal([]T{1, 1, -1}), chol.ErrNotPositiveDefinite)
	require.ErrorIs(t, f.SetDiagonal([]T{-1, 1, T(math.Inf(-1))}), chol.ErrNotFinite)
	require.ErrorIs(t, f.SetDiagonal([]T{1, 1}), chol.ErrShape)
	require.True(t, unchanged())

	*f.At(0, 1) = T(math.NaN())
	require.NoError(t, f.SetDiagonal([]T{9, T(math.Copysign(0, -1)), 0.25}))
	require.Equal(t, check.Dense{{3, 0, 0}, {0, 0, 0}, {0, 0, 0.5}}, f.R())
	require.False(t, math.Signbit(f.R()[1][1]))

	// d is the one row of the storage that is three long.
	d := f.Data[:3]
	if l.Lower {
		d = f.Data[2*f.Stride:][:3]
	}
	copy(d, []T{4, 16, 25})
	require.NoError(t, f.SetDiagonal(d))
	require.Equal(t, check.Dense{{2, 0, 0}, {0, 4, 0}, {0, 0, 5}}, f.R())
	f.RequireFenced(t, 3)
	require.NoError(t, new(chol.Factor[T]).SetDiagonal(nil))
}

func TestCopyFrom(t *testing.T) { fixture.Each(t, copyFrom[float32], copyFrom[float64]) }

func copyFrom[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range []int{0, 1, 3, 8, 21} {
		for _, lower := range []bool{false, true} {
			src := fixture.Place[T](numbered(n), fixture.Layout{Lower: lower})
			f := fixture.Place[T](check.Zeros(n, n), l)
			require.NoError(t, f.CopyFrom(&src.Factor))
			require.Equal(t, numbered(n), f.R())
			f.RequireFenced(t, n)

			// The same memory, from the same place or a nearby one.
			for offset := range 3 {
				memory := make([]T, (n+3)*(n+3))
				src := fixture.PlaceIn(memory, numbered(n), fixture.Layout{Lower: lower, Pad: l.Pad, Offset: 1})
				f.Data = memory[offset:]
				require.NoError(t, f.CopyFrom(&src.Factor))
				require.Equal(t, numbered(n), f.R(), "n = %d, offset %d, src.Lower %v", n, offset, lower)
			}
		}
	}
}

func TestCopyFromRefuses(t *testing.T) {
	f := fixture.Place[float64](numbered(2), fixture.Layout{})
	unchanged := f.Snapshot()
	for message, src := range map[string]*chol.Factor[float64]{
		"src is nil":                            nil,
		"src.N = 3, but N = 2":                  chol.New[float64](3),
		"Stride = 0 is less than N = 2, in src": {N: 2},
	} {
		err := f.CopyFrom(src)
		require.ErrorIs(t, err, chol.ErrShape)
		require.ErrorContains(t, err, message)
	}
	src := &chol.Factor[float64]{N: 2, Stride: 2, Data: []float64{math.MaxFloat64, math.MaxFloat64, 0, math.NaN()}}
	require.ErrorIs(t, f.CopyFrom(src), chol.ErrNotFinite)
	require.True(t, unchanged())

	// Elements whose sum overflows are still finite.
	src.Data[3] = 1
	require.NoError(t, f.CopyFrom(src))
}

func TestString(t *testing.T) {
	lower := fixture.Place[float32](check.Dense{{0.1, -2e-9}, {0, 1234567}}, fixture.Layout{Lower: true, Pad: 1})
	require.Equal(t, "L (2×2)\n     0.1\n  -2e-09  1.23457e+06", lower.String())
	require.Equal(t, "R (0×0)", new(chol.Factor[float64]).String())
	require.Equal(t, "chol: bad shape: N = -1 is negative", chol.New[float64](-1).String())

	require.NotContains(t, fixture.Place[float64](numbered(10), fixture.Layout{}).String(), "...")
	require.Equal(t, `R (11×11)
  1     2     3     4  ...     8     9    10    11
     -102  -103  -104  ...  -108  -109  -110  -111
            203   204  ...   208   209   210   211
                 -304  ...  -308  -309  -310  -311
                       ...   ...   ...   ...   ...
                            -708  -709  -710  -711
                                   809   810   811
                                        -910  -911
                                              1011`, fixture.Place[float64](numbered(11), fixture.Layout{}).String())
}
