package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// A reflection leaves rounding errors of the size of its largest vector in all that
// remains, which would drown the lighter rows (Powell and Reid). So a vector that
// outweighs a block of R first takes its place there, by Givens rotations.

// mostGrowth bounds the sum of the squares of P = Y·R⁻¹, and so holds that loss to a factor of 32.
const mostGrowth = 1 << 10

// An interchange rotates one vector with each of four rows.
type interchange[T num.Float] struct {
	vector    int
	rotations [2 * tile.Quad]T // the cosines, then the sines
}

// interchange appends to done at most one interchange for each column of the block.
// They are for the vectors that Gaussian elimination would take as pivots, so that
// the elements of P are small afterwards.
func (y *panel[T]) interchange(r *quad.Triangle[T], done []interchange[T]) []interchange[T] {
	for l := range tile.Quad {
		if i := y.outweighing(r, l); i >= 0 {
			done = append(done, interchange[T]{vector: i})
			rotateIn(r, y.row(i), &done[len(done)-1].rotations)
		}
	}
	return done
}

// outweighing returns the vector that has most left in column l once the rows above
// are eliminated from it, or −1 if none has twice as much as R.
func (y *panel[T]) outweighing(r *quad.Triangle[T], l int) int {
	// What is left is the product with the vector z that those rows take to zero.
	var z [tile.Quad]T
	z[l] = 1
	for i := l - 1; i >= 0; i-- {
		for j := i + 1; j <= l; j++ {
			z[i] -= r[quad.Index(i, j)] * z[j]
		}
		z[i] /= r[quad.Index(i, i)]
		if !num.IsFinite(z[i]) {
			z[i] = 0
		}
	}
	best, most := -1, 2*num.Abs(r[quad.Index(l, l)])
	for i := range y.count {
		row := y.row(i)
		if left := num.Abs(row[0]*z[0] + row[1]*z[1] + row[2]*z[2] + row[3]*z[3]); left > most {
			best, most = i, left
		}
	}
	return best
}

// rotateIn clears x into the block r.
func rotateIn[T num.Float](r *quad.Triangle[T], x *[tile.Quad]T, rotations *[2 * tile.Quad]T) {
	for i := range tile.Quad {
		c, s, h := num.Givens(r[quad.Index(i, i)], x[i])
		rotations[i], rotations[tile.Quad+i], r[quad.Index(i, i)], x[i] = c, s, h, 0
		for j := i + 1; j < tile.Quad; j++ {
			element := &r[quad.Index(i, j)]
			*element, x[j] = c**element+s*x[j], c*x[j]-s**element
		}
	}
}

// interchange applies a quad's interchanges to its tile.
func (b *block[T]) interchange(four tile.Tile, interchanges []interchange[T]) {
	args := givensArgs[T]{Matrix: b.Matrix}
	args.Data = b.Data[b.Index(four.Top, four.Left):]
	for i := range interchanges {
		args.x, args.rotations = b.x[interchanges[i].vector*b.xStep+four.Left:], &interchanges[i].rotations
		args.givensKernel(four.Right - four.Left)
	}
}
