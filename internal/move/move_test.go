package move_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestManyTinyRotationsAddUp(t *testing.T) {
	fixture.Each(t, tinyRotations[float32], tinyRotations[float64])
}

// Each rotation alone changes the variable's own element by an eighth of its last place.
func tinyRotations[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 101
	eps := check.Eps[T]()
	r := check.Identity(n)
	for j := 1; j < n; j++ {
		r[0][j] = math.Sqrt(eps / 8)
	}
	f := fixture.Place[T](r, l)
	require.NoError(t, f.Move(0, n-1))
	require.InDelta(t, 1-(n-1)*eps/16, float64(*f.At(n-1, n-1)), eps)
	require.NoError(t, f.Move(n-1, 0))
	require.InDelta(t, 1, float64(*f.At(0, 0)), eps)
}

func TestStripsChangeNoBit(t *testing.T) { fixture.Each(t, strips[float32], strips[float64]) }

// A lower factor is cut into narrower strips at strides that crowd the cache.
func strips[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 75
	r := check.RandomFactor(check.Rand(1), n)
	r[40][40] = 0.01 // This makes a steep rotation within a strip.
	var want check.Dense
	for _, stride := range []int{n, 256, 512, 1024} {
		f := fixture.Place[T](r, fixture.Layout{Lower: l.Lower, Pad: stride - n})
		for _, m := range [][2]int{{0, n - 1}, {n - 1, 0}, {2, 60}, {66, 5}} {
			columns := f.R().Transposed()
			moved := columns[m[0]]
			require.NoError(t, f.Move(m[0], m[1]))
			if want == nil {
				f.RequireResult(t, check.Change{R: slices.Insert(slices.Delete(columns, m[0], m[0]+1), m[1], moved).Transposed()})
			}
		}
		if want == nil {
			want = f.R()
		}
		require.Equal(t, want, f.R(), "stride %d", stride)
	}
}

func TestPassesSeeEveryNaN(t *testing.T) { fixture.Each(t, passesSee[float32], passesSee[float64]) }

// The passes do not watch what they write, but rely on its reaching x. In an identity every
// angle is 0. This order is too large for the small kernels to rotate.
func passesSee[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 43
	f := fixture.Place[T](check.Identity(n), l)
	identity := slices.Clone(f.Data)
	for _, m := range [][2]int{{1, n - 6}, {n - 6, 1}} {
		for i := range n {
			for j := i; j < n; j++ {
				copy(f.Data, identity)
				*f.At(i, j) = T(math.Inf(1))
				if f.Move(m[0], m[1]) == nil {
					t.Fatalf("move %v missed element (%d, %d)", m, i, j)
				}
			}
		}
	}
}
