// Package factorize finds the Cholesky factor of a matrix.
//
// Row i of A = RᵀR says that A(i, j) = Σ R(k, i)·R(k, j) over k ≤ i. Take four rows at once,
// a quad, and let M be the quad's own four columns of the rows of R above it, and x any other
// column of those rows. If U is the quad's 4×4 block on R's diagonal, then
//
//	UᵀU = (A's diagonal block) − MᵀM,
//	Uᵀ·(the quad's part of that column of R) = (A's part) − Mᵀx.
//
// So a quad is a product, which is nearly all the work, and then a 4×4 factorization or
// substitution. The rest of the method keeps the product's operands in the cache:
//
//   - The columns are cut into strips, as wide as a product that fits in the registers. The
//     quads of a strip are found from the top down, so that all read the same x.
//   - The rows are cut into panels, so that a strip's x fits in the first-level cache. The sum
//     is taken one panel at a time: the quads below a panel lose its part of the product, in
//     place, and wait for their own panel.
//   - A copy of the panel is kept strip by strip, each contiguous. The product reads only that,
//     so it is the same for both layouts and any stride.
//
// semidefinite.go has the method with pivoting.
package factorize

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// An elimination is the state of a factorization, in place in its Matrix.
type elimination[T num.Float] struct {
	tile.Matrix[T]
	n    int
	room []T // for a copy of the matrix

	// panel is the copy of R's rows down to bottom. It is a row of strips, each of stripSize
	// elements in rows of width, with a spare quad of rows at its foot. It holds the
	// reciprocals of R's diagonal. Elements left of the diagonal mean nothing.
	panel            []T
	bottom           int
	width, stripSize int

	// These say where the next quad is. own is the start of its strip in panel. multipliers is
	// the top of its M, which is across columns into a strip. finished is the number of
	// elements of a strip in the panel's rows above it. reached is its row in R.
	own, multipliers, across, finished, reached int

	one T // for the assembly, which has no constants
}

var eliminations tile.Pools

// Factorize sets r to the Cholesky factor of a, which has the same layout and order n ≥ 1.
// They may overlap in any way. An error changes nothing, unless a is r and is finite.
func Factorize[T num.Float](r, a *tile.Matrix[T], n int) error {
	if n <= largestSmallOrder {
		return factorizeSmall(r, a, n, 0)
	}
	if !isSame(r, a) {
		return factorizeOrKeep(r, a, n, 0)
	}
	e := takeElimination[T](n)
	e.Data, e.RowStep, e.ColStep = r.Data, r.RowStep, r.ColStep
	err := e.run(a.Scan(0, n, n), 0)
	e.release()
	return err
}

func isSame[T num.Float](r, a *tile.Matrix[T]) bool {
	return &a.Data[0] == &r.Data[0] && a.RowStep == r.RowStep && a.ColStep == r.ColStep
}

// factorizeOrKeep is Factorize for a + shift·I, whose diagonal must not overflow. An error
// never changes anything.
func factorizeOrKeep[T num.Float](r, a *tile.Matrix[T], n int, shift T) error {
	if n <= largestSmallOrder {
		return factorizeSmall(r, a, n, shift)
	}
	e := takeElimination[T](n)
	sum := e.copyToRoom(a)
	var err error
	if isSame(r, a) {
		// The copy is only a backup, so that success needs no second one.
		e.Data, e.RowStep, e.ColStep = r.Data, r.RowStep, r.ColStep
		err = e.run(sum, shift)
		if err != nil {
			e.viewRoom(r.IsLower())
			e.CopyTo(r, n)
		}
	} else {
		err = e.run(sum, shift)
		if err == nil {
			e.CopyTo(r, n)
		}
	}
	e.release()
	return err
}

func takeElimination[T num.Float](n int) *elimination[T] {
	e := tile.TakeFor[T, elimination[T]](&eliminations, n, n)
	e.n = n
	return e
}

func (e *elimination[T]) release() {
	e.Data = nil
	tile.Give[T](&eliminations, e)
}

// copyToRoom makes the Matrix a copy of a, and returns the sum of its elements.
func (e *elimination[T]) copyToRoom(a *tile.Matrix[T]) float64 {
	e.room = tile.Resize(e.room, e.n*tile.PaddedStride[T](e.n))
	e.viewRoom(a.IsLower())
	return a.CopyTo(&e.Matrix, e.n)
}

func (e *elimination[T]) viewRoom(lower bool) { e.View(e.room, tile.PaddedStride[T](e.n), lower) }

// run adds shift to the diagonal of the Matrix, whose elements have the given sum, and factorizes
// it. Finite elements need no check for overflow: one that overflows spoils its column's pivot.
func (e *elimination[T]) run(sum float64, shift T) error {
	if err := e.CheckResult(e.n, sum); err != nil {
		return err
	}
	if shift != 0 {
		diagonal, step := e.Data[:e.Index(e.n-1, e.n-1)+1], e.RowStep+e.ColStep
		for at := 0; at < len(diagonal); at += step {
			diagonal[at] += shift
		}
	}
	rows := e.layOutPanel()
	for top := 0; top < e.n; top += rows {
		e.bottom, e.own = min(top+rows, e.n), 0
		// A narrow strip is slow, so it comes first, where it has the fewest rows: the strips
		// are counted back from the last quad, and the first starts left of the panel.
		first := tile.RoundUp(e.n, tile.Quad)
		for first > top {
			first -= e.width
		}
		for left := first; left < e.n; left += e.width {
			e.multipliers, e.across, e.finished, e.reached = top-first, top-first, 0, top
			if !e.strip(left, min(left+e.width, e.n)) {
				return fault.ErrNotPositiveDefinite
			}
			e.own += e.stripSize
		}
	}
	return nil
}

// layOutPanel makes room for the panel, and returns its number of rows.
func (e *elimination[T]) layOutPanel() int {
	e.width, e.one = stripWidth[T](), 1
	rows := min(panelRows, tile.RoundUp(e.n, tile.Quad))
	for rows*e.width*num.SizeOf[T]() > panelStripBytes {
		rows = tile.RoundUp(rows/2, tile.Quad)
	}
	e.stripSize = (rows + tile.Quad) * e.width
	e.panel = tile.Resize(e.panel, (e.n+tile.Quad+e.width)*(rows+tile.Quad))
	return rows
}

// strip takes columns [left, right) from row reached down to the diagonal. It
// reports whether the pivots that it met were positive.
func (e *elimination[T]) strip(left, right int) bool {
	for e.reached < right {
		end := e.reached + tile.PerCall(right-e.reached, rowCost)
		if !e.stripKernel(end, left, right) {
			return false
		}
	}
	return true
}

// rowCost is the time of one row of a strip, in the elements that tile.CallBudget counts.
// Its product has at most panelStripBytes of operands, which are in the cache.
const rowCost = 128
