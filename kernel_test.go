package chol

import (
	"fmt"
	"math"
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
		for id, kernel := range []*native.Kernel{&rotateKernel, &rowBKernel} {
			twins.Require(t, fmt.Sprint("row kernel ", id, ", width ", width), rowCase[T](kernel, width))
		}
	}
	for n := 1; n <= tinyOrder; n++ {
		for variant := range 4 {
			twins.Require(t, fmt.Sprint("tiny, order ", n, ", variant ", variant), tinyCase[T](n, variant%2 == 0, variant < 2))
		}
	}
	// The widest loops take four vectors of 64 bytes, after up to three quads that align them.
	for _, width := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16, 17, 22, 31, 32, 37, 45, 103} {
		beside, across := tile.Of(0, 8, 12, 12+width), tile.Of(4, 12, 4, 12+width)
		shapes := []tile.Tile{beside, across, tile.Of(0, 16, 8, 16+width), tile.Triangle(min(width, 45))}
		for name, c := range map[string]struct {
			kernel  *native.Kernel
			shapes  []tile.Tile
			layouts []bool
		}{
			"solve":        {&solveKernel, shapes, bothLayouts},
			"change solve": {&changeSolveKernel, shapes, bothLayouts},
			"lead":         {&leadKernel, []tile.Tile{across, shapes[3]}, bothLayouts},
			"unit solve":   {&unitSolveKernel, shapes, upperOnly},
			"dot":          {&dotKernel, shapes, upperOnly},
			"angles":       {&anglesKernel, shapes[3:], bothLayouts},
			"shear down":   {&shearDownKernel, shapes, bothLayouts},
			"shear up":     {&shearUpKernel, shapes, bothLayouts},
			"Givens down":  {&givensDownKernel, shapes, bothLayouts},
			"Givens up":    {&givensUpKernel, shapes, bothLayouts},
			"mixed":        {&mixedKernel, shapes[:1], bothLayouts},
			"LDL":          {&ldlKernel, shapes, upperOnly},
		} {
			for _, shape := range c.shapes {
				for _, lower := range c.layouts {
					twins.Require(t, fmt.Sprint(name, shape, ", lower ", lower), tileCase[T](c.kernel, shape, lower))
				}
			}
		}
	}
}

var upperOnly, bothLayouts = []bool{false}, []bool{false, true}

func rowCase[T Float](kernel *native.Kernel, width int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		src, dst, x := fill(width), fill(width+1), fill(width+1)
		sum := rowKernel(kernel, src, dst, x, 0.8, 0.6)
		return slices.Concat(src, dst, x, []T{T(sum)})
	}
}

// filledArgs returns the state of a kernel whose tile ends at column n, with only the given rows.
func filledArgs[T Float](fill func(int) []T, rows, n int, lower bool) *sweepArgs[T] {
	ps := &sweepArgs[T]{scalars: [slotCount]T{signSlot: -1, flushSlot: num.Negligible[T](), oneSlot: 1, steepSlot: steepRatio, curveSlot: 1}}
	if lower {
		ps.View(fill(n*(rows+1)), rows+1, true)
		ps.scalars[curveSlot] = -1
	} else {
		ps.View(fill(rows*(n+1)), n+1, false)
	}
	for _, vector := range []*[]T{&ps.w, &ps.v, &ps.p, &ps.t, &ps.sine, &ps.half, &ps.cosine} {
		*vector = fill(n + tile.Padding)
	}
	for k := range rows {
		*ps.At(k, k) += 0.75
		ps.cosine[k] += 0.75
	}
	return ps
}

func tileCase[T Float](kernel *native.Kernel, t tile.Tile, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		n := t.Right
		ps := filledArgs(fill, t.Bottom, n, lower)
		if kernel == &leadKernel {
			// The larger w, the likelier the rows are steep, and the kernel stops after its solve.
			ps.t[t.Top], ps.scalars[signSlot] = 1, ps.scalars[curveSlot]
			ps.direction = n % 2
			tile.Scale(ps.w, ps.w, T(n%3+1))
		}
		result := []T{T(ps.tileKernel(kernel, t))}
		switch kernel {
		case &solveKernel, &unitSolveKernel, &changeSolveKernel:
			return slices.Concat(ps.Data, ps.w, ps.v[t.Bottom:], ps.p[:n], ps.t[:n+1])
		case &anglesKernel:
			return slices.Concat(ps.sine[:t.Bottom], ps.half[:t.Bottom])
		case &dotKernel:
			return slices.Concat(ps.Data, ps.w)
		case &shearUpKernel, &givensUpKernel:
			return slices.Concat(ps.Data, ps.w, result)
		}
		return slices.Concat(ps.Data, ps.w[t.Bottom:], result)
	}
}

// The twins' data is all finite and positive, so the flaws need a test of their own.
func TestSweepsAndTheirTwinsReportEachFlaw(t *testing.T) {
	defer paths.Use(Kernel())()
	for _, path := range paths.Available() {
		paths.Use(path)
		t.Run(path+"/float32", sweepsReportFlaws[float32])
		t.Run(path+"/float64", sweepsReportFlaws[float64])
	}
}

func sweepsReportFlaws[T Float](t *testing.T) {
	const n = 19
	fill := func(count int) []T { return tile.MakeAligned[T](count) }
	for id, kernel := range []*native.Kernel{&shearDownKernel, &shearUpKernel, &givensDownKernel, &givensUpKernel} {
		for _, lower := range bothLayouts {
			flawWith := func(i, j int, element T) float64 {
				ps := filledArgs(fill, n, n, lower)
				*ps.At(i, j) = element
				return ps.tileKernel(kernel, tile.Triangle(n))
			}
			require.Zero(t, flawWith(0, 1, -1), id)
			for j := range n {
				require.Negative(t, flawWith(j, j, -1), "kernel %d, pivot %d", id, j)
				require.True(t, math.IsNaN(flawWith(j*5/7, j, T(math.Inf(1)))), "kernel %d, column %d", id, j)
			}
		}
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
		copy(ws.w, x)
		ws.begin(-1, upwards)
		_, done := ws.lead(tile.Triangle(n))
		require.True(t, done)
		require.NotZero(t, ws.p[20])
		for _, p := range ws.p[:n] {
			require.True(t, p == 0 || num.Abs(p) > 0x1p-126, path)
		}
	}
}
