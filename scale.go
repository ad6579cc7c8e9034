package chol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [ErrNotPositiveDefinite], and zero gives the zero factor.
//
// Scale may be called again and again, as for an exponentially weighted covariance. Each
// element is multiplied by √alpha with a single rounding, so the errors fall on both sides
// and do not build up. The exception is an alpha very near 1: within about 2e-5 in float32,
// or 1e-9 in float64. An element then changes by nearly the same amount in every call, and
// is rounded the same way each time. For such slow forgetting, scale once in every k steps,
// by alpha to the power k.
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
