package bundle

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// The kernels that work on bundles, and their twins.

var combineKernel, bundleKernel, unbundleKernel native.Kernel

//nolint:unused // Used by the assembly.
type (
	matrixLayout   tile.Matrix[float64]
	combineLayout  combineArgs[float64]
	transferLayout transferArgs[float64]
)

// combineArgs is the state of y += sign·M·x, where M has depth columns and the rows
// of x and y have the given columns. Every step may be negative, so M's first element
// is Data[at], and those of x and y, which share a slice, are at xAt and yAt.
//
// The same kernel does forward substitution. Then the sign is −1, y follows x, and M goes on
// as a lower triangle. Each quad of y is divided by its diagonal block of M, and joins x.
type combineArgs[T num.Float] struct {
	tile.Matrix[T]
	x                    []T
	at, xAt, yAt         int
	step, depth, columns int
	substitutes          int          // what depth gains with each quad: tile.Quad in a substitution, or else 0
	reciprocals          [tile.Quad]T // for the assembly to keep those of M's diagonal in
	sign                 T
}

// combineKernel takes whole quads of rows, and may run on to the end of a cache line in each.
func (c *combineArgs[T]) combineKernel(rows int) {
	if !native.Enabled() {
		c.combineGeneric(rows)
		return
	}
	native.Call(native.Entry[T](&combineKernel), unsafe.Pointer(c), 0, rows, 0, 0)
}

func (c *combineArgs[T]) combineGeneric(rows int) {
	for i := 0; i < rows; i += tile.Quad {
		var triangle quad.Triangle[T]
		if c.substitutes != 0 {
			c.readTriangle(&triangle, c.at+c.Index(i, c.depth))
		}
		for j := 0; j < c.columns; j += 2 {
			for side, d := range c.products(c.at+i*c.RowStep, c.xAt+j) {
				at := c.yAt + i*c.step + j + side
				y0, y1, y2, y3 := &c.x[at], &c.x[at+c.step], &c.x[at+2*c.step], &c.x[at+3*c.step]
				*y0, *y1, *y2, *y3 = *y0+c.sign*d[0], *y1+c.sign*d[1], *y2+c.sign*d[2], *y3+c.sign*d[3]
				if c.substitutes != 0 {
					*y0, *y1, *y2, *y3 = triangle.Substitute(*y0, *y1, *y2, *y3)
				}
			}
		}
		c.depth += c.substitutes
	}
}

// readTriangle takes the diagonal block of M at Data[row0], in the form to substitute with.
func (c *combineArgs[T]) readTriangle(t *quad.Triangle[T], row0 int) {
	m, down, across := c.Data, c.RowStep, c.ColStep
	row1, row2, row3 := row0+down, row0+2*down, row0+3*down
	t.Set(
		1/m[row0],
		m[row1], 1/m[row1+across],
		m[row2], m[row2+across], 1/m[row2+2*across],
		m[row3], m[row3+across], m[row3+2*across], 1/m[row3+3*across])
}

// products multiplies the quad of M from Data[at] by the two columns from x[xAt].
func (c *combineArgs[T]) products(at, xAt int) [2][tile.Quad]T {
	var a0, a1, a2, a3, b0, b1, b2, b3 T
	m, x, down := c.Data, c.x, c.RowStep
	for range c.depth {
		a, b := x[xAt], x[xAt+1]
		m0, m1, m2, m3 := m[at], m[at+down], m[at+2*down], m[at+3*down]
		a0, b0 = a0+m0*a, b0+m0*b
		a1, b1 = a1+m1*a, b1+m1*b
		a2, b2 = a2+m2*a, b2+m2*b
		a3, b3 = a3+m3*a, b3+m3*b
		at, xAt = at+c.ColStep, xAt+c.step
	}
	return [2][tile.Quad]T{{a0, a1, a2, a3}, {b0, b1, b2, b3}}
}

// transferArgs is a matrix in either layout, and its copy by rows in x.
type transferArgs[T num.Float] struct {
	tile.Matrix[T]
	x     []T
	xStep int
}

// transferKernel runs bundleKernel, which copies the matrix to x, or unbundleKernel, which copies it back.
func (t *transferArgs[T]) transferKernel(kernel *native.Kernel, rows, columns int) {
	if !native.Enabled() || rows < tile.Quad {
		t.transferGeneric(kernel, rows, columns)
		return
	}
	native.Call(native.Entry[T](kernel), unsafe.Pointer(t), 0, rows, 0, columns)
}

func (t *transferArgs[T]) transferGeneric(kernel *native.Kernel, rows, columns int) {
	for i := range rows {
		row, m, across := t.x[i*t.xStep:][:columns], t.Data[i*t.RowStep:], t.ColStep
		if kernel == &bundleKernel {
			for j := range row {
				row[j] = m[j*across]
			}
			continue
		}
		for j, v := range row {
			m[j*across] = v
		}
	}
}
