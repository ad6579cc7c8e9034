package factorize

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

var (
	stripKernel native.Kernel

	// stripBytes holds no addresses, but the width of the strips that each body of stripKernel takes.
	stripBytes native.Kernel
)

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout      tile.Matrix[float64]
	eliminationLayout elimination[float64]
)

// stripWidth is the number of columns in a strip on the active path, a multiple of four.
func stripWidth[T num.Float]() int {
	if !native.Enabled() {
		return quad.ProductWidth
	}
	return int(native.Entry[T](&stripBytes)) / num.SizeOf[T]()
}

// stripKernel takes the strip in columns [left, right) from row reached towards row end, and
// moves reached on by a quad at least. It returns false at a pivot that is not positive.
func (e *elimination[T]) stripKernel(end, left, right int) bool {
	if native.Enabled() {
		e.stripAssembly(end, left, right)
		// The assembly also stops where a multiplier overflows, which the twin can get past.
		end = min(end, e.reached+tile.Quad)
	}
	return e.stripGeneric(end, left, right)
}

func (e *elimination[T]) stripAssembly(end, left, right int) {
	native.Call(native.Entry[T](&stripKernel), unsafe.Pointer(e), e.reached, end, left, right)
}

// stripGeneric is the twin of the assembly.
func (e *elimination[T]) stripGeneric(end, left, right int) bool {
	for e.reached < end {
		row := e.reached
		var buffer [quad.ProductWidth][tile.Quad]T
		for first := max(left, row); first < right; first += quad.ProductWidth {
			d := buffer[:min(quad.ProductWidth, right-first)]
			quad.Product(d, e.panel[e.own+first-left:], e.panel[e.multipliers:], e.width, e.finished/e.width)
			beside := first
			if first == row {
				if !e.diagonalBlock(d) {
					return false
				}
				d, beside = d[min(tile.Quad, len(d)):], first+tile.Quad
			}
			e.besideDiagonal(d, beside, left)
		}
		e.nextQuad()
	}
	return true
}

// diagonalBlock subtracts the first columns of d from the block on the diagonal at reached.
// Within the panel it then factorizes the block, and reports whether it could.
func (e *elimination[T]) diagonalBlock(d [][tile.Quad]T) bool {
	var block, inverse quad.Triangle[T]
	block.Read(&e.Matrix, e.reached, e.n)
	for j := range min(tile.Quad, len(d)) {
		for i := range j + 1 {
			block[quad.Index(i, j)] -= d[j][i]
		}
	}
	if e.reached < e.bottom {
		if !factorizeQuad(&block, &inverse) {
			return false
		}
		copied := e.belowFinished(e.multipliers)
		inverse.Write(&copied, 0, tile.Quad)
	}
	block.Write(&e.Matrix, e.reached, e.n)
	return true
}

// besideDiagonal subtracts d from the quad at reached, from column first on. Within the panel it
// then substitutes, and appends the result to the panel's strip, which starts at column left.
func (e *elimination[T]) besideDiagonal(d [][tile.Quad]T, first, left int) {
	var inverse quad.Triangle[T]
	block, appended := e.belowFinished(e.multipliers), e.belowFinished(e.own)
	inverse.Read(&block, 0, tile.Quad)
	rows := tile.Matrix[T]{Data: e.Data[e.reached*e.RowStep:], RowStep: e.RowStep, ColStep: e.ColStep}
	for j, sum := range d {
		r0, r1, r2, r3 := quad.Column(&rows, first+j)
		u0, u1, u2, u3 := *r0-sum[0], *r1-sum[1], *r2-sum[2], *r3-sum[3]
		if e.reached < e.bottom {
			u0, u1, u2, u3 = inverse.Substitute(u0, u1, u2, u3)
			x0, x1, x2, x3 := quad.Column(&appended, first-left+j)
			*x0, *x1, *x2, *x3 = u0, u1, u2, u3
		}
		*r0, *r1, *r2, *r3 = u0, u1, u2, u3
	}
}

// belowFinished views the panel from its first unfinished row, in the column whose top is panel[at].
func (e *elimination[T]) belowFinished(at int) tile.Matrix[T] {
	return tile.Matrix[T]{Data: e.panel[at+e.finished:], RowStep: e.width, ColStep: 1}
}

func (e *elimination[T]) nextQuad() {
	if e.reached < e.bottom {
		e.finished += tile.Quad * e.width
	}
	e.reached += tile.Quad
	e.multipliers += tile.Quad
	e.across += tile.Quad
	if e.across == e.width {
		e.multipliers += e.stripSize - e.width
		e.across = 0
	}
}
