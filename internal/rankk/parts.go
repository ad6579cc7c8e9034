package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A change works on a copy of its vectors. When they would take more memory than the factor,
// it copies the factor instead, and applies the vectors to that draft a part at a time. The
// caller's memory is written only at the end, so an error still changes nothing, and the
// arguments may still lie in the factor.

// A draft is the state of a change in parts.
type draft[T num.Float] struct {
	tile.Matrix[T]
	rows, workers int

	alpha    []T // one part's weights, with 0 for those of the other sign
	partRest []T // what a trapezoid leaves of that part
	rest     []T // and of all the vectors
}

var drafts tile.Pools

// inParts is RankK for very many vectors.
func inParts[T num.Float](m *tile.Matrix[T], rows int, v *Vectors[T], workers int) error {
	tail := 0
	if v.Rest != nil {
		tail = v.N - rows
	}
	d := tile.TakeFor[T, draft[T]](&drafts, v.N+len(v.Alpha)*min(1, tail), max(rows, tail))
	defer tile.Give[T](&drafts, d)
	d.rows, d.workers = rows, workers
	d.rest = tile.Resize(d.rest, len(v.Alpha)*tail)
	d.partRest = tile.Resize(d.partRest, vectorsPerPart*tail)
	d.alpha = tile.Resize(d.alpha, vectorsPerPart)

	runs, length := rows, v.N
	if m.IsLower() {
		runs, length = v.N, rows
	}
	stride := tile.PaddedStride[T](length)
	d.View(tile.Resize(d.Data, runs*stride), stride, m.IsLower())
	whole := tile.Of(0, rows, 0, v.N)
	copyTile(&d.Matrix, m, whole)

	// With all the updates first, every stage is positive definite if the sum is.
	if err := d.applySign(v, 1, tail); err != nil {
		return err
	}
	if v.Downdates > 0 {
		if err := d.applySign(v, -1, tail); err != nil {
			return err
		}
	}
	copyTile(m, &d.Matrix, whole)
	for i := 0; i < len(v.Alpha) && tail > 0; i++ {
		copy(v.Rest[i*v.Ldrest:], d.rest[i*tail:][:tail])
	}
	return nil
}

// applySign applies the vectors whose weights have the given sign, and checks that the others
// are finite. It keeps tail elements of each one's rest. A weight of zero counts as positive.
func (d *draft[T]) applySign(v *Vectors[T], sign T, tail int) error {
	isDue := func(alpha T) bool { return (alpha < 0) == (sign < 0) }
	for first := 0; first < len(v.Alpha); first += vectorsPerPart {
		given := v.Alpha[first:min(len(v.Alpha), first+vectorsPerPart)]
		part := Vectors[T]{Alpha: d.alpha[:len(given)], X: v.X[first*v.Ldx:], N: v.N, Ldx: v.Ldx}
		if tail > 0 {
			part.Rest, part.Ldrest = d.partRest, tail
		}
		clear(part.Alpha)
		for i, alpha := range given {
			if isDue(alpha) {
				part.Alpha[i] = alpha
			}
		}
		part.CountSigns()
		if err := atOnce(&d.Matrix, d.rows, &part, d.workers); err != nil {
			return err
		}
		for i, alpha := range given {
			if tail > 0 && isDue(alpha) {
				copy(d.rest[(first+i)*tail:], d.partRest[i*tail:][:tail])
			}
		}
	}
	return nil
}

// copyTile copies between two matrices of the same layout.
func copyTile[T num.Float](dst, src *tile.Matrix[T], t tile.Tile) {
	first, end := src.Runs(t)
	for i := first; i < end; i++ {
		from, _ := src.Run(t, i)
		to, _ := dst.Run(t, i)
		copy(to, from)
	}
}
