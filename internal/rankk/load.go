package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A Loader copies each vector x of weight alpha to a row of a workspace, as √|alpha|·x. The
// updates come first, then the downdates, and last the vectors of weight zero, as they are.
type Loader[T num.Float] struct {
	places []place[T] // in the caller's order
}

// A place is where a vector goes in the workspace, and what multiplies it there.
// Its size is the same in both precisions.
type place[T num.Float] struct {
	offset int
	weight T
}

// Arrange gives each vector its row, in a workspace whose rows lie step elements apart. It
// reads the weights for the last time, so they may lie in the factor. If v counts neither
// updates nor downdates, all the weights are taken as zero.
func (l *Loader[T]) Arrange(v *Vectors[T], step int) {
	if cap(l.places) < len(v.Alpha) {
		l.places = make([]place[T], len(v.Alpha))
	}
	l.places = l.places[:len(v.Alpha)]
	places, applied := l.places, v.Updates+v.Downdates
	update, downdate, idle := 0, v.Updates*step, applied*step
	for i, alpha := range v.Alpha {
		to := &places[i]
		switch {
		case alpha == 0 || applied == 0:
			to.offset, to.weight = idle, 1
			idle += step
		case alpha > 0:
			to.offset, to.weight = update, num.WeightOf(alpha)
			update += step
		default:
			to.offset, to.weight = downdate, num.WeightOf(alpha)
			downdate += step
		}
	}
}

// Load copies elements [t.Left, t.Right) of vectors [t.Top, t.Bottom) to the starts of their
// rows in dst, in one kernel call. It returns the sum of what it wrote.
func (l *Loader[T]) Load(dst []T, v *Vectors[T], t tile.Tile) float64 {
	var args weighArgs[T]
	args.src, args.srcStep = v.X[t.Top*v.Ldx+t.Left:], v.Ldx
	args.dst, args.places = dst, l.places[t.Top:t.Bottom]
	return args.weighKernel(t.Right - t.Left)
}
