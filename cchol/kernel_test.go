package cchol

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[F num.Float](t *testing.T) {
	kernels := map[string]*native.Kernel{"solve": &solveKernel, "rotations": &rotationsKernel, "downward": &downwardKernel, "upward": &upwardKernel}
	// The last order reaches the widest loop, from both alignments.
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 16, 18, 20, 23, 24, 29, 32, 51} {
		tiles := []tile.Tile{tile.Triangle(n)}
		if n > 12 {
			tiles = append(tiles, tile.Of(4, 12, 4, n), tile.Of(0, 8, 12, n), tile.Of(0, n, 8, n))
		}
		for _, lower := range []bool{false, true} {
			twins.Require(t, fmt.Sprint("scan, lower ", lower, ", order ", n), scanCase[F](n, lower))
		}
		for name, kernel := range kernels {
			for _, lower := range []bool{false, true} {
				for _, part := range tiles {
					twins.Require(t, fmt.Sprint(name, ", lower ", lower, ", ", part), kernelCase[F](kernel, n, lower, part))
				}
			}
		}
	}
}

func scanCase[F num.Float](n int, lower bool) twins.Case[F] {
	return func(fill func(int) []F) []F {
		m := matrix[F]{n: n}
		m.View(recast[number[F]](fill(2*n*(n+1))), n+1, lower)
		return []F{F(m.scanKernel(0, n)), F(m.scanKernel(n/2, n/2+1))}
	}
}

func kernelCase[F num.Float](kernel *native.Kernel, n int, lower bool, t tile.Tile) twins.Case[F] {
	return func(fill func(int) []F) []F {
		var s sweepArgs[F]
		s.grow(n)
		s.View(recast[number[F]](fill(2*n*(n+1))), n+1, lower)
		s.n = n
		s.w, s.v = recast[number[F]](fill(2*n)), recast[number[F]](fill(2*n))
		parts := [][]F{s.pRe, s.pIm, s.t[1:], s.gRe, s.gIm, s.down, s.up}
		for _, part := range parts {
			copy(part, fill(n))
		}
		for k := range n {
			s.At(k, k).re += 2
		}
		s.t[0], s.scalars[signSlot], s.scalars[flushSlot] = 0.5, F(1-n%2*2), num.Negligible[F]()
		sum := s.tileKernel(kernel, t)

		// On the way down, a column's v and w are spent once it has met the diagonal.
		spent := max(t.Left, t.Bottom)
		if kernel == &upwardKernel {
			spent = 0
		}
		results := slices.Concat(recast[F](s.Data), recast[F](s.w[spent:]), recast[F](s.v[spent:]))
		for _, part := range parts {
			results = append(results, part[:t.Bottom]...)
		}
		if kernel == &downwardKernel || kernel == &upwardKernel {
			results = append(results, watched(&s, kernel, t, sum)...)
		}
		return results
	}
}

// watched tells whether the sum is finite, and whether a NaN shows in it from each
// place in the tile's first rows.
func watched[F num.Float](s *sweepArgs[F], kernel *native.Kernel, t tile.Tile, sum float64) []F {
	flag := map[bool]F{true: 1}
	flags, data, w := []F{flag[num.IsFinite(sum)]}, slices.Clone(s.Data), slices.Clone(s.w)
	t.Bottom = min(t.Bottom, t.Top+tile.Quad)
	for i := t.Top; i < t.Bottom; i++ {
		for j := max(i, t.Left); j < t.Right; j++ {
			s.At(i, j).im = F(math.NaN())
			flags = append(flags, flag[num.IsFinite(s.tileKernel(kernel, t))])
			copy(s.Data, data)
			copy(s.w, w)
		}
	}
	return flags
}

// Go cannot preempt a kernel, so a call gets a budget of elements or one quad of rows.
func TestCallsAreShort(t *testing.T) {
	for _, lower := range []bool{false, true} {
		for _, n := range []int{100, 1000, 4096, 100_000} {
			var s sweepArgs[float64]
			s.View(nil, n, lower)
			for _, size := range [][2]int{{n, n}, {32, n}, {n, 32}} {
				rows, width := s.callSize(tile.Of(0, size[0], 0, size[1]))
				require.True(t, rows > 0 && rows%tile.Quad == 0 && width%tile.Quad == 0, "%v", size)
				require.True(t, rows == tile.Quad || rows*width <= tile.CallBudget/4, "%v", size)
			}
		}
	}
}
