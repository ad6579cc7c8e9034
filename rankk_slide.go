package chol

import (
	"sync/atomic"

	"github.com/chol/chol/internal/blocked"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A slide is one downdate and one update in the same wave: the step of a sliding
// window. The downdate goes first, so that its pivots are bit for bit those of a
// solve that has already found them good, and no backup is needed.
type slide[T Float] struct {
	out, in *rotationWave[T]

	// updated is the row at which the update needs the careful code, or n. The
	// downdate goes on alone from there.
	updated atomic.Int64
}

var slides tile.Pools

// slide changes nothing unless done, which needs the downdate to be possible alone.
func (f *Factor[T]) slide(v *blocked.Vectors[T], up, down int) (done bool, err error) {
	out, in, w := f.newWorkspace(), f.newWorkspace(), tile.Take[T, slide[T]](&slides)
	defer out.release()
	defer in.release()
	defer tile.Give[T](&slides, w)

	// Both vectors are known to be finite.
	s := out.plan(0)
	out.beginDowndate(num.WeightOf(v.Alpha[down]), v.At(down), out.w)
	if reached, _ := schedule.RunWave((*verdictWave[T])(out), s); reached < f.N {
		return false, nil
	}
	out.beginDowndate(num.WeightOf(v.Alpha[down]), v.At(down), out.spare)
	shrink, _ := in.beginUpdate(num.WeightOf(v.Alpha[up]), v.At(up))

	w.out, w.in, s.Vectors = (*rotationWave[T])(out), (*rotationWave[T])(in), 2
	w.updated.Store(int64(f.N))
	_, sum := schedule.RunWave(w, s)
	in.negative = out.negative
	return true, in.finishUpdate(int(w.updated.Load()), shrink, sum)
}

func (w *slide[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	sum, _ = w.out.Lead(t)
	if t.Top < int(w.updated.Load()) {
		written, ok := w.in.Lead(t)
		if sum += written; !ok {
			w.updated.Store(int64(t.Top))
		}
	}
	return sum, true
}

func (w *slide[T]) Follow(t tile.Tile) float64 {
	sum := w.out.Follow(t)
	t.Bottom = min(t.Bottom, int(w.updated.Load()))
	return sum + w.in.Follow(t)
}
