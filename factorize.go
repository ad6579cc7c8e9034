package chol

import (
	"fmt"

	"github.com/chol/chol/internal/factorize"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the Cholesky factor of the N×N matrix whose element (i, j)
// is a[i*lda+j]. It reads only one triangle of a: the upper one, or the lower if
// f.Lower is set.
//
// The order comes from f, not from a. The zero Factor has N = 0, so on it Factorize
// does nothing and returns nil. Make f with [New] first.
//
// A matrix that is not positive definite is [ErrNotPositiveDefinite]. One that is singular
// to within rounding may be accepted or refused. For such a matrix use
// [Factor.FactorizeShifted] or [Factor.FactorizeSemidefinite].
//
// a may be f.Data. With lda equal to Stride the factorization is then in place,
// and [ErrNotPositiveDefinite] may leave the triangle overwritten. Otherwise an
// error changes nothing, at the cost of one pooled copy of the matrix.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	// This is fitsMatrix, which is too large to inline. Its call would show at small orders.
	if !fault.HoldsSquare(len(f.Data), f.N, f.Stride) || !fault.HoldsSquare(len(a), f.N, lda) {
		return f.checkMatrix("a", "lda", len(a), f.N, lda)
	}
	var r, input tile.Matrix[T]
	r.View(f.Data, f.Stride, f.Lower)
	input.View(nil, lda, f.Lower)
	input.Data = a // Through View, a would escape to the heap.
	return factorize.Factorize(&r, &input, f.N)
}

// FactorizeShifted sets f to the factor of A + shift·I, and returns the shift. This is
// also known as jitter, a nugget or diagonal loading. It reads A from a as
// [Factor.Factorize] does, and like it takes the order from f.
//
// It tries least, then shifts that grow tenfold and end with most, and returns the first
// that works. If least is 0, the second is about N·ε times the largest diagonal element,
// where ε is T's machine epsilon. Each try costs up to one Factorize.
//
// If even most fails, the error is [ErrNotPositiveDefinite]. Unless 0 ≤ least ≤ most, it is
// [ErrShape], and if either is NaN or Inf it is [ErrNotFinite]. An error changes nothing,
// even when a is f.Data.
func (f *Factor[T]) FactorizeShifted(a []T, lda int, least, most T) (shift T, err error) {
	if !f.fitsMatrix(len(a), lda) || !(0 <= least && least <= most && num.IsFinite(most)) {
		if err := f.checkMatrix("a", "lda", len(a), f.N, lda); err != nil {
			return 0, err
		}
		if err := checkShifts(least, most); err != nil {
			return 0, err
		}
		return least, nil // The order is 0.
	}
	var r, input tile.Matrix[T]
	r.View(f.Data, f.Stride, f.Lower)
	input.View(nil, lda, f.Lower)
	input.Data = a // Through View, a would escape to the heap.
	return factorize.Shifted(&r, &input, f.N, least, most)
}

// checkShifts returns an error that is each of ErrShape and ErrNotFinite that applies.
func checkShifts[T Float](least, most T) error {
	const disorder = "%w: least = %g and most = %g are not in the order 0 ≤ least ≤ most"
	ordered, finite := 0 <= least && least <= most, num.IsFinite(least) && num.IsFinite(most)
	switch {
	case !ordered && !finite:
		return fmt.Errorf(disorder+": %w", ErrShape, least, most, ErrNotFinite)
	case !ordered:
		return fmt.Errorf(disorder, ErrShape, least, most)
	case !finite:
		return ErrNotFinite
	}
	return nil
}

// fitsMatrix reports whether N ≥ 1, and both f and an N×N argument have good shapes.
func (f *Factor[T]) fitsMatrix(length, stride int) bool {
	return fault.HoldsSquare(len(f.Data), f.N, f.Stride) && fault.HoldsSquare(length, f.N, stride)
}
