package chol

import (
	"math"

	"github.com/chol/chol/internal/factorize"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the factorization of the N×N matrix whose element (i, j) is
// a[i*lda+j]. It reads only the upper triangle of a.
//
// The order comes from f, not from a. The zero LDL has N = 0, so on it Factorize does
// nothing and returns nil. Set N, Stride and Data first.
//
// A matrix that is not positive definite is [ErrNotPositiveDefinite]. The work is done in a
// pooled copy of the matrix, so an error changes nothing, even when a is f.Data.
//
// U and D are derived from the Cholesky factor, so they may be off by a rounding even where
// the exact values are representable.
func (f *LDL[T]) Factorize(a []T, lda int) error {
	storage := Factor[T]{N: f.N, Stride: f.Stride, Data: f.Data}
	if !storage.fitsMatrix(len(a), lda) {
		return storage.checkMatrix("a", "lda", len(a), f.N, lda)
	}
	result := tile.Matrix[T]{Data: f.Data, RowStep: f.Stride, ColStep: 1}
	input := tile.Matrix[T]{Data: a, RowStep: lda, ColStep: 1}
	return factorize.LDL(&result, &input, f.N)
}

// LogDet returns the natural logarithm of the determinant of A, without overflow. It is
// −Inf if D holds a zero. It is NaN if D holds a negative element, or f has a bad shape.
func (f *LDL[T]) LogDet() float64 {
	storage := Factor[T]{N: f.N, Stride: f.Stride, Data: f.Data}
	if storage.checkShape() != nil {
		return math.NaN()
	}
	product := num.NewProduct()
	for k := range f.N {
		d := f.Data[k*f.Stride+k]
		if d < 0 {
			return math.NaN()
		}
		product.Times(float64(d))
	}
	return product.Log()
}
