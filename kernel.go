package chol

import "unsafe"

// This file holds the kernels' arguments, and the calls that choose between a
// kernel's assembly and its twin in kernel_generic.go. The contract is in
// docs/kernels.md.

// The kernels, in the order of the assembly's table.
const (
	solveKernel = iota
	rotationsKernel
	updateKernel
	downdateKernel
	upwardKernel
	dotKernel
	scaleKernel
	rotateKernel
	rowBKernel
	rowCKernel
	gramKernel
	multipliersKernel
	reflectKernel
	givensKernel
	eliminateKernel
	copyKernel
	tinyKernel
	kernelCount
)

// quad is the number of rows that a tile kernel takes at once.
const quad = 4

// The places in pass.scalars.
const (
	signSlot  = iota // +1 for an update, −1 for a downdate
	flushSlot        // negligible, or 0 to leave p as it is
	oneSlot          // 1
	slotCount
)

// A pass is the state of a rank-one change or a solve. The vectors are aligned,
// padded, and indexed by R's rows or columns.
type pass[T Float] struct {
	matrix[T]
	w       []T // x, less the rows so far: x − Σ p[k]·R(k, ·)
	v       []T // where solve leaves its w: either w itself, or spare
	p       []T // R⁻ᵀx
	t       []T // t[k+1] = t[k] + sign·p[k]²
	q, g    []T // the rotations: row k gains g[k]·(w − q[k]·R(k, ·))
	scalars [slotCount]T
}

// tileKernel runs one of the kernels that take a pass and a tile. It returns the
// least of 0 and the diagonal elements for solveKernel, and for a sweep a number
// that is finite only if all that it wrote is.
func (ps *pass[T]) tileKernel(kernel int, t tile) float64 {
	if !useAssembly() {
		return ps.tileGeneric(kernel, t)
	}
	return callAssembly(slot[T](kernel), unsafe.Pointer(ps), t.top, t.bottom, t.left, t.right)
}

// A rowOp takes one row from src to dst, which may be src, and changes x with it.
type rowOp[T Float] struct {
	src, dst, x []T
	c, s        T
}

// rowKernel runs a kernel on len(src) elements, and returns the sum of dst.
func rowKernel[T Float](kernel int, src, dst, x []T, c, s T) float64 {
	var op rowOp[T]
	op.src, op.dst, op.x, op.c, op.s = src, dst[:len(src)], x[:len(src)], c, s
	return op.run(kernel)
}

func (op *rowOp[T]) run(kernel int) float64 {
	if !useAssembly() {
		return op.generic(kernel)
	}
	return callAssembly(slot[T](kernel), unsafe.Pointer(op), 0, 0, 0, len(op.src))
}

// scaleInto sets dst to c·src, and reports whether that is finite.
func scaleInto[T Float](dst, src []T, c T) bool {
	return isFinite(rowKernel(scaleKernel, src, dst, dst, c, 0)) || allFinite(dst[:len(src)])
}

// A copyOp copies rows. Each is longer than the last by growth, and the step from
// one to the next in dst changes by dstStepGrowth.
type copyOp[T Float] struct {
	src, dst              []T
	srcStep, dstStep      int
	growth, dstStepGrowth int
}

// copyKernel copies rows ≥ 1 rows, none of them empty, and returns a number that
// is finite only if they all are.
func (op *copyOp[T]) copyKernel(rows, width int) float64 {
	if !useAssembly() {
		return float64(op.copyGeneric(rows, width))
	}
	return callAssembly(slot[T](copyKernel), unsafe.Pointer(op), 0, rows, 0, width)
}

const packedSize = quad * (quad + 1) / 2

// packed is a 4×4 upper triangle by columns. Where it is used to substitute, it
// holds the reciprocals of its diagonal.
type packed[T Float] [packedSize]T

// set writes in place, for the reason that matrix.view gives.
func (t *packed[T]) set(a, b, c, d, e, f, g, h, i, j T) {
	t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8], t[9] = a, b, c, d, e, f, g, h, i, j
}

func packedIndex(i, j int) int { return j*(j+1)/2 + i }

// A panel is four columns Y of the vectors of a rank-k change, seen as a matrix
// with one column for each vector, beside a diagonal block of R.
type panel[T Float] struct {
	matrix[T]
	diagonal packed[T] // the block of R, so that P = Y·R⁻¹
	shifted  packed[T] // I + C, so that V = P·(I + C)⁻¹
	gram     packed[T] // PᵀP
	flush    T
}

// panelKernel runs gramKernel or multipliersKernel on count vectors.
func (p *panel[T]) panelKernel(kernel, count int) {
	switch {
	case useAssembly():
		callAssembly(slot[T](kernel), unsafe.Pointer(p), 0, 0, 0, count)
	case kernel == gramKernel:
		p.gramGeneric(count)
	default:
		p.multipliersGeneric(count)
	}
}

// coefficients is a triangle to substitute with. A reflection has β in place of the
// reciprocals, and κ as well: see reflectGeneric.
type coefficients[T Float] struct {
	packed[T]
	kappa [quad]T
}

// A block is four rows of R from some column on, with the count ≥ 1 rows of x
// from the same column, and four multipliers for each of those rows in v.
type block[T Float] struct {
	matrix[T]
	x, v         []T
	xStep, count int
	coefficients *coefficients[T]
}

// blockKernel runs reflectKernel, which returns the sum of what it wrote to R,
// givensKernel or eliminateKernel.
func (b *block[T]) blockKernel(kernel, columns int) float64 {
	switch {
	case useAssembly():
		return callAssembly(slot[T](kernel), unsafe.Pointer(b), 0, 0, 0, columns)
	case kernel == reflectKernel:
		return b.reflectGeneric(columns)
	case kernel == givensKernel:
		b.givensGeneric(columns)
	default:
		b.eliminateGeneric(columns)
	}
	return 0
}
