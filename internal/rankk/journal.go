package rankk

import (
	"unsafe"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A journal holds the old elements of a factor, which the kernels store as they load them.
// It lies in the order of the wave, so that those stores are one stream of whole cache lines.
//
// The unit is a panel: a block of rows across one chunk of an upper factor, or across 32
// columns of a lower one. An upper factor's panels go along its rows, and a lower factor's
// down its columns. Within a panel the quads follow each other. Within a quad comes a cache
// line from each of its four rows, and then the next four lines.
type journal[T num.Float] struct {
	data          []T
	height, width int // the factor's, rounded up to a quad and to a block
	chunkWidth    int
	lower         bool
	ahead         int // how far the kernels prefetch
}

func lineLength[T num.Float]() int { return tile.LineBytes / num.SizeOf[T]() }

// inQuad is the place of an element in the lines of a quad.
func inQuad[T num.Float](row, column int) int {
	return column + (tile.Quad-1)*(column&-lineLength[T]()) + row*lineLength[T]()
}

func (j *journal[T]) begin(rows, cols, chunkWidth int, lower bool) {
	j.height, j.width = tile.RoundUp(rows, tile.Quad), tile.RoundUp(cols, schedule.BlockRows)
	j.chunkWidth, j.lower, j.ahead = chunkWidth, lower, upperJournalLeadBytes/num.SizeOf[T]()
	if lower {
		j.ahead = lowerJournalLead
	}
	last, _ := j.locate(j.height-tile.Quad, j.width-1)
	j.data = tile.Resize(j.data, last+inQuad[T](tile.Quad-1, 0)+1)
}

// locate returns the place of R(k, column), where k starts a quad, and the width of its panel.
func (j *journal[T]) locate(k, column int) (at, width int) {
	const block = schedule.BlockRows
	if j.lower {
		// The strips on the left form a staircase, and then a rectangle if the rows end first.
		left := column &^ (block - 1)
		stairs := min(left, j.height&^(block-1))
		before := stairs/2*(stairs+block) + (left-stairs)*j.height
		return before + k*block + inQuad[T](0, column-left), block
	}

	// The blocks above form a staircase. A block's first panel starts on the diagonal.
	top, chunk := k&^(block-1), column&-j.chunkWidth
	left := max(top, chunk)
	width = min(j.width, chunk+j.chunkWidth) - left
	before := top*(j.width-(top-block)/2) + (left-top)*min(block, j.height-top)
	return before + (k-top)*width + inQuad[T](0, column-left), width
}

// save writes a tile of the block to the journal, if there is one, as the assembly does.
func (b *block[T]) save(t tile.Tile) {
	if b.saved == nil {
		return
	}
	skipped := int(uintptr(unsafe.Pointer(&b.saved[0]))%tile.LineBytes) / num.SizeOf[T]()
	for row := t.Top; row < t.Bottom; row++ {
		start := row&^(tile.Quad-1)*b.savedStep - skipped
		for column := t.Left; column < t.Right; column++ {
			b.saved[start+inQuad[T](row%tile.Quad, skipped+column)] = *b.At(row, column)
		}
	}
}

// restore undoes all changes to a tile since it was saved.
func (j *journal[T]) restore(m *tile.Matrix[T], t tile.Tile) {
	line := lineLength[T]()
	for k := t.Top; k < t.Bottom; k += tile.Quad {
		for left, right := max(t.Left, k), 0; left < t.Right; left = right {
			right = min(t.Right, tile.RoundUp(left+1, line))
			at, _ := j.locate(k, left)
			saved := j.data[at:]
			for row := k; row < min(k+tile.Quad, t.Bottom, right); row++ {
				first := max(left, row)
				to := m.Index(row, first)
				for _, element := range saved[(row-k)*line:][first-left : right-left] {
					m.Data[to] = element
					to += m.ColStep
				}
			}
		}
	}
}
