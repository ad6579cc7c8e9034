package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/qr"
	"github.com/chol/chol/internal/rankk"
	"github.com/chol/chol/internal/tile"
)

// RankK changes the factor of A into that of A + Σ alpha[i]·xᵢxᵢᵀ, where xᵢ is
// x[i*ldx : i*ldx+N]. The weights may have any signs, in any order: only the sum
// must be positive definite, and if no weight is negative it may be singular.
// Either all the vectors are applied or, on an error, none. If only one weight is not
// zero, the call is [Factor.RankOne].
//
// The workspace is pooled. It is about three times the size of the vectors, and holds a copy
// of the triangle too if some weight is negative. With more than N + 512 vectors it takes
// only 512 of them at a time, beside one more copy of the factor.
func (f *Factor[T]) RankK(alpha, x []T, ldx int) error {
	if !f.fits(f.N) || len(alpha) == 0 || ldx < f.N || !fault.Holds(len(x), len(alpha), f.N, ldx) {
		return f.rankKWithoutWork(alpha, x, ldx)
	}
	if len(alpha) == 1 {
		return f.RankOne(alpha[0], x[:f.N])
	}
	var v rankk.Vectors[T]
	v.Alpha, v.X, v.N, v.Ldx = alpha, x, f.N, ldx
	if !v.CountSigns() {
		return ErrNotFinite
	}
	if v.Updates+v.Downdates == 1 {
		return f.rankOneAmong(&v)
	}
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	if f.Data[0] == 0 {
		if done, err := qr.FillZeroFactor(&m, &v); done {
			return err
		}
	}
	if f.N <= tinyOrder && len(alpha) <= mostInTurn[f.N] {
		if done, err := f.tinyRankK(alpha, x, ldx, v.Downdates); done {
			return err
		}
	}
	return rankk.RankK(&m, f.N, &v, f.Workers)
}

// rankOneAmong applies the only vector whose weight is not zero.
func (f *Factor[T]) rankOneAmong(v *rankk.Vectors[T]) error {
	only := 0
	for i, alpha := range v.Alpha {
		if alpha != 0 {
			only = i
		} else if !num.AllFinite(v.At(i)) {
			return ErrNotFinite
		}
	}
	return f.RankOne(v.Alpha[only], v.At(only))
}

// rankKWithoutWork answers a call that is wrong or has nothing to do.
func (f *Factor[T]) rankKWithoutWork(alpha, x []T, ldx int) error {
	if err := f.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := fault.CheckMatrix("x", "ldx", len(x), len(alpha), f.N, ldx); err != nil {
		return err
	}
	if !num.AllFinite(alpha) {
		return ErrNotFinite
	}
	return nil
}
