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

	// work has R's finished rows, and below them the upper triangle of S, from which the
	// panel is still to be subtracted. The kernel's data is the same memory.
	work bundle.Rows[T]
	pivotedRowArgs[T]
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
	// The last quad of S may run three rows and columns past n. The vectors follow it.
	rows, stride := n+tile.Quad-1, tile.PaddedStride[T](n+tile.Quad-1)
	p.n, p.stride, p.data = n, stride, tile.Resize(p.data, (rows+3)*stride)
	p.work.Data, p.work.Stride = p.data, stride
	p.unexplained, p.variance, p.share = p.work.Row(rows)[:n], p.work.Row(rows + 1)[:n], p.work.Row(rows + 2)[:n]
	if cap(p.Order) < n {
		p.Order = make([]int, n+n/4)
	}
	p.Order = p.Order[:n]
	return p
}

// Release gives the memory back.
func (p *Pivoted[T]) Release() { tile.Give[T](&pivotedPools, p) }

// load copies a into work, and starts each variable with all of its variance.
func (p *Pivoted[T]) load(a *tile.Matrix[T]) error {
	if !p.work.ReadTriangle(a, p.n) {
		return fault.ErrNotFinite
	}
	for j := range p.n {
		diagonal := p.data[j*p.stride+j]
		if diagonal < 0 {
			return fault.ErrNotPositiveDefinite
		}
		p.Order[j], p.unexplained[j], p.variance[j], p.share[j] = j, diagonal, diagonal, 1
		// A smaller variance has fewer digits, and is judged as if it were this one.
		if least := num.LeastNormal[T](); diagonal < least {
			p.variance[j], p.share[j] = least, diagonal/least
		}
	}
	return nil
}

// eliminate finds the rows of R and sets Rank. It leaves S below them. The first pivot is
// that of the given variable, unless another has a larger share.
func (p *Pivoted[T]) eliminate(first int, tol T) {
	next := p.largestShare(0)
	if p.share[first] == p.share[next] {
		next = first
	}
	top, k := 0, 0 // The panel is rows [top, k).
	for ; k < p.n && p.share[next] > tol; k++ {
		if k-top == pivotedPanelRows {
			p.work.SubtractSquare(top, k, p.n)
			top = k
		}
		root := num.Sqrt(p.unexplained[next])
		p.reciprocal = 1 / root
		p.swap(k, next)
		p.rowKernel(top, k, p.n)
		p.data[k*p.stride+k] = root
		next = p.largestShare(k + 1)
	}
	p.Rank = k
	p.work.SubtractSquare(top, k, p.n)
}

// largestShare returns the first place, from the given one on, of the largest share. If none
// is positive it returns the given place.
func (p *Pivoted[T]) largestShare(from int) int {
	var largest T
	at := 0
	for j, share := range p.share[from:] {
		if share > largest {
			at, largest = j, share
		}
	}
	return from + at
}

// swap exchanges the variables at k and j ≥ k, in R's finished rows and in S's triangle. It
// leaves the shares, which the step replaces.
func (p *Pivoted[T]) swap(k, j int) {
	if j == k {
		return
	}
	p.Order[k], p.Order[j] = p.Order[j], p.Order[k]
	p.unexplained[k], p.unexplained[j] = p.unexplained[j], p.unexplained[k]
	p.variance[k], p.variance[j] = p.variance[j], p.variance[k]

	// Above the diagonal, column j changes places with column k and then with row k.
	data, stride := p.data, p.stride
	inK, inJ := k, j
	for range k {
		data[inK], data[inJ] = data[inJ], data[inK]
		inK, inJ = inK+stride, inJ+stride
	}
	rowK, rowJ := p.work.Row(k)[:p.n], p.work.Row(j)[:p.n]
	for i := k + 1; i < j; i++ {
		inJ += stride
		rowK[i], data[inJ] = data[inJ], rowK[i]
	}
	rowK[k], rowJ[j] = rowJ[j], rowK[k]
	for i := j + 1; i < len(rowK); i++ {
		rowK[i], rowJ[i] = rowJ[i], rowK[i]
	}
}

// findIndefinite looks for an element of S that is larger than limit in units of its
// two variables, and returns the later of them, by its number in A.
func (p *Pivoted[T]) findIndefinite(limit T) (variable int, found bool) {
	deviation := p.share // The shares are no longer needed.
	for i := p.n - 1; i >= p.Rank; i-- {
		deviation[i] = num.Sqrt(p.variance[i])
		later, bound := deviation[i:], limit*deviation[i]
		for j, s := range p.work.Row(i)[i:][:len(later)] {
			if most := bound * later[j]; !(s <= most && s >= -most) {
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
	if p.Rank == 0 {
		return false
	}
	last := p.Rank - 1
	root := p.work.Row(last)[last]
	share := root * root / p.variance[last]
	if share <= rounding || share > beyondSuspicion {
		return false
	}
	x := p.unexplained[:p.Rank]
	var squares float64
	for i := len(x) - 1; i >= 0; i-- {
		row, rest := p.work.Row(i)[:len(x)], T(1)
		for j := len(x) - 1; j > i; j-- {
			rest -= row[j] * x[j]
		}
		x[i] = rest / row[i]
		scaled := float64(x[i] * num.Sqrt(p.variance[i]))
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
	x, row := p.share, p.work.Row(i)
	clear(x)
	for j := i; j < p.n; j++ {
		x[p.Order[j]] = row[j]
	}
	return x
}
