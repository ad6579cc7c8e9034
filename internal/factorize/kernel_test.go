package factorize

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestStripMatchesItsTwins(t *testing.T) {
	twins.OnEachPath(t, stripMatches[float32], stripMatches[float64])
}

func stripMatches[T num.Float](t *testing.T) {
	// The orders end the last strip in various vectors, and with a block of each size.
	width := stripWidth[T]()
	orders := []int{1, 2, 3, 2*width + 6}
	for n := width; n < 2*width; n += max(1, width/6|1) {
		orders = append(orders, n)
	}
	for _, lower := range []bool{false, true} {
		for i, n := range orders {
			// The panel ends early in the matrix, or beyond the first strip.
			rows := []int{8, width + 4}[i%2]
			twins.Require(t, fmt.Sprint("order ", n, ", lower ", lower), panelCase[T](t, n, rows, n, lower))
		}
		for bad := 4; bad < 8; bad++ {
			twins.Require(t, fmt.Sprint("bad pivot ", bad, ", lower ", lower), panelCase[T](t, 8, 8, bad, lower))
		}
	}
}

// panelCase runs one panel of the given rows over a matrix whose pivots are positive but for
// bad. On an assembly path the twin gets no turn, so it cannot cover for a kernel that stops.
func panelCase[T num.Float](t *testing.T, n, rows, bad int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		e := elimination[T]{n: n, bottom: min(n, rows), width: stripWidth[T](), one: 1}
		e.View(fill(n*(n+1)), n+1, lower)
		e.stripSize = (rows + tile.Quad) * e.width
		e.panel = fill((n + 2*e.width) * (rows + tile.Quad))
		for k := range n {
			if k != bad {
				*e.At(k, k) += 2
			} else {
				*e.At(k, k) = 0
			}
		}
		skipped := n % 3 * tile.Quad % e.width // The columns by which the first strip starts early.
		for left := -skipped; left < n; left += e.width {
			right := min(n, left+e.width)
			e.multipliers, e.across, e.finished, e.reached = skipped, skipped, 0, 0
			if native.Enabled() {
				e.stripAssembly(right, left, right)
			} else {
				e.stripGeneric(right, left, right)
			}
			if bad < right {
				require.Equal(t, bad&^(tile.Quad-1), e.reached)
				break
			}
			require.Equal(t, tile.RoundUp(right, tile.Quad), e.reached)
			e.own += e.stripSize
		}
		return e.Data
	}
}

func TestPivotedRowMatchesItsTwins(t *testing.T) {
	twins.OnEachPath(t, pivotedRowMatches[float32], pivotedRowMatches[float64])
}

func pivotedRowMatches[T num.Float](t *testing.T) {
	for n := 2; n < 140; n += 1 + n/12 {
		k := n % 19 % (n - 1)
		twins.Require(t, fmt.Sprint("order ", n), func(fill func(int) []T) []T {
			stride := tile.PaddedStride[T](n)
			a := pivotedRowArgs[T]{fill((k + 2) * stride), stride, fill(stride), fill(stride), fill(stride), 3}
			a.rowKernel(max(0, k-n%4), k, n)
			row := a.data[k*stride:]
			return slices.Concat(a.data[:k*stride], row[k+1:n], row[stride:], a.unexplained[k+1:n], a.variance, a.share[k+1:n])
		})
	}
}
