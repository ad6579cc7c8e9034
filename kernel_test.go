package chol

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/paths"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T Float](t *testing.T) {
	for width := 1; width <= 135; width++ {
		for id, kernel := range []*native.Kernel{&rotateKernel, &rowBKernel, &rowCKernel} {
			twins.Require(t, fmt.Sprint("row kernel ", id, ", width ", width), rowCase[T](kernel, width))
		}
	}
	for n := 1; n <= tinyOrder; n++ {
		for variant := range 4 {
			twins.Require(t, fmt.Sprint("tiny, order ", n, ", variant ", variant), tinyCase[T](n, variant%2 == 0, variant < 2))
		}
	}
	for width := 1; width <= 45; width++ {
		twins.Require(t, fmt.Sprint("dot, width ", width), tileCase[T](&dotKernel, tile.Of(4, 12, 12, 12+width), false))
		for id, kernel := range []*native.Kernel{&solveKernel, &rotationsKernel, &updateKernel, &downdateKernel, &upwardKernel} {
			for _, shape := range []tile.Tile{tile.Triangle(width), tile.Of(4, 12, 4, 12+width), tile.Of(0, 8, 12, 12+width), tile.Of(0, 16, 8, 16+width)} {
				for _, lower := range []bool{false, true} {
					twins.Require(t, fmt.Sprint("tile kernel ", id, shape, ", lower ", lower), tileCase[T](kernel, shape, lower))
				}
			}
		}
	}
}

func rowCase[T Float](kernel *native.Kernel, width int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		src, dst, x := fill(width), fill(width+1), fill(width+1)
		sum := rowKernel(kernel, src, dst, x, 0.8, 0.6)
		return slices.Concat(src, dst, x, []T{T(sum)})
	}
}

func tileCase[T Float](kernel *native.Kernel, t tile.Tile, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		n := t.Right
		f := Factor[T]{N: n, Stride: n + 1, Data: fill(n * (n + 1)), Lower: lower}
		ps := sweepArgs[T]{Matrix: f.matrix(), scalars: [slotCount]T{signSlot: -1, flushSlot: num.Negligible[T](), oneSlot: 1}}
		for _, vector := range []*[]T{&ps.w, &ps.v, &ps.p, &ps.t, &ps.q, &ps.g} {
			*vector = fill(n + tile.Padding)
		}
		for k := range n {
			*ps.At(k, k) += 0.75
		}
		sum := ps.tileKernel(kernel, t)
		switch kernel {
		case &solveKernel:
			return slices.Concat(f.Data, ps.w, ps.v[t.Bottom:], ps.p[:n], ps.t[:n+1], []T{T(sum)})
		case &rotationsKernel:
			return slices.Concat(ps.q[:t.Bottom], ps.g[:t.Bottom])
		case &dotKernel:
			return slices.Concat(f.Data, ps.w)
		case &upwardKernel:
			return slices.Concat(f.Data, ps.w, []T{T(sum)})
		}
		return slices.Concat(f.Data, ps.w[t.Bottom:], []T{T(sum)})
	}
}

func tinyCase[T Float](n int, update, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		s := tinyArgs[T]{x: fill(n), scalars: [tinySlotCount]T{signSlot: -1, oneSlot: 1, weightSlot: 0.9, mostTSlot: 9}}
		s.View(fill(n*(n+1)), n+1, lower)
		for k := range n {
			*s.At(k, k) += 0.75
		}
		if update {
			s.scalars[signSlot] = 1
		}
		sum := s.run(!update)
		return slices.Concat(s.Data, s.x, s.scalars[:], []T{T(sum)})
	}
}

// Left alone, p would decay through the subnormal numbers, which are slow.
func TestBandedSolveSkipsSubnormals(t *testing.T) {
	defer paths.Use(Kernel())()
	for _, path := range paths.Available() {
		paths.Use(path)
		const n = 90
		f, x := New[float32](n), make([]float32, n)
		for k := range n {
			f.Data[k*f.Stride+k], f.Data[k*f.Stride+k+1] = 1, 0.25
		}
		x[0] = 0.5
		ws := f.newWorkspace()
		ws.beginDowndate(1, x, ws.spare)
		require.True(t, ws.pivots(tile.Triangle(n)))
		require.NotZero(t, ws.p[20])
		for _, p := range ws.p[:n] {
			require.True(t, p == 0 || num.Abs(p) > 0x1p-126, path)
		}
	}
}
