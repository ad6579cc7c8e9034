package rankk

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

// widths has every narrow one, and enough of the others to meet each kind of tile and edge.
func widths(most int) (all []int) {
	for width := 1; width <= most; width += 1 + width/36*2 {
		all = append(all, width)
	}
	return all
}

func kernelsMatch[T num.Float](t *testing.T) {
	seen := map[outcome]bool{}
	for _, lower := range []bool{false, true} {
		for _, count := range []int{1, 2, 3, 4, 7, 8, 13, 16, 23, groupLimit - 1, groupLimit} {
			// The sizes of R's diagonal give each outcome.
			for _, size := range []T{3, -4, 0.5, steepSize, 0.05, 0.001} {
				for _, updates := range []int{count, count / 2, 0} {
					name := fmt.Sprint("reflector, count ", count, ", size ", size, ", updates ", updates, ", lower ", lower)
					twins.Require(t, name, reflectorCase(seen, count, updates, size, lower))
				}
			}
		}
		for _, width := range widths(145) {
			name := fmt.Sprint(", width ", width, ", lower ", lower)
			twins.Require(t, "weigh"+name, weighCase[T](width))
			twins.Require(t, "reflect"+name, reflectCase[T](width, lower, false, false))
			twins.Require(t, "save and reflect"+name, reflectCase[T](width, lower, true, false))
			twins.Require(t, "reflect in turn"+name, reflectCase[T](width, lower, width%3 == 0, true))
			twins.Require(t, "givens"+name, givensCase[T](width, lower))
		}
	}
	require.Len(t, seen, 4)
}

// Each element has a place of its own in the journal.
func TestJournalPlaces(t *testing.T) {
	for _, lower := range []bool{false, true} {
		for _, shape := range []struct{ rows, cols int }{{3, 3}, {6, 150}, {70, 70}, {100, 135}} {
			var j journal[float64]
			j.begin(shape.rows, shape.cols, 64, lower)
			taken := make([]bool, len(j.data))
			for row := range shape.rows {
				for column := row; column < shape.cols; column++ {
					at, _ := j.locate(row&^(tile.Quad-1), column)
					at += inQuad[float64](row%tile.Quad, 0)
					require.False(t, taken[at], "%+v, element (%d, %d)", shape, row, column)
					taken[at] = true
				}
			}
		}
	}
}

func weighCase[T num.Float](width int) twins.Case[T] {
	return func(fill func(int) []T) []T {
		step := tile.PaddedStride[T](width)
		p := weighArgs[T]{fill(3*width + 2), fill(3 * step), []place[T]{{2 * step, 0.5}, {0, 3}, {step, 1}}, width + 1}
		sum := p.weighKernel(width)
		return slices.Concat(p.src, p.dst, []T{T(sum)})
	}
}

// testBlock sets b to whole quads of the given width, and returns a function that gathers
// all of it that a kernel could have written.
func testBlock[T num.Float](b *block[T], fill func(int) []T, count, rows, width int, lower, saving bool) (results func() []T) {
	b.Matrix = tile.Matrix[T]{Data: fill((rows + 1) * (width + 1)), RowStep: width + 1, ColStep: 1}
	if lower {
		b.RowStep, b.ColStep = 1, rows+1
	}
	b.xStep, b.count = tile.PaddedStride[T](width), count
	b.x, b.savedStep = fill(count*b.xStep), tile.RoundUp(width, lineLength[T]())
	if saving {
		b.saved = fill(rows * b.savedStep)
	}
	return func() []T { return slices.Concat(b.Data, b.x, b.saved) }
}

// steepSize is so large that only the one pivot which reflectorCase then shrinks plays a part.
const steepSize = 50

func reflectorCase[T num.Float](seen map[outcome]bool, count, updates int, size T, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		var p pivots[T]
		results := testBlock(&p.block, fill, count, 3*tile.Quad, 3*tile.Quad, lower, count%2 == 0)
		p.recordStep, p.updates = recordSize(count)+recordHead, updates
		p.records = fill(3*p.recordStep + recordOverrun)
		row := count % 3 * tile.Quad
		for k := range tile.Quad {
			*p.At(row+k, row+k) = size
		}
		if size == steepSize {
			var squares T
			for i := range count {
				squares += p.x[i*p.xStep+row] * p.x[i*p.xStep+row]
			}
			*p.At(row, row) = num.Sqrt(squares) / 0.975
		}
		p.begin(p.x, fill(workSize), newSigns[T]())
		outcome := p.reflectorKernel(row)
		seen[outcome] = true
		all := slices.Concat(results(), p.scalars[:], []T{T(outcome)})
		if outcome == steep {
			p.recordInTurn(row)
		}
		if outcome == reflected || outcome == steep {
			all = append(all, p.records[:count%3*p.recordStep+recordSize(count)]...)
		}
		return all
	}
}

func reflectCase[T num.Float](width int, lower, saving, inTurn bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		var r reflections[T]
		left := width % 7 * tile.Quad
		results := testBlock(&r.block, fill, 1+width%5, 3*tile.Quad, left+width, lower, saving)
		r.recordStep = recordSize(r.count) + width%2*recordHead
		r.records = fill(3 * r.recordStep)
		r.reflectKernel(tile.Of(width%2*tile.Quad, 3*tile.Quad, left, left+width), inTurn)
		return results()
	}
}

func givensCase[T num.Float](width int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		var b block[T]
		results := testBlock(&b, fill, 2, tile.Quad, tile.Quad+width, lower, false)
		one := interchange[T]{vector: 1, rotations: [2 * tile.Quad]T(fill(2 * tile.Quad))}
		b.interchange(tile.Of(0, tile.Quad, tile.Quad, tile.Quad+width), []interchange[T]{one})
		return results()
	}
}
