package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/rankk"
	"github.com/chol/chol/internal/tile"
)

// RankK changes the factor of A into that of A + Σ alpha[i]·xᵢxᵢᵀ, where xᵢ is
// x[i*ldx : i*ldx+N]. The weights may have any signs, in any order: only the sum
// must be positive definite, and if no weight is negative it may be singular.
// Either all the vectors are applied or, on an error, none.
//
// The workspace is pooled. It is O(kN), and one copy of the triangle if some
// weight is negative.
func (f *Factor[T]) RankK(alpha, x []T, ldx int) error {
	if !f.fits(f.N) || len(alpha) == 0 || ldx < f.N || !fault.Holds(len(x), len(alpha), f.N, ldx) {
		return f.rankKWithoutWork(alpha, x, ldx)
	}
	if len(alpha) == 1 {
		return f.RankOne(alpha[0], x[:f.N])
	}
	if f.N <= tinyOrder {
		if done, err := f.tinyRankK(alpha, x, ldx); done {
			return err
		}
	}
	var v rankk.Vectors[T]
	v.Alpha, v.X, v.N, v.Ldx = alpha, x, f.N, ldx
	if !v.CountSigns() {
		return ErrNotFinite
	}
	var m tile.Matrix[T]
	m.View(f.Data, f.Stride, f.Lower)
	return rankk.RankK(&m, f.N, &v, f.Workers)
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
