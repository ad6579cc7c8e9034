package cchol

import (
	"errors"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Update changes the factor of A into that of A + xxᴴ. The factor may be singular, or zero.
func (f *Factor[T]) Update(x []T) error { return f.RankOne(1, x) }

// Downdate changes the factor of A into that of A − xxᴴ. It is numerically stable, and finds
// out whether the result is positive definite before it writes anything. If the result is
// not, it returns [chol.ErrNotPositiveDefinite] and the factor is bit for bit as it was.
func (f *Factor[T]) Downdate(x []T) error { return f.RankOne(-1, x) }

// RankOne changes the factor of A into that of A + alpha·xxᴴ. It is [Factor.Update] for a
// positive alpha and [Factor.Downdate] for a negative one. An alpha of zero changes nothing.
func (f *Factor[T]) RankOne(alpha float64, x []T) error {
	if !f.fits(len(x)) {
		if err := f.checkVector("x", len(x)); err != nil {
			return err
		}
	}
	switch {
	case !num.IsFinite(alpha):
		return chol.ErrNotFinite
	case f.N == 0:
		return nil
	case isSingle[T]():
		return rankOne(f, alpha, recast[number[float32]](x))
	}
	return rankOne(f, alpha, recast[number[float64]](x))
}

func rankOne[F num.Float, T Complex](f *Factor[T], alpha float64, x []number[F]) (err error) {
	ws := newWorkspace[F](f)
	switch {
	case alpha < 0:
		err = ws.downdate(num.WeightOf(alpha), x)
	case alpha > 0:
		err = ws.update(num.WeightOf(alpha), x)
	case !allFinite(x):
		err = chol.ErrNotFinite
	}
	ws.release()
	return err
}

// RankK changes the factor of A into that of A + Σ alpha[i]·xᵢxᵢᴴ, where xᵢ is
// x[i*ldx : i*ldx+N]. The weights may have any signs, in any order: only the sum must
// be positive definite, and if no weight is negative it may be singular.
//
// RankK applies the vectors one at a time, the updates first. Unlike a loop of
// [Factor.RankOne], it applies none of them if one is not finite or the sum is not positive
// definite. To that end it may keep a pooled copy of the triangle while it applies negative
// weights. With a single nonzero weight it is RankOne.
func (f *Factor[T]) RankK(alpha []float64, x []T, ldx int) error {
	if err := f.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := fault.CheckMatrix("x", "ldx", len(x), len(alpha), f.N, ldx); err != nil {
		return err
	}
	switch {
	case !num.AllFinite(alpha):
		return chol.ErrNotFinite
	case f.N == 0:
		return nil
	case isSingle[T]():
		return rankK[float32](f, alpha, x, ldx)
	}
	return rankK[float64](f, alpha, x, ldx)
}

func rankK[F num.Float, T Complex](f *Factor[T], alpha []float64, x []T, ldx int) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	all := terms[F]{alpha: alpha, x: recast[number[F]](x), n: f.N, stride: ldx}

	// Weights and vectors that lie in the factor would change before their turn came.
	written := ws.Data[:ws.Index(ws.n-1, ws.n-1)+1]
	if tile.Overlap(alpha, written) {
		weights := newScratch[float64](len(alpha))
		defer weights.release()
		copy(weights.parts, alpha)
		all.alpha = weights.parts[:len(alpha)]
	}
	if tile.Overlap(all.x[:(len(alpha)-1)*ldx+f.N], written) {
		vectors := newScratch[F](len(alpha) * f.N)
		defer vectors.release()
		copies := vectors.numbers()
		for i := range alpha {
			copy(copies[i*f.N:], all.vector(i))
		}
		all.x, all.stride = copies, f.N
	}
	return ws.allOrNothing(&all)
}

// terms are the weighted vectors of a rank-k change.
type terms[F num.Float] struct {
	alpha     []float64
	x         []number[F]
	n, stride int
}

func (all *terms[F]) vector(i int) []number[F] { return all.x[i*all.stride:][:all.n] }

// A pass says which of the terms to apply, and how. A function value in its place would make
// the caller's vectors escape to the heap.
type pass int

const (
	theUpdates pass = iota
	theDowndates
	theDowndatesOrSpoil // for a caller that can restore the factor after an error
)

// apply makes the changes of one pass, until one fails.
func (ws *workspace[F]) apply(all *terms[F], which pass) (err error) {
	for i := 0; i < len(all.alpha) && err == nil; i++ {
		alpha, x := all.alpha[i], all.vector(i)
		switch {
		case alpha > 0 && which == theUpdates:
			err = ws.update(num.WeightOf(alpha), x)
		case alpha < 0 && which == theDowndates:
			err = ws.downdate(num.WeightOf(alpha), x)
		case alpha < 0 && which == theDowndatesOrSpoil:
			err = ws.downdateOrSpoil(num.WeightOf(alpha), x)
		}
	}
	return err
}

// allOrNothing applies the updates before the downdates, so that only the sum need be
// positive definite, and restores the factor if a downdate is refused.
func (ws *workspace[F]) allOrNothing(all *terms[F]) error {
	updates, downdates, err := ws.inspectTerms(all)
	if err != nil {
		return err
	}
	if downdates == 0 {
		return ws.apply(all, theUpdates)
	}
	// A lone downdate needs no copy if it can go first, since updates are never refused.
	if downdates == 1 {
		err := ws.apply(all, theDowndates)
		if err == nil {
			return ws.apply(all, theUpdates)
		}
		if updates == 0 || !errors.Is(err, chol.ErrNotPositiveDefinite) {
			return err
		}
	}
	saved := newScratch[F](ws.packedLength())
	defer saved.release()
	ws.save(saved.numbers())
	err = ws.apply(all, theUpdates)
	if err == nil {
		err = ws.apply(all, theDowndatesOrSpoil)
	}
	if err != nil {
		ws.exchange(saved.numbers())
	}
	return err
}

// inspectTerms counts the weights of each sign, and finds any fault in the vectors before
// the first of them is applied.
func (ws *workspace[F]) inspectTerms(all *terms[F]) (updates, downdates int, err error) {
	for i, alpha := range all.alpha {
		var finite bool
		if alpha > 0 {
			updates++
			finite = ws.loadUpdate(num.WeightOf(alpha), all.vector(i))
		} else {
			finite = allFinite(all.vector(i))
		}
		if alpha < 0 {
			downdates++
		}
		if !finite {
			return 0, 0, chol.ErrNotFinite
		}
	}
	return updates, downdates, nil
}
