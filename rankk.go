package chol

import (
	"github.com/chol/chol/internal/blocked"
	"github.com/chol/chol/internal/fault"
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
	if len(alpha) == 1 && ldx >= f.N && len(x) >= f.N && f.N >= 0 {
		return f.RankOne(alpha[0], x[:f.N])
	}
	if err := f.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := fault.CheckMatrix("x", "ldx", len(x), len(alpha), f.N, ldx); err != nil {
		return err
	}
	var v blocked.Vectors[T]
	v.Alpha, v.X, v.N, v.Ldx = alpha, x, f.N, ldx
	if !v.CountSigns() {
		return ErrNotFinite
	}
	if f.N == 0 {
		return nil
	}
	if !reflectionsPay(&v) {
		return f.oneAtATime(&v)
	}
	m := f.matrix()
	return blocked.RankK(&m, f.N, &v, f.Workers)
}

// reflectionsPay compares the costs of the two methods. A reflection has a slower
// pivot than a rotation, but shares it and the trip through memory among a group.
func reflectionsPay[T Float](v *blocked.Vectors[T]) bool {
	perGroup := 5
	if v.N >= 1500 {
		perGroup = 3
	} else if v.N >= 200 || v.N > tinyOrder && v.N <= 2*tinyOrder {
		perGroup = 4
	}
	return v.Updates+v.Downdates >= perGroup*max(1, min(1, v.Updates)+min(1, v.Downdates))
}

var spareVectors tile.Pools

// oneAtATime makes the change with the rank-one code.
func (f *Factor[T]) oneAtATime(v *blocked.Vectors[T]) error {
	if err := v.Fault(); err != nil {
		return err
	}
	if !tile.Overlap(v.X, f.Data) {
		return f.inTurn(v)
	}
	spare := tile.Take[T, []T](&spareVectors)
	defer tile.Give[T](&spareVectors, spare)
	*spare = (*spare)[:0]
	for i := range v.Alpha {
		*spare = append(*spare, v.At(i)...)
	}
	v.X, v.Ldx = *spare, v.N
	return f.inTurn(v)
}

func (f *Factor[T]) inTurn(v *blocked.Vectors[T]) error {
	if v.Downdates == 0 {
		return f.updateEach(v)
	}
	if v.Downdates == 1 {
		if done, err := f.downdateFirst(v); done {
			return err
		}
	}
	m, saved := f.matrix(), tile.NewBackup[T](f.N)
	saved.Save(&m, tile.Triangle(f.N))
	err := f.updateEach(v)
	for i, alpha := range v.Alpha {
		if alpha < 0 && err == nil {
			err = f.downdateOnePass(alpha, v.At(i))
		}
	}
	if err != nil {
		saved.Restore(&m, tile.Triangle(f.N))
	}
	saved.Release()
	return err
}

// downdateFirst needs no backup, since the updates after a lone downdate cannot
// fail. It changes nothing unless done.
func (f *Factor[T]) downdateFirst(v *blocked.Vectors[T]) (done bool, err error) {
	var up, down int
	for i, alpha := range v.Alpha {
		if alpha > 0 {
			up = i
		} else if alpha < 0 {
			down = i
		}
	}
	if v.Updates == 1 && f.N >= tile.UncachedOrder {
		return f.slide(v, up, down)
	}
	if err := f.RankOne(v.Alpha[down], v.At(down)); err != nil {
		return v.Updates == 0, err
	}
	return true, f.updateEach(v)
}

func (f *Factor[T]) updateEach(v *blocked.Vectors[T]) (err error) {
	for i, alpha := range v.Alpha {
		if alpha > 0 && err == nil {
			err = f.RankOne(alpha, v.At(i))
		}
	}
	return err
}
