package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [chol.ErrNotPositiveDefinite], and zero gives the zero factor.
//
// The errors of repeated calls, as in an exponentially weighted covariance, do not add up
// on one side, unless alpha is as near 1 as [chol.Factor.Scale] describes.
func (f *Factor[T]) Scale(alpha float64) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	switch {
	case !num.IsFinite(alpha):
		return chol.ErrNotFinite
	case alpha < 0:
		return chol.ErrNotPositiveDefinite
	case isSingle[T]():
		return scale[float32](f, alpha)
	}
	return scale[float64](f, alpha)
}

func scale[F num.Float, T Complex](f *Factor[T], alpha float64) error {
	m, root, inRange := viewOf[F](f), num.RootOf[F](alpha), rootFits[F](alpha)
	for i := range m.n {
		row := m.storedRow(i)
		var finite bool
		if inRange {
			finite = tile.ScaleByRoot(recast[F](row), root)
		} else {
			finite = weigh(row, row, num.WeightOf(alpha), 1)
		}
		if !finite {
			return chol.ErrNotFinite
		}
	}
	return nil
}

// rootFits reports whether √alpha is a normal number of type F. alpha is a float64, so its
// root may lie beyond float32's range though the scaled elements do not.
func rootFits[F num.Float](alpha float64) bool {
	return num.SizeOf[F]() == 8 || 0x1p-252 <= alpha && alpha <= 0x1p252
}
