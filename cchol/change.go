package cchol

import (
	"errors"
	"slices"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Update changes the factor of A into that of A + xxᴴ. The factor may be singular, or zero.
func (f *Factor[T]) Update(x []T) error { return f.RankOne(1, x) }

// Downdate changes the factor of A into that of A − xxᴴ. It is stable, and knows
// whether the result is positive definite before it writes. If not, it returns
// [chol.ErrNotPositiveDefinite] and the factor is bit for bit as it was.
func (f *Factor[T]) Downdate(x []T) error { return f.RankOne(-1, x) }

// RankOne changes the factor of A into that of A + alpha·xxᴴ, as [Factor.Update] or
// [Factor.Downdate] does.
func (f *Factor[T]) RankOne(alpha float64, x []T) error {
	if err := f.checkVector("x", len(x)); err != nil {
		return err
	}
	return f.change([]float64{alpha}, x, f.N)
}

// RankK changes the factor of A into that of A + Σ alpha[i]·xᵢxᵢᴴ, where xᵢ is
// x[i*ldx : i*ldx+N]. The weights may have any signs, in any order: only the sum must
// be positive definite, and if no weight is negative it may be singular. Either all
// the vectors are applied or, on an error, none.
//
// The workspace is pooled. It is O(kN), and one copy of the triangle if some weight
// is negative.
func (f *Factor[T]) RankK(alpha []float64, x []T, ldx int) error {
	if err := f.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := fault.CheckMatrix("x", "ldx", len(x), len(alpha), f.N, ldx); err != nil {
		return err
	}
	return f.change(alpha, x, ldx)
}

func (f *Factor[T]) change(alpha []float64, x []T, ldx int) error {
	switch {
	case !num.AllFinite(alpha):
		return chol.ErrNotFinite
	case f.N == 0:
		return nil
	case isSingle[T]():
		return change[float32](f, alpha, x, ldx)
	}
	return change[float64](f, alpha, x, ldx)
}

func change[F num.Float, T Complex](f *Factor[T], alpha []float64, x []T, ldx int) error {
	ws := newWorkspace[F](f)
	updates, err := ws.enqueue(alpha, recast[number[F]](x), ldx)
	if err == nil {
		err = ws.allOrNothing(ws.queue[:updates], ws.queue[updates:])
	}
	ws.release()
	return err
}

// allOrNothing makes the changes in the queue, whose two parts it is given.
func (ws *workspace[F]) allOrNothing(updates, downdates []pending[F]) error {
	if len(downdates) == 0 {
		return ws.apply(updates)
	}
	// A lone downdate needs no copy if it can go first, since updates are never refused.
	if len(downdates) == 1 {
		if err := ws.downdate(&downdates[0]); err == nil {
			return ws.apply(updates)
		} else if len(updates) == 0 || !errors.Is(err, chol.ErrNotPositiveDefinite) {
			return err
		}
	}
	saved := ws.packed()
	ws.save(saved)
	err := ws.apply(ws.queue)
	if err != nil {
		ws.exchange(saved)
	}
	return err
}

// A pending change is a weighted vector that waits for its turn.
type pending[F num.Float] struct {
	w            []number[F] // the row that R gains or loses, times shrink
	sign, shrink F
}

// enqueue reads all of x, which may lie in the factor. It puts the updates first, so
// that only the sum need be positive definite.
func (ws *workspace[F]) enqueue(alpha []float64, x []number[F], ldx int) (updates int, err error) {
	stride := paddedStride[F](ws.n)
	rows := resize(&ws.rows, len(alpha)*stride)
	ws.queue = slices.Grow(ws.queue[:0], len(alpha))
	for i, signed := range alpha {
		given, w, weight := x[i*ldx:][:ws.n], rows[i*stride:][:ws.n], num.WeightOf(signed)
		sign, shrink := F(-1), F(1)
		if signed > 0 {
			sign, shrink = 1, num.Headroom(ws.Data[0].re, F(weight*float64(num.Abs(given[0].re)+num.Abs(given[0].im))))
		}
		if weight *= float64(shrink); !weigh(w, given, weight, ws.conjugation*weight) {
			if err = chol.ErrNotPositiveDefinite; signed >= 0 || !allFinite(given) {
				return 0, chol.ErrNotFinite
			}
		}
		if signed == 0 {
			continue
		}
		place := len(ws.queue)
		ws.queue = ws.queue[:place+1]
		if signed > 0 {
			if updates < place {
				ws.queue[place] = ws.queue[updates]
			}
			place, updates = updates, updates+1
		}
		next := &ws.queue[place]
		next.w, next.sign, next.shrink = w, sign, shrink
	}
	return updates, err
}

// beginChange makes a pending change the vector in the given place of a group.
func (ws *workspace[F]) beginChange(place int, next *pending[F]) *vector[F] {
	v := ws.begin(place, next.sign, num.Negligible[F](), next.shrink*next.shrink)
	v.w, v.shrink = next.w, next.shrink
	return v
}

// downdate removes one vector. One pass gives the verdict, and a second writes.
func (ws *workspace[F]) downdate(lone *pending[F]) error {
	v := ws.beginChange(0, lone)
	if ws.hasPhases() {
		return v.downdateRows(0)
	}
	copy(v.v, v.w)
	if reached, _ := ws.run((*verdictWave[F])(v), 0, ws.n); reached == ws.n {
		return ws.checkResult(v.rotate(tile.Triangle(ws.n)))
	}
	if v.lastT < -num.Doubtful[F]() && num.IsFinite(v.lastT) {
		return chol.ErrNotPositiveDefinite
	}
	return v.downdateRows(0)
}

// apply makes the changes in turn, with one pass for each group of them.
func (ws *workspace[F]) apply(changes []pending[F]) error {
	if len(changes) > 0 && ws.hasPhases() {
		ws.removePhases()
	}
	var sum float64
	for ; len(changes) > 0; changes = changes[min(groupSize, len(changes)):] {
		group := changes[:min(groupSize, len(changes))]
		for i := range group {
			ws.beginChange(i, &group[i])
		}
		sum += ws.rotateFrom(0)
		for i := range group {
			written, err := ws.finish(i)
			if err != nil {
				return err
			}
			sum += written
		}
	}
	return ws.checkResult(sum)
}

// finish takes one vector of a group on from the row at which it stopped.
func (ws *workspace[F]) finish(place int) (sum float64, err error) {
	ws.group = ws.vectors[place : place+1]
	for v := &ws.group[0]; v.stop < ws.n; {
		if sum += ws.rotateFrom(v.stop); v.stop == ws.n {
			break
		}
		if !v.isUpdate() {
			return sum, v.downdateRows(v.stop)
		}
		sum += v.updateBlock()
	}
	return sum, nil
}

// rotateFrom takes each vector of the group as far as the kernels can.
func (ws *workspace[F]) rotateFrom(top int) (sum float64) {
	for i := range ws.group {
		ws.group[i].stop = ws.n
	}
	_, sum = ws.run((*rotationWave[F])(ws), top, ws.n)
	return sum
}
