package move

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestWeighMatchesItsTwins(t *testing.T) {
	twins.OnEachPath(t, weighMatches[float32], weighMatches[float64])
}

func weighMatches[T num.Float](t *testing.T) {
	for _, n := range []int{0, 3, 4, 9, 22, 33, 39} {
		for _, lower := range []bool{false, true} {
			twins.Require(t, fmt.Sprint("n = ", n, ", lower ", lower), func(fill func(int) []T) []T {
				var r tile.Matrix[T]
				r.View(fill(n*n), n, lower)
				// The scale lifts one element's share above the comparison's absolute tolerance.
				return []T{T(1e3 * Weigh(&r, fill(n)))}
			})
		}
	}
}

func TestWeighCountsEachElementOnce(t *testing.T) {
	// Of a triangle of ones, column j has j+1.
	const n = 301
	for _, lower := range []bool{false, true} {
		var r tile.Matrix[float64]
		r.View(make([]float64, n*n), n, lower)
		for at := range r.Data {
			r.Data[at] = 1
		}
		x, want := tile.MakeAligned[float64](n), 0.0
		for j := range x {
			x[j] = float64(1 + j%7)
			want += x[j] * x[j] * float64(j+1)
		}
		require.Equal(t, want, Weigh(&r, x))
	}
}
