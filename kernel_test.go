package chol

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/check"
)

// A kernelCase runs one kernel on data made from fill, and returns all that it could have written.
type kernelCase[T Float] func(fill func(n int) []T) []T

// requireTwins runs the case on the generic path and on the current one.
func requireTwins[T Float](t *testing.T, name string, run kernelCase[T]) {
	t.Helper()
	on := func(p path) []T {
		defer func(previous path) { active = previous }(active)
		active = p
		rng := check.Rand(1)
		return run(func(n int) []T {
			data := makeAligned[T](n)
			for i := range data {
				data[i] = T(0.1 + 0.1*rng.Float64())
			}
			return data
		})
	}
	want, got := on(genericPath), on(active)
	for i := range want {
		if !(float64(abs(want[i]-got[i])) <= 200*check.Eps[T]()*float64(1+abs(want[i]))) {
			require.Failf(t, "assembly differs from its twin", "%s: value %d of %d is %v, want %v", name, i, len(want), got[i], want[i])
		}
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	if len(paths) == 1 {
		t.Skip("no assembly runs on this CPU or in this build")
	}
	defer switchPath(Kernel())
	for _, active = range paths[:len(paths)-1] {
		t.Run(active.name+"/float32", kernelsMatch[float32])
		t.Run(active.name+"/float64", kernelsMatch[float64])
	}
}

func kernelsMatch[T Float](t *testing.T) {
	for width := 1; width <= 135; width++ {
		for _, kernel := range []int{scaleKernel, rotateKernel, rowBKernel, rowCKernel} {
			requireTwins(t, fmt.Sprint("row kernel ", kernel, ", width ", width), rowCase[T](kernel, width))
		}
		for growth := -1; growth <= 1; growth++ {
			requireTwins(t, fmt.Sprint("copy, width ", width, ", growth ", growth), copyCase[T](width, growth))
		}
		for _, lower := range []bool{false, true} {
			for _, kernel := range []int{reflectKernel, givensKernel, eliminateKernel} {
				requireTwins(t, fmt.Sprint("block kernel ", kernel, ", width ", width, ", lower ", lower), blockCase[T](kernel, width, lower))
			}
		}
	}
	for n := 1; n <= tinyOrder; n++ {
		for variant := range 4 {
			requireTwins(t, fmt.Sprint("tiny, order ", n, ", variant ", variant), tinyCase[T](n, variant%2 == 0, variant < 2))
		}
	}
	for width := 1; width <= 45; width++ {
		requireTwins(t, fmt.Sprint("panel kernels, count ", width), panelCase[T](width))
		requireTwins(t, fmt.Sprint("dot, width ", width), tileCase[T](dotKernel, tile{4, 12, 12, 12 + width}, false))
		for _, kernel := range []int{solveKernel, rotationsKernel, updateKernel, downdateKernel, upwardKernel} {
			for _, shape := range []tile{triangle(width), {4, 12, 4, 12 + width}, {0, 8, 12, 12 + width}, {0, 16, 8, 16 + width}} {
				for _, lower := range []bool{false, true} {
					requireTwins(t, fmt.Sprint("tile kernel ", kernel, shape, ", lower ", lower), tileCase[T](kernel, shape, lower))
				}
			}
		}
	}
}

func rowCase[T Float](kernel, width int) kernelCase[T] {
	return func(fill func(int) []T) []T {
		src, dst, x := fill(width), fill(width+1), fill(width+1)
		sum := rowKernel(kernel, src, dst, x, 0.8, 0.6)
		return slices.Concat(src, dst, x, []T{T(sum)})
	}
}

func copyCase[T Float](width, growth int) kernelCase[T] {
	return func(fill func(int) []T) []T {
		rows, step := min(width, 3), width+5
		op := copyOp[T]{fill(rows * step), fill(rows * step), step, step - 1, growth, -1}
		op.copyKernel(rows, width)
		results := slices.Clone(op.dst)
		// Only whether the sum is finite is defined, so try a NaN in each place.
		for i, kept := range op.src {
			op.src[i] = T(math.NaN())
			if isFinite(op.copyKernel(rows, width)) {
				results[i]++
			}
			op.src[i] = kept
		}
		return results
	}
}

func tileCase[T Float](kernel int, t tile, lower bool) kernelCase[T] {
	return func(fill func(int) []T) []T {
		n := t.right
		f := Factor[T]{N: n, Stride: n + 1, Data: fill(n * (n + 1)), Lower: lower}
		ps := pass[T]{matrix: f.matrix(), scalars: [slotCount]T{signSlot: -1, flushSlot: negligible[T](), oneSlot: 1}}
		for _, vector := range []*[]T{&ps.w, &ps.v, &ps.p, &ps.t, &ps.q, &ps.g} {
			*vector = fill(n + padding)
		}
		for k := range n {
			*ps.at(k, k) += 0.75
		}
		sum := ps.tileKernel(kernel, t)
		switch kernel {
		case solveKernel:
			return slices.Concat(f.Data, ps.w, ps.v[t.bottom:], ps.p[:n], ps.t[:n+1], []T{T(sum)})
		case rotationsKernel:
			return slices.Concat(ps.q[:t.bottom], ps.g[:t.bottom])
		case dotKernel:
			return slices.Concat(f.Data, ps.w)
		case upwardKernel:
			return slices.Concat(f.Data, ps.w, []T{T(sum)})
		}
		return slices.Concat(f.Data, ps.w[t.bottom:], []T{T(sum)})
	}
}

func tinyCase[T Float](n int, update, lower bool) kernelCase[T] {
	return func(fill func(int) []T) []T {
		s := tiny[T]{x: fill(n), scalars: [tinySlotCount]T{signSlot: -1, oneSlot: 1, weightSlot: 0.9, mostTSlot: 9}}
		s.view(&Factor[T]{N: n, Stride: n + 1, Data: fill(n * (n + 1)), Lower: lower})
		for k := range n {
			*s.at(k, k) += 0.5
		}
		if update {
			s.scalars[signSlot] = 1
		}
		sum := s.tinyKernel(update)
		return slices.Concat(s.data, s.x, s.scalars[:], []T{T(sum)})
	}
}

func panelCase[T Float](count int) kernelCase[T] {
	return func(fill func(int) []T) []T {
		const step = 16
		p := panel[T]{matrix: matrix[T]{fill(count * step), 1, step}, flush: negligible[T]()}
		p.diagonal, p.shifted = packed[T](fill(packedSize)), packed[T](fill(packedSize))
		for k := range quad {
			p.diagonal[packedIndex(k, k)] += 3
			p.shifted[packedIndex(k, k)] += 2
		}
		p.panelKernel(gramKernel, count)
		p.panelKernel(multipliersKernel, count)
		return slices.Concat(p.data, p.gram[:])
	}
}

func blockCase[T Float](kernel, width int, lower bool) kernelCase[T] {
	return func(fill func(int) []T) []T {
		count, step := 1+width%5, paddedStride[T](width+quad)
		x := fill((count + quad) * step)
		r := matrix[T]{fill((quad + 1) * (width + 1)), width + 1, 1}
		if lower {
			r.rowStep, r.colStep = 1, quad+1
		}
		b := block[T]{r, x[quad:], x, step, count, &coefficients[T]{packed[T](fill(packedSize)), [quad]T(fill(quad))}}
		if kernel == givensKernel {
			b.v = fill(2 * quad)
		}
		sum := b.blockKernel(kernel, width)
		if kernel != reflectKernel {
			sum = 0 // It has no result.
		}
		return slices.Concat(r.data, x, []T{T(sum)})
	}
}

// Left alone, p would decay through the subnormal numbers, which are slow.
func TestBandedSolveSkipsSubnormals(t *testing.T) {
	defer switchPath(Kernel())
	for _, active = range paths {
		const n = 90
		f, x := New[float32](n), make([]float32, n)
		for k := range n {
			f.Data[k*f.Stride+k], f.Data[k*f.Stride+k+1] = 1, 0.25
		}
		x[0] = 0.5
		ws := f.newWorkspace()
		require.True(t, ws.beginDowndate(1, x, ws.spare) && ws.pivots(triangle(n)))
		require.NotZero(t, ws.p[20])
		for _, p := range ws.p[:n] {
			require.True(t, p == 0 || abs(p) > 0x1p-126, active.name)
		}
	}
}
