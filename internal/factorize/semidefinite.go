package factorize

import (
	"github.com/chol/chol/internal/bundle"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Cholesky with diagonal pivoting.
//
// After k rows of R are found, what is left of A is the Schur complement S = A₂₂ − R₁₂ᵀR₁₂.
// If A is a covariance, S(j, j) is the variance of variable j that the first k variables
// leave unexplained. Call S(j, j)/A(j, j) the variable's share. It does not depend on units.
//
// Each step swaps the variable with the largest share into place k, and finds row k as
// S(k, k:)/√S(k, k). The steps end when the largest share is at most tol, and S is dropped.
// That is right only if A is semidefinite: then so is S, and |S(i, j)| ≤ √(S(i, i)·S(j, j))
// ≤ tol·√(A(i, i)·A(j, j)). So every element of S is held to that bound, with an allowance
// for rounding. The diagonal alone would not do: it is zero for S = [0 1; 1 0].
//
// A step needs only the shares and one row of S. So the rows of R are gathered into a
// panel, each step subtracts the panel from its own row, and a full panel is subtracted
// from the rest of S at once.

// Pivoted is a factorization with diagonal pivoting, in pooled memory.
type Pivoted[T num.Float] struct {
	// Rank is the number of rows of R that are not zero.
	Rank int

	// Order[k] is the variable of A that is variable k of R.
	Order []int

	n int

	// work has R's finished rows, and below them the upper triangle of S, from which
	// the panel is still to be subtracted. The last quad of rows is for productRow.
	work bundle.Rows[T]

	// For each variable in its present place: its share, its variance, and 1/√variance.
	// A variance below the least normal number has fewer digits, and counts as that number.
	share, variance, scale []T
}

var pivotedPools tile.Pools

// roundingShare is the default tol for order n: the share that rounding may leave to a
// variable that the others explain exactly.
//
// With the variables scaled to unit variance, let β be the coefficients that explain it.
// Errors of ε in A's elements leave a share of about ε·(1 + βᵀβ). Pivoting keeps each
// coefficient near 1 or below, so that is about n·ε at most. The 100 is for an A that was
// summed from up to m = 10,000 samples, whose elements have errors of √m·ε.
func roundingShare[T num.Float](n int) T { return T(n+100) * num.Epsilon[T]() }

// Semidefinite factorizes a, of order n ≥ 1, and only reads it. A negative tol means the
// default. Unless there is an error, the caller must release the result.
func Semidefinite[T num.Float](a *tile.Matrix[T], n int, tol T) (*Pivoted[T], error) {
	rounding := roundingShare[T](n)
	if tol < 0 {
		tol = rounding
	}
	p := takePivoted[T](n)
	if err := p.run(a, tol, rounding); err != nil {
		p.Release()
		return nil, err
	}
	return p, nil
}

// run makes a second attempt if rounding may have spoiled the first. That has two causes. A tol
// below the default lets in pivots that are mere rounding. And in some orders of pivots β grows
// exponentially, as for Kahan's matrix, so that rounding leaves a large S: a negative one looks
// indefinite, and a positive one is taken for a pivot. All shares start equal, so the
// second attempt is free to break up that order by starting with the variable at fault.
func (p *Pivoted[T]) run(a *tile.Matrix[T], tol, rounding T) error {
	// S may hold tol, the rounding in it, and what a pivot just above that rounding makes of it.
	limit := tol + 4*rounding
	if err := p.load(a); err != nil {
		return err
	}
	p.eliminate(0, tol)
	culprit, indefinite := p.findIndefinite(limit)
	if !indefinite {
		if !p.hidesDependence(rounding) {
			return nil
		}
		culprit = p.Order[p.Rank-1]
	}

	if err := p.load(a); err != nil {
		return err
	}
	p.eliminate(culprit, max(tol, rounding))
	if _, indefinite := p.findIndefinite(limit); indefinite {
		return fault.ErrNotPositiveDefinite
	}
	return nil
}

func takePivoted[T num.Float](n int) *Pivoted[T] {
	p := tile.TakeFor[T, Pivoted[T]](&pivotedPools, n, n)
	p.n, p.work.Stride = n, tile.PaddedStride[T](n+tile.Quad)
	p.work.Data = tile.Resize(p.work.Data, (p.productRow()+tile.Quad)*p.work.Stride)
	p.share, p.variance, p.scale = tile.Resize(p.share, n), tile.Resize(p.variance, n), tile.Resize(p.scale, n)
	if cap(p.Order) < n {
		p.Order = make([]int, n, cap(p.share))
	}
	p.Order = p.Order[:n]
	return p
}

// Release gives the memory back.
func (p *Pivoted[T]) Release() { tile.Give[T](&pivotedPools, p) }

// productRow is the row of work in which a step sums the panel's part of its row. It
// lies beyond the last quad of S.
func (p *Pivoted[T]) productRow() int { return p.n + tile.Quad }

// load copies a into work, and starts each variable with all of its variance.
func (p *Pivoted[T]) load(a *tile.Matrix[T]) error {
	if !p.work.ReadTriangle(a, p.n) {
		return fault.ErrNotFinite
	}
	for j := range p.n {
		diagonal := p.work.Row(j)[j]
		if diagonal < 0 {
			return fault.ErrNotPositiveDefinite
		}
		variance := max(diagonal, num.LeastNormal[T]())
		p.Order[j], p.share[j], p.variance[j], p.scale[j] = j, diagonal/variance, variance, 1/num.Sqrt(variance)
	}
	return nil
}

// eliminate finds the rows of R and sets Rank. It leaves S below them. The first pivot is
// that of the given variable, unless another has a larger share.
func (p *Pivoted[T]) eliminate(first int, tol T) {
	next := first
	for j, share := range p.share {
		if share > p.share[next] {
			next = j
		}
	}
	product := p.work.Row(p.productRow())[:p.n]
	clear(p.work.Data[p.productRow()*p.work.Stride:])
	top, k := 0, 0 // The panel is rows [top, k).
	for ; k < p.n; k++ {
		if k-top == pivotedPanelRows {
			p.work.SubtractSquare(top, k, p.n)
			top = k
		}
		p.swap(k, next)
		if k > top {
			p.work.SubtractRowOfSquare(top, k, p.n, p.productRow())
		}
		pivot := p.work.Row(k)[k] + product[k]
		if !(pivot > tol*p.variance[k]) {
			break
		}
		next = p.finishRow(k, num.Sqrt(pivot), product)
	}
	p.Rank = k
	p.work.SubtractSquare(top, k, p.n)
}

// finishRow turns row k of S into that of R, whose diagonal element is root. It clears
// product, takes from each later variable's share, and returns the place of the largest.
func (p *Pivoted[T]) finishRow(k int, root T, product []T) (next int) {
	row, share, scale := p.work.Row(k)[:len(product)], p.share[:len(product)], p.scale[:len(product)]
	row[k] = root
	reciprocal := 1 / root
	next = k + 1
	var largest T
	for j := k + 1; j < len(product); j++ {
		r := (row[j] + product[j]) * reciprocal
		scaled := r * scale[j]
		left := share[j] - scaled*scaled
		row[j], product[j], share[j] = r, 0, left
		if left > largest {
			next, largest = j, left
		}
	}
	return next
}

// swap exchanges the variables at k and j ≥ k, in R's finished rows and in S's triangle.
func (p *Pivoted[T]) swap(k, j int) {
	if j == k {
		return
	}
	p.Order[k], p.Order[j] = p.Order[j], p.Order[k]
	p.share[k], p.share[j] = p.share[j], p.share[k]
	p.variance[k], p.variance[j] = p.variance[j], p.variance[k]
	p.scale[k], p.scale[j] = p.scale[j], p.scale[k]

	data, stride := p.work.Data, p.work.Stride
	for at := k; at < k*stride; at += stride {
		data[at], data[at+j-k] = data[at+j-k], data[at]
	}
	rowK, rowJ := p.work.Row(k)[:p.n], p.work.Row(j)[:p.n]
	rowK[k], rowJ[j] = rowJ[j], rowK[k]
	for i := k + 1; i < j; i++ {
		rowK[i], data[i*stride+j] = data[i*stride+j], rowK[i]
	}
	for i := j + 1; i < len(rowK); i++ {
		rowK[i], rowJ[i] = rowJ[i], rowK[i]
	}
}

// findIndefinite looks for an element of S that is larger than limit in units of its
// two variables, and returns the later of them, by its number in A.
func (p *Pivoted[T]) findIndefinite(limit T) (variable int, found bool) {
	for i := p.Rank; i < p.n; i++ {
		scale := p.scale[i:]
		for j, s := range p.work.Row(i)[i:][:len(scale)] {
			if scaled := s * scale[j] * scale[0]; !(scaled <= limit && scaled >= -limit) {
				return p.Order[i+j], true
			}
		}
	}
	return 0, false
}

// hidesDependence reports whether the variables that were kept are dependent to within
// rounding, although every pivot's share is above it.
//
// Let R₁₁ be their factor, in units of their variances. If R₁₁·x = (1, …, 1), then 1/xᵀx
// estimates the least eigenvalue of R₁₁ᵀR₁₁. Unlike a pivot, it sees the growth of β.
func (p *Pivoted[T]) hidesDependence(rounding T) bool {
	// β can grow far only while the shares fall, so a large last share saves the solve.
	const beyondSuspicion = 0x1p-4
	if p.Rank == 0 || p.share[p.Rank-1] <= rounding || p.share[p.Rank-1] > beyondSuspicion {
		return false
	}
	x := p.work.Row(p.productRow())[:p.Rank]
	var squares float64
	for i := len(x) - 1; i >= 0; i-- {
		row, rest := p.work.Row(i)[:len(x)], T(1)
		for j := len(x) - 1; j > i; j-- {
			rest -= row[j] * x[j]
		}
		x[i] = rest / row[i]
		scaled := float64(x[i] / p.scale[i])
		squares += scaled * scaled
	}
	return num.Explained[T](1, squares, p.n)
}

// WriteTo sets r to the factor, with zeros in the rows from Rank on.
func (p *Pivoted[T]) WriteTo(r *tile.Matrix[T]) {
	for i := p.Rank; i < p.n; i++ {
		clear(p.work.Row(i)[i:p.n])
	}
	p.work.WriteTriangle(r, p.n)
}

// RowInOrderOfA returns row i < Rank of the factor, with each element in the place that
// its variable has in A. The next call overwrites it.
func (p *Pivoted[T]) RowInOrderOfA(i int) []T {
	x, row := p.work.Row(p.productRow())[:p.n], p.work.Row(i)
	clear(x)
	for j := i; j < p.n; j++ {
		x[p.Order[j]] = row[j]
	}
	return x
}
