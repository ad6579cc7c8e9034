package chol

import "github.com/chol/chol/internal/bundle"

// Gram sets the N×N matrix whose element (i, j) is a[i*lda+j] to A = RᵀR. It writes both
// triangles, which are exactly symmetric, and works in pooled memory of about a's size.
// a may overlap the factor, which is then overwritten. On any error a is unchanged.
func (f *Factor[T]) Gram(a []T, lda int) error {
	if err := f.checkMatrix("a", "lda", len(a), f.N, lda); err != nil || f.N == 0 {
		return err
	}
	m := f.matrix()
	return bundle.Gram(&m, f.N, a, lda)
}

// Inverse sets the N×N matrix whose element (i, j) is a[i*lda+j] to A⁻¹, on the same terms as
// [Factor.Gram]. A zero on the factor's diagonal is [ErrNotPositiveDefinite]. To apply A⁻¹ to
// vectors, [Factor.Solve] and [Factor.SolveK] are more accurate.
func (f *Factor[T]) Inverse(a []T, lda int) error {
	if err := f.checkMatrix("a", "lda", len(a), f.N, lda); err != nil || f.N == 0 {
		return err
	}
	ws := f.newWorkspace()
	defer ws.release()
	// A pivot with no reciprocal needs no path of its own, since A⁻¹ then overflows.
	if _, err := ws.inspectDiagonal(); err != nil {
		return err
	}
	return bundle.Inverse(&ws.Matrix, f.N, a, lda)
}
