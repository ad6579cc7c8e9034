package factorize

import (
	"unsafe"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// panelRows is the number of finished rows that are subtracted from the rest at once.
const panelRows = 64

var diagonalKernel native.Kernel

//nolint:unused // Used by the assembly.
type eliminationLayout elimination[float64]

// An elimination is a blocked Cholesky factorization, in place.
type elimination[T num.Float] struct {
	tile.Matrix[T]
	n    int
	room []T // for a copy of the matrix

	// x is a row of zeros, so that it is never empty, then a copy of the panel's
	// finished rows, then four rows for the kernel to append to.
	x            []T
	xStep, count int

	// plain is the identity, and inverse the last diagonal block, to substitute with.
	plain, inverse quad.Triangle[T]
}

var eliminations tile.Pools

// Factorize sets r to the Cholesky factor of a, which has the same layout and order n ≥ 1.
// They may overlap in any way. An error changes nothing, unless a is r and is finite.
func Factorize[T num.Float](r, a *tile.Matrix[T], n int) error {
	inPlace := &a.Data[0] == &r.Data[0] && a.RowStep == r.RowStep && a.ColStep == r.ColStep
	if n <= 2*tile.Quad || !inPlace {
		return factorizeApart(r, a, n, 0)
	}
	e := takeElimination[T](n)
	defer e.release()
	e.Data, e.RowStep, e.ColStep = r.Data, r.RowStep, r.ColStep
	return e.run(a.Scan(0, n, n))
}

// factorizeApart is Factorize for a + shift·I, and writes r only once it has succeeded.
func factorizeApart[T num.Float](r, a *tile.Matrix[T], n int, shift T) error {
	if n <= 2*tile.Quad {
		return factorizeSmall(r, a, n, shift)
	}
	e := takeElimination[T](n)
	defer e.release()
	if err := e.runOnCopy(a, shift); err != nil {
		return err
	}
	e.CopyTo(r, n)
	return nil
}

func takeElimination[T num.Float](n int) *elimination[T] {
	e := tile.TakeFor[T, elimination[T]](&eliminations, n, n)
	e.n, e.xStep = n, tile.PaddedStride[T](n)
	return e
}

func (e *elimination[T]) release() {
	e.Data = nil
	tile.Give[T](&eliminations, e)
}

// runOnCopy factorizes a + shift·I in room.
func (e *elimination[T]) runOnCopy(a *tile.Matrix[T], shift T) error {
	e.room = tile.Resize(e.room, e.n*e.xStep)
	e.View(e.room, e.xStep, a.IsLower())
	sum := a.CopyTo(&e.Matrix, e.n)
	for k := 0; shift != 0 && k < e.n; k++ {
		*e.At(k, k) += shift
		sum += float64(*e.At(k, k))
	}
	return e.run(sum)
}

// run takes the sum of the matrix. It needs no check for overflow: an element that
// overflows spoils its column's pivot.
func (e *elimination[T]) run(sum float64) error {
	if err := e.CheckResult(e.n, sum); err != nil {
		return err
	}
	e.x = tile.Resize(e.x, (1+min(e.n, panelRows)+2*tile.Quad)*e.xStep)
	clear(e.x[:e.xStep])
	e.plain.Set(1, 0, 1, 0, 0, 1, 0, 0, 0, 1)
	for top := 0; top < e.n; top += panelRows {
		bottom := min(top+panelRows, e.n)
		e.count = 1
		for k := top; k < bottom; k += tile.Quad {
			if !e.diagonalKernel(k) && !e.diagonalGeneric(k) {
				return fault.ErrNotPositiveDefinite
			}
			e.eliminate(k, k+tile.Quad, e.n, &e.inverse)
			e.count += tile.Quad
		}
		e.reduceRest(bottom)
	}
	return nil
}

// diagonalKernel is diagonalGeneric, but may also give up where a multiplier overflows.
func (e *elimination[T]) diagonalKernel(k int) bool {
	return native.Enabled() && native.Call(native.Entry[T](&diagonalKernel), unsafe.Pointer(e), k, e.n, 0, 0) > 0
}

// diagonalGeneric factorizes the diagonal block at k, less the panel's rows. If the
// block is whole it sets inverse.
func (e *elimination[T]) diagonalGeneric(k int) bool {
	var r quad.Triangle[T]
	e.reducedQuad(k, &r)
	if !factorizeQuad(&r, &e.inverse) {
		return false
	}
	r.Write(&e.Matrix, k, e.n)
	return true
}

// reduceRest subtracts the panel from the triangle that starts at row top, in
// strips whose part of the panel stays in the first-level cache.
func (e *elimination[T]) reduceRest(top int) {
	width := 512 / num.SizeOf[T]()
	for left := top; left < e.n; left += width {
		right := min(left+width, e.n)
		for k := top; k < right; k += tile.Quad {
			if k >= left {
				var r quad.Triangle[T]
				e.reducedQuad(k, &r)
				r.Write(&e.Matrix, k, e.n)
			}
			e.eliminate(k, max(left, k+tile.Quad), right, &e.plain)
		}
	}
}

// eliminate runs the kernel on the four rows from k, in columns [left, right).
func (e *elimination[T]) eliminate(k, left, right int, c *quad.Triangle[T]) {
	for ; left < right; left += tile.CallBudget / panelRows {
		var rows productArgs[T]
		rows.Data, rows.RowStep, rows.ColStep = e.Data[e.Index(k, left):], e.RowStep, e.ColStep
		rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[left:], e.x[k:], e.xStep, e.count, c
		rows.eliminateKernel(min(right-left, tile.CallBudget/panelRows))
	}
}

// reducedQuad sets r to the diagonal block at k, less the panel's rows. The kernel
// takes whole squares, so it works on zeros and the triangle is added afterwards.
func (e *elimination[T]) reducedQuad(k int, r *quad.Triangle[T]) {
	var square [tile.Quad * tile.Quad]T
	size := min(tile.Quad, e.n-k)
	var rows productArgs[T]
	rows.Data, rows.RowStep, rows.ColStep = square[:], tile.Quad, 1
	rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[k:], e.x[k:], e.xStep, e.count, &e.plain
	rows.eliminateKernel(size)
	r.Read(&e.Matrix, k, e.n)
	s := &square
	r.Set(r[0]+s[0], r[1]+s[1], r[2]+s[5], r[3]+s[2], r[4]+s[6], r[5]+s[10], r[6]+s[3], r[7]+s[7], r[8]+s[11], r[9]+s[15])
}
