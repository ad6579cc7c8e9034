package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [ErrNotPositiveDefinite], and zero gives the zero factor.
//
// Each element is multiplied by √alpha with a single rounding, so the errors of repeated
// calls, as in an exponentially weighted covariance, do not add up on one side. That fails
// only for an alpha so near 1 that an element loses the same few last places call after
// call: within about 2e-5 of 1 in float32, and 1e-9 in float64. For such slow forgetting,
// scale once every k steps by the k-th power of alpha.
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
	m, root := f.matrix(), num.RootOf[T](float64(alpha))
	for i := range f.N {
		piece, _ := m.Run(tile.Triangle(f.N), i)
		if !tile.ScaleByRoot(piece, root) {
			return ErrNotFinite
		}
	}
	return nil
}
