package blocked

import (
	"math"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// panelRows is the number of finished rows that are subtracted from the rest at once.
const panelRows = 64

// An elimination is a blocked Cholesky factorization, in place.
type elimination[T num.Float] struct {
	tile.Matrix[T]
	n int

	// x is a row of zeros, so that it is never empty, then a copy of the panel's
	// finished rows, then four rows for the kernel to append to.
	x            []T
	xStep, count int
}

var eliminations tile.Pools

// Factorize sets r to the Cholesky factor of a, which has the same layout and order n ≥ 1.
// An error changes nothing, unless a is r and is not positive definite.
func Factorize[T num.Float](r, a *tile.Matrix[T], n int) error {
	if n <= 2*tile.Quad {
		return factorizeSmall(r, a, n)
	}
	if err := a.CheckResult(n, Scan(a, 0, n, n)); err != nil {
		return err
	}
	if &a.Data[0] == &r.Data[0] && a.RowStep == r.RowStep && a.ColStep == r.ColStep {
		return factorizeInPlace(r, n)
	}
	saved := tile.NewBackup[T](n)
	defer saved.Release()
	saved.Save(r, tile.Triangle(n))
	CopyTriangle(r, a, n)
	err := factorizeInPlace(r, n)
	if err != nil {
		saved.Restore(r, tile.Triangle(n))
	}
	return err
}

// CopyTriangle copies one of order n within a layout. The two may overlap in any way.
func CopyTriangle[T num.Float](to, from *tile.Matrix[T], n int) {
	whole := tile.Triangle(n)
	if n > 0 && tile.Overlap(to.Data, from.Data) {
		held := tile.NewBackup[T](n)
		defer held.Release()
		held.Save(from, whole)
		held.Restore(to, whole)
		return
	}
	for i := range n {
		piece, _ := from.Run(whole, i)
		place, _ := to.Run(whole, i)
		copy(place, piece)
	}
}

// factorizeSmall takes up to two quads, and writes nothing until it knows that both
// are good. An element that is not finite spoils a pivot.
func factorizeSmall[T num.Float](r, a *tile.Matrix[T], n int) error {
	var first, second, inverse packed[T]
	first.read(a, 0, n)
	if !factorizeQuad(&first, &inverse) || !first.hasFiniteDiagonal() {
		return a.Refusal(n, math.NaN())
	}
	if n > tile.Quad {
		var beside [tile.Quad][tile.Quad]T
		columns := beside[:n-tile.Quad]
		second.read(a, tile.Quad, n)
		for j := range columns {
			a0, a1, a2, a3 := columnOf(a, tile.Quad+j)
			u0, u1, u2, u3 := inverse.substitute(*a0, *a1, *a2, *a3)
			u := &columns[j]
			u[0], u[1], u[2], u[3] = u0, u1, u2, u3
			for i := range j + 1 {
				v := &columns[i]
				second[packedIndex(i, j)] -= (v[0]*u0 + v[1]*u1) + (v[2]*u2 + v[3]*u3)
			}
		}
		if !factorizeQuad(&second, &inverse) || !second.hasFiniteDiagonal() {
			return a.Refusal(n, math.NaN())
		}
		for j := range columns {
			r0, r1, r2, r3 := columnOf(r, tile.Quad+j)
			*r0, *r1, *r2, *r3 = columns[j][0], columns[j][1], columns[j][2], columns[j][3]
		}
		second.write(r, tile.Quad, n)
	}
	first.write(r, 0, n)
	return nil
}

func factorizeInPlace[T num.Float](m *tile.Matrix[T], n int) error {
	e := tile.Take[T, elimination[T]](&eliminations)
	e.Data, e.RowStep, e.ColStep = m.Data, m.RowStep, m.ColStep
	e.n, e.xStep = n, tile.PaddedStride[T](n)
	e.x = tile.Resize(e.x, (1+min(n, panelRows)+2*tile.Quad)*e.xStep)
	clear(e.x[:e.xStep])
	ok := e.run()
	e.Data = nil
	tile.Give[T](&eliminations, e)
	if !ok {
		return fault.ErrNotPositiveDefinite
	}
	return nil
}

// run needs no check for overflow: an element that overflows spoils its column's pivot.
func (e *elimination[T]) run() bool {
	plain := coefficients[T]{packed: identity[T]()}
	for top := 0; top < e.n; top += panelRows {
		bottom := min(top+panelRows, e.n)
		e.count = 1
		for k := top; k < bottom; k += tile.Quad {
			var r packed[T]
			var inverse coefficients[T]
			e.reducedQuad(k, &r, &plain)
			if !factorizeQuad(&r, &inverse.packed) {
				return false
			}
			r.write(&e.Matrix, k, e.n)
			e.eliminate(k, k+tile.Quad, e.n, &inverse)
			e.count += tile.Quad
		}
		e.reduceRest(bottom, &plain)
	}
	return true
}

// reduceRest subtracts the panel from the triangle that starts at row top, in
// strips whose part of the panel stays in the first-level cache.
func (e *elimination[T]) reduceRest(top int, plain *coefficients[T]) {
	width := 512 / num.SizeOf[T]()
	for left := top; left < e.n; left += width {
		right := min(left+width, e.n)
		for k := top; k < right; k += tile.Quad {
			if k >= left {
				var r packed[T]
				e.reducedQuad(k, &r, plain)
				r.write(&e.Matrix, k, e.n)
			}
			e.eliminate(k, max(left, k+tile.Quad), right, plain)
		}
	}
}

// eliminate runs the kernel on the four rows from k, in columns [left, right).
func (e *elimination[T]) eliminate(k, left, right int, c *coefficients[T]) {
	for ; left < right; left += tile.CallBudget / panelRows {
		var rows productArgs[T]
		rows.Data, rows.RowStep, rows.ColStep = e.Data[e.Index(k, left):], e.RowStep, e.ColStep
		rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[left:], e.x[k:], e.xStep, e.count, c
		rows.productKernel(&eliminateKernel, min(right-left, tile.CallBudget/panelRows))
	}
}

// reducedQuad sets r to the diagonal block at k, less the panel's rows. The kernel
// takes whole squares, so it works on zeros and the triangle is added afterwards.
func (e *elimination[T]) reducedQuad(k int, r *packed[T], plain *coefficients[T]) {
	if r.read(&e.Matrix, k, e.n); e.count == 1 {
		return
	}
	var square [tile.Quad * tile.Quad]T
	size := min(tile.Quad, e.n-k)
	var rows productArgs[T]
	rows.Data, rows.RowStep, rows.ColStep = square[:], tile.Quad, 1
	rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[k:], e.x[k:], e.xStep, e.count, plain
	rows.productKernel(&eliminateKernel, size)
	s := &square
	r.set(r[0]+s[0], r[1]+s[1], r[2]+s[5], r[3]+s[2], r[4]+s[6], r[5]+s[10], r[6]+s[3], r[7]+s[7], r[8]+s[11], r[9]+s[15])
}

// factorizeQuad turns r into its Cholesky factor, and sets its form for substitution.
// It finds the pivots as in LᵀDL, so that the square roots do not wait for each other.
func factorizeQuad[T num.Float](r, inverse *packed[T]) bool {
	d0, a01, a02, a03 := r[0], r[1], r[3], r[6]
	l01, l02, l03 := a01/d0, a02/d0, a03/d0
	d1, a12, a13 := r[2]-l01*a01, r[4]-l01*a02, r[7]-l01*a03
	l12, l13 := a12/d1, a13/d1
	d2, a23 := r[5]-l02*a02-l12*a12, r[8]-l02*a03-l12*a13
	d3 := r[9] - l03*a03 - l13*a13 - a23/d2*a23
	if !(d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0) {
		// A multiplier can overflow where no element of R does.
		overflowed := d0 > 0 && (!num.IsFinite(d1) || d1 > 0 && (!num.IsFinite(d2) || d2 > 0 && !num.IsFinite(d3)))
		return overflowed && factorizeQuadInTurn(r, inverse)
	}
	r0, r1, r2, r3 := num.Sqrt(d0), num.Sqrt(d1), num.Sqrt(d2), num.Sqrt(d3)
	i0, i1, i2 := 1/r0, 1/r1, 1/r2
	a01, a02, a03, a12, a13, a23 = a01*i0, a02*i0, a03*i0, a12*i1, a13*i1, a23*i2
	r.set(r0, a01, r1, a02, a12, r2, a03, a13, a23, r3)
	inverse.set(i0, a01, i1, a02, a12, i2, a03, a13, a23, 1/r3)
	return true
}

// factorizeQuadInTurn is factorizeQuad as LAPACK does it, over the whole exponent range.
func factorizeQuadInTurn[T num.Float](r, inverse *packed[T]) bool {
	for j := range tile.Quad {
		for i := range j + 1 {
			rest := r[packedIndex(i, j)]
			for k := range i {
				rest -= r[packedIndex(k, i)] * r[packedIndex(k, j)]
			}
			switch at := packedIndex(i, j); {
			case i < j:
				r[at] = rest / r[packedIndex(i, i)]
				inverse[at] = r[at]
			case rest > 0:
				r[at] = num.Sqrt(rest)
				inverse[at] = 1 / r[at]
			default:
				return false
			}
		}
	}
	return true
}
