// Package blocked is the work on many vectors at once, in which each part of the
// factor is used many times while it is loaded: rank-k changes and factorization.
package blocked

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

var gramKernel, multipliersKernel, reflectKernel, givensKernel, eliminateKernel native.Kernel

// The field offsets, for go_asm.h.
//
//nolint:unused // Used by the assembly.
type (
	matrixLayout  tile.Matrix[float64]
	panelLayout   panel[float64]
	productLayout productArgs[float64]
)

// A panel is four columns Y of the vectors of a rank-k change, seen as a matrix
// with one column for each vector, beside a diagonal block of R.
type panel[T num.Float] struct {
	tile.Matrix[T]
	diagonal packed[T] // the block of R, so that P = Y·R⁻¹
	shifted  packed[T] // I + C, so that V = P·(I + C)⁻¹
	gram     packed[T] // PᵀP
	flush    T
}

// panelKernel runs gramKernel or multipliersKernel on count vectors.
func (p *panel[T]) panelKernel(kernel *native.Kernel, count int) {
	switch {
	case native.Enabled():
		native.Call(native.Entry[T](kernel), unsafe.Pointer(p), 0, 0, 0, count)
	case kernel == &gramKernel:
		p.gramGeneric(count)
	default:
		p.multipliersGeneric(count)
	}
}

// coefficients is a triangle to substitute with. A reflection has β in place of the
// reciprocals, and κ as well: see reflectGeneric.
type coefficients[T num.Float] struct {
	packed[T]
	kappa [tile.Quad]T
}

// productArgs is a quad of R from some column on, with the count ≥ 1 rows of x
// from the same column, and four multipliers for each of those rows in v.
type productArgs[T num.Float] struct {
	tile.Matrix[T]
	x, v         []T
	xStep, count int
	coefficients *coefficients[T]
}

// productKernel runs reflectKernel, which returns the sum of what it wrote to R,
// givensKernel or eliminateKernel.
func (b *productArgs[T]) productKernel(kernel *native.Kernel, columns int) float64 {
	switch {
	case native.Enabled():
		return native.Call(native.Entry[T](kernel), unsafe.Pointer(b), 0, 0, 0, columns)
	case kernel == &reflectKernel:
		return b.reflectGeneric(columns)
	case kernel == &givensKernel:
		b.givensGeneric(columns)
	default:
		b.eliminateGeneric(columns)
	}
	return 0
}
