package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/qr"
	"github.com/chol/chol/internal/tile"
)

// Transform changes the factor of A into that of M·A·Mᵀ, where element (i, j) of the N×N
// matrix M is m[i*ldm+j]. If A is the covariance of x, the result is that of Mx. So this is
// a Kalman filter's time update, with [Factor.RankK] to add the process noise.
//
// Both M and the factor may be singular. The new diagonal is not negative. It takes O(N³)
// time, and pooled memory of one to five N×N matrices. On any error, an overflow included,
// the factor is unchanged.
func (f *Factor[T]) Transform(m []T, ldm int) error {
	if !f.fits(f.N) || !fault.HoldsSquare(len(m), f.N, ldm) {
		return f.checkMatrix("m", "ldm", len(m), f.N, ldm) // It is nil for order 0.
	}
	var r tile.Matrix[T]
	r.View(f.Data, f.Stride, f.Lower)
	return qr.Transform(&r, f.N, m, ldm, f.Workers)
}
