package chol

import (
	"github.com/chol/chol/internal/blocked"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the Cholesky factor of the N×N matrix whose element (i, j)
// is a[i*lda+j]. It reads only the triangle of a that matches f's.
//
// a may be f.Data. With lda equal to Stride the factorization is then in place,
// and [ErrNotPositiveDefinite] leaves the triangle overwritten. Otherwise an
// error changes nothing, at the cost of one pooled copy of the triangle.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := fault.CheckMatrix("a", "lda", len(a), f.N, f.N, lda); err != nil || f.N == 0 {
		return err
	}
	ws := f.newWorkspace()
	defer ws.release()
	input := (&Factor[T]{Stride: lda, Data: a, Lower: f.Lower}).matrix()
	whole := tile.Triangle(f.N)
	if !input.ScanIsFinite(f.N, ws.w) {
		return ErrNotFinite
	}
	if &a[0] == &f.Data[0] && lda == f.Stride {
		return blocked.Factorize(&ws.Matrix, f.N)
	}

	// a may overlap f in any way, so all of it is read before f is written.
	saved := tile.NewBackup[T](f.N)
	defer saved.Release()
	saved.Save(&input, whole)
	for i := range f.N {
		piece, twin := saved.Twin(&ws.Matrix, whole, i)
		copy(ws.w, piece)
		copy(piece, twin)
		copy(twin, ws.w)
	}
	err := blocked.Factorize(&ws.Matrix, f.N)
	if err != nil {
		saved.Restore(&ws.Matrix, whole)
	}
	return err
}

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [ErrNotPositiveDefinite], and zero gives the zero factor.
func (f *Factor[T]) Scale(alpha T) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if !num.IsFinite(alpha) {
		return ErrNotFinite
	}
	if alpha < 0 {
		return ErrNotPositiveDefinite
	}
	m, root := f.matrix(), num.Sqrt(num.Abs(alpha))
	for i := range f.N {
		if piece, _ := m.Run(tile.Triangle(f.N), i); !tile.ScaleInto(piece, piece, root) {
			return ErrNotFinite
		}
	}
	return nil
}
