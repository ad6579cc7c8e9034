package move

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestSmallMovesMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, smallMovesMatch[float32], smallMovesMatch[float64])
}

func smallMovesMatch[T num.Float](t *testing.T) {
	for _, lower := range []bool{false, true} {
		for n, step := range map[int]int{1: 1, 2: 1, 6: 1, 21: 2, 46: 9} {
			for from := 0; from < n; from += step {
				for to := 0; to < n; to += step {
					purposes := map[Purpose]bool{Moving: true, Deleting: to == n-1, Inserting: from == n-1}
					for purpose, applies := range purposes {
						if applies {
							name := fmt.Sprint(from, " to ", to, " of ", n, ", purpose ", purpose, ", lower ", lower)
							twins.Require(t, name, smallMoveCase[T](t, lower, n, from, to, purpose))
						}
					}
				}
			}
		}
	}
}

func smallMoveCase[T num.Float](t *testing.T, lower bool, n, from, to int, purpose Purpose) twins.Case[T] {
	return func(fill func(int) []T) []T {
		var m tile.Matrix[T]
		m.View(fill((n+1)*(n+1)), n+1, lower)
		for k := range n {
			*m.At(k, k)++
		}
		// One diagonal element may be negative, take t past 2, or stop the kernel short.
		k := (from + 2*to) % n
		*m.At(k, k) = []T{1, -1, 0.06, 0.02}[(from/2+to+n)%4]
		require.NoError(t, Move(m.Data, n+1, lower, n, from, to, purpose))
		for k := 0; purpose == Deleting && k < n; k++ {
			*m.At(k, n-1) = 0
		}
		return m.Data
	}
}

func TestSmallMovesSeeWhatTheirTwinsSee(t *testing.T) {
	twins.OnEachPath(t, smallMovesSee[float32], smallMovesSee[float64])
}

func smallMovesSee[T num.Float](t *testing.T) {
	const n = 29
	for _, lower := range []bool{false, true} {
		for _, places := range [][2]int{{9, 18}, {18, 9}, {11, 13}, {n - 1, n - 1}} {
			for at := range n * n {
				var m tile.Matrix[T]
				m.View(make([]T, n*n), n, lower)
				for k := range n {
					*m.At(k, k) = 1
				}
				m.Data[at] = T(math.Inf(1))
				var want error
				if !m.IsFinite(n) {
					want = fault.ErrNotFinite
				}
				require.Equal(t, want, Move(m.Data, n, lower, n, places[0], places[1], Moving), "element %d, move %v", at, places)
			}
		}
	}
}
