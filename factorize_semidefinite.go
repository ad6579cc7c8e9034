package chol

import (
	"github.com/chol/chol/internal/factorize"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// FactorizeSemidefinite sets f to a factor of a matrix A that may be singular, and returns
// A's rank. It is Cholesky with diagonal pivoting. It reads A from a as [Factor.Factorize]
// does, and like it takes the order from f.
//
// perm, of length N, is set so that variable k of the factor is variable perm[k] of A. The
// rows of R from rank on are zero, so perm[rank:] are the variables that the others explain.
// Setting f.N to rank leaves the positive definite factor of the variables perm[:rank].
//
// If perm is nil, the factor is of A in its own order, and still triangular. At most rank of
// its rows are not zero, but they need not be the first. This takes several times as long.
//
// A variable counts as explained when at most tol of its own diagonal element is left, so the
// rank does not depend on the variables' units. A variable with no variance is always
// explained. A negative tol means (N+100)·ε, where ε is T's machine epsilon, which suits a
// matrix whose only errors are those of rounding. A smaller tol is raised to that where
// rounding would otherwise spoil the result.
//
// Element (i, j) of RᵀR differs from A's by at most tol·√(A(i, i)·A(j, j)), plus rounding. A
// matrix that is too indefinite for that is [ErrNotPositiveDefinite]. An error changes
// neither f nor perm, even when a is f.Data. The work is done in a pooled copy of the matrix.
func (f *Factor[T]) FactorizeSemidefinite(a []T, lda int, tol T, perm []int) (rank int, err error) {
	if err := f.checkMatrix("a", "lda", len(a), f.N, lda); err != nil {
		return 0, err
	}
	if perm != nil && len(perm) != f.N {
		return 0, fault.CheckVector("perm", len(perm), f.N)
	}
	if !num.IsFinite(tol) {
		return 0, ErrNotFinite
	}
	if f.N == 0 {
		return 0, nil
	}
	var r, input tile.Matrix[T]
	r.View(f.Data, f.Stride, f.Lower)
	input.View(nil, lda, f.Lower)
	input.Data = a // Through View, a would escape to the heap.
	pivoted, err := factorize.Semidefinite(&input, f.N, tol)
	if err != nil {
		return 0, err
	}
	defer pivoted.Release()
	if perm != nil {
		copy(perm, pivoted.Order)
		pivoted.WriteTo(&r)
		return pivoted.Rank, nil
	}
	// A definite matrix needs no pivoting. If rounding refuses it, the pivoted factor still serves.
	if pivoted.Rank == f.N && factorize.Factorize(&r, &input, f.N) == nil {
		return f.N, nil
	}
	return pivoted.Rank, f.rebuildInOrderOfA(pivoted)
}

// rebuildInOrderOfA makes f the factor of Σ xxᵀ over the rows x of the pivoted factor, with
// their elements put back in A's order. Each update fills at most one zero row, so the result
// is exactly singular where A's rank is short. None can overflow, since no element of R
// exceeds the square root of one of A.
func (f *Factor[T]) rebuildInOrderOfA(pivoted *factorize.Pivoted[T]) error {
	var r tile.Storage[T]
	r.View(f.Data, f.Stride, f.Lower)
	r.SetZero(f.N)
	serial := Factor[T]{N: f.N, Stride: f.Stride, Data: f.Data, Lower: f.Lower}
	for i := range pivoted.Rank {
		if err := serial.Update(pivoted.RowInOrderOfA(i)); err != nil {
			return err
		}
	}
	return nil
}
