package chol

import (
	"fmt"

	"github.com/chol/chol/internal/bundle"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// SolveK is [Factor.Solve] for k vectors, of which the ith is b[i*ldb : i*ldb+N]. For more
// than a few vectors it is much faster than a loop. The gaps between the vectors are neither
// read nor written.
//
// It works in a pooled copy of all k vectors, so on any error none of them is changed. The last
// bits of a solution may depend on k, but not on the values of the other vectors.
func (f *Factor[T]) SolveK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, true, true) }

// ForwardK is [Factor.Forward] for k vectors, which are laid out and treated as in [Factor.SolveK].
func (f *Factor[T]) ForwardK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, true, false) }

// BackwardK is [Factor.Backward] for k vectors, which are laid out and treated as in [Factor.SolveK].
func (f *Factor[T]) BackwardK(k int, b []T, ldb int) error { return f.solveK(k, b, ldb, false, true) }

func (f *Factor[T]) solveK(k int, b []T, ldb int, forward, backward bool) error {
	if k == 1 && f.fits(min(len(b), ldb, f.N)) {
		return f.solve(b[:f.N], forward, backward)
	}
	if k < 0 {
		return fmt.Errorf("%w: k = %d is negative", ErrShape, k)
	}
	if err := f.checkMatrix("b", "ldb", len(b), k, ldb); err != nil || k == 0 || f.N == 0 {
		return err
	}
	ws := f.newWorkspace()
	defer ws.release()
	ordinary, err := ws.inspectDiagonal()
	if err != nil {
		// As in Solve, a vector that is not finite is reported before a singular factor.
		for i := range k {
			if !num.AllFinite(b[i*ldb:][:f.N]) {
				return ErrNotFinite
			}
		}
		return err
	}
	if ordinary && worthBundling[T](f.N, k) {
		vectors := tile.Matrix[T]{Data: b, RowStep: 1, ColStep: ldb}
		return bundle.Solve(&ws.Matrix, f.N, &vectors, k, forward, backward)
	}
	held := tile.TakeFor[T, []T](&solutions, k, f.N)
	defer tile.Give[T](&solutions, held)
	*held = tile.Resize(*held, k*f.N)
	for i := range k {
		copy(ws.w, b[i*ldb:][:f.N])
		ws.substitute(ordinary, forward, backward)
		if !tile.ScaleInto((*held)[i*f.N:], ws.p[:f.N], 1) {
			return ErrNotFinite
		}
	}
	for i := range k {
		copy(b[i*ldb:][:f.N], (*held)[i*f.N:])
	}
	return nil
}

// solutions holds vectors that were solved one by one, until all are known to be finite.
var solutions tile.Pools

// worthBundling reports whether k vectors fill enough lanes to be solved side by side. A solve
// of one vector fills them all, but waits on its pivots if the factor is small. So the number
// rises with the order, to 4 in float64 and 6 in float32. The rule is a fit to BenchmarkRoutes.
func worthBundling[T Float](n, k int) bool {
	if num.SizeOf[T]() == 4 {
		return k >= leastBundled+min(3, n/48)
	}
	return k >= leastBundled+min(1, n/96)
}
