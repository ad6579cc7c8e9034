// Package factorize finds the Cholesky factor of a matrix.
package factorize

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

var eliminateKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout  tile.Matrix[float64]
	productLayout productArgs[float64]
)

// triangleSize is here for go_asm.h.
const triangleSize = quad.TriangleSize //nolint:unused // Used by the assembly.

// productArgs is a quad of R from some column on, with the count ≥ 1 rows of x
// from the same column, and four multipliers for each of those rows in v.
type productArgs[T num.Float] struct {
	tile.Matrix[T]
	x, v         []T
	xStep, count int
	coefficients *quad.Triangle[T]
}

func (p *productArgs[T]) eliminateKernel(columns int) {
	if !native.Enabled() {
		p.eliminateGeneric(columns)
		return
	}
	native.Call(native.Entry[T](&eliminateKernel), unsafe.Pointer(p), 0, 0, 0, columns)
}

// eliminateGeneric substitutes r − Vᵀx in each column, and stores the result
// both in R and in the four rows that follow x.
func (p *productArgs[T]) eliminateGeneric(columns int) {
	var buffer [quad.ProductWidth][tile.Quad]T
	appended := tile.Matrix[T]{Data: p.x[p.count*p.xStep:], RowStep: p.xStep, ColStep: 1}
	for left := 0; left < columns; left += quad.ProductWidth {
		products := buffer[:min(quad.ProductWidth, columns-left)]
		quad.Product(products, p.x[left:], p.v, p.xStep, p.count)
		for j, d := range products {
			r0, r1, r2, r3 := quad.Column(&p.Matrix, left+j)
			*r0, *r1, *r2, *r3 = p.coefficients.Substitute(*r0-d[0], *r1-d[1], *r2-d[2], *r3-d[3])
			x0, x1, x2, x3 := quad.Column(&appended, left+j)
			*x0, *x1, *x2, *x3 = *r0, *r1, *r2, *r3
		}
	}
}
