package chol

import (
	"github.com/chol/chol/internal/factorize"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the Cholesky factor of the N×N matrix whose element (i, j)
// is a[i*lda+j]. It reads only the triangle of a that matches f's.
//
// a may be f.Data. With lda equal to Stride the factorization is then in place,
// and [ErrNotPositiveDefinite] may leave the triangle overwritten. Otherwise an
// error changes nothing, at the cost of one pooled copy of the matrix.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	if !fault.HoldsSquare(len(f.Data), f.N, f.Stride) || !fault.HoldsSquare(len(a), f.N, lda) {
		if err := f.checkShape(); err != nil {
			return err
		}
		return fault.CheckMatrix("a", "lda", len(a), f.N, f.N, lda)
	}
	var r, input tile.Matrix[T]
	r.View(f.Data, f.Stride, f.Lower)
	input.View(a, lda, f.Lower)
	return factorize.Factorize(&r, &input, f.N)
}
