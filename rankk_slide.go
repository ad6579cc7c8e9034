package chol

import "sync/atomic"

// slideOrder is the least order at which the trip through the factor that a slide
// saves costs more than its extra pivots. Only tests change it.
var slideOrder = 1000

// A slide is one downdate and one update in the same wave: the step of a sliding
// window. The downdate goes first, so that its pivots are bit for bit those of a
// solve that has already found them good, and no backup is needed.
type slide[T Float] struct {
	out, in *rotationWave[T]

	// updated is the row at which the update needs the careful code, or n. The
	// downdate goes on alone from there.
	updated atomic.Int64
}

var slides pools

// slide changes nothing unless done, which needs the downdate to be possible alone.
func (f *Factor[T]) slide(v *vectors[T], up, down int) (done bool, err error) {
	out, in, w := f.newWorkspace(), f.newWorkspace(), take[T, slide[T]](&slides)
	defer out.release()
	defer in.release()
	defer give[T](&slides, w)

	// Both vectors are known to be finite.
	s := out.schedule(0)
	out.beginDowndate(weightOf(v.alpha[down]), v.at(down), out.w)
	if reached, _ := runWave((*verdictWave[T])(out), s); reached < f.N {
		return false, nil
	}
	out.beginDowndate(weightOf(v.alpha[down]), v.at(down), out.spare)
	shrink, _ := in.beginUpdate(weightOf(v.alpha[up]), v.at(up))

	w.out, w.in, s.vectors = (*rotationWave[T])(out), (*rotationWave[T])(in), 2
	w.updated.Store(int64(f.N))
	_, sum := runWave(w, s)
	in.negative = out.negative
	return true, in.finishUpdate(int(w.updated.Load()), shrink, sum)
}

func (w *slide[T]) lead(t tile) (sum float64, ok bool) {
	sum, _ = w.out.lead(t)
	if t.top < int(w.updated.Load()) {
		written, ok := w.in.lead(t)
		if sum += written; !ok {
			w.updated.Store(int64(t.top))
		}
	}
	return sum, true
}

func (w *slide[T]) follow(t tile) float64 {
	sum := w.out.follow(t)
	t.bottom = min(t.bottom, int(w.updated.Load()))
	return sum + w.in.follow(t)
}
