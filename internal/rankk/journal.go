package rankk

import (
	"unsafe"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// These are here for go_asm.h.
const (
	lineBytes = tile.LineBytes
	blockRows = schedule.BlockRows
)

// A journal holds the old elements of a factor, which the kernels store from the
// registers that have just loaded them. It lies in the order of the wave, so those
// stores are one stream of whole cache lines: a line from each row of a quad, then the
// next four lines. The quads of an upper factor run to its last column, and those of a
// lower one across a strip of schedule.BlockRows columns.
type journal[T num.Float] struct {
	data          []T
	height, width int // the factor's, rounded up
	lower         bool
}

func lineLength[T num.Float]() int { return lineBytes / num.SizeOf[T]() }

// inQuad is the place of an element in the lines of a quad.
func inQuad[T num.Float](row, column int) int {
	return column + (tile.Quad-1)*(column&-lineLength[T]()) + row*lineLength[T]()
}

func (j *journal[T]) begin(rows, cols int, lower bool) {
	j.height, j.width, j.lower = tile.RoundUp(rows, tile.Quad), tile.RoundUp(cols, schedule.BlockRows), lower
	j.data = tile.Resize(j.data, j.index(j.height-tile.Quad, j.width-1)+(tile.Quad-1)*lineLength[T]()+1)
}

// index is the place of R(k, column), where k starts a quad.
func (j *journal[T]) index(k, column int) int {
	const block = schedule.BlockRows
	if j.lower {
		left := column &^ (block - 1)
		triangle := min(left, j.height&^(block-1))
		return triangle/2*(triangle+block) + (left-triangle)*j.height + k*block + inQuad[T](0, column-left)
	}
	top := k &^ (block - 1)
	return top*(j.width-(top-block)/2) + (k-top)*(j.width-top) + inQuad[T](0, column-top)
}

// step is the room that each row takes, in the block of rows that holds row k.
func (j *journal[T]) step(k int) int {
	if j.lower {
		return schedule.BlockRows
	}
	return j.width - k&^(schedule.BlockRows-1)
}

// ahead is the distance to what will be written soon: the same columns of the next
// quad, or in a lower factor of the next block.
func (j *journal[T]) ahead(k int) int {
	if j.lower {
		return blockRows * j.step(k)
	}
	return tile.Quad * j.step(k)
}

// from returns the journal from R(k, column) on.
func (j *journal[T]) from(k, column int) []T { return j.data[j.index(k, column):] }

// save writes a tile of the block to the journal, if there is one, as the assembly does.
func (p *blockArgs[T]) save(t tile.Tile) {
	if p.saved == nil {
		return
	}
	skipped := int(uintptr(unsafe.Pointer(&p.saved[0]))%lineBytes) / num.SizeOf[T]()
	for row := t.Top; row < t.Bottom; row++ {
		start := row&^(tile.Quad-1)*p.savedStep - skipped
		for column := t.Left; column < t.Right; column++ {
			p.saved[start+inQuad[T](row%tile.Quad, skipped+column)] = *p.At(row, column)
		}
	}
}

// restore undoes all changes to a tile since it was saved.
func (j *journal[T]) restore(m *tile.Matrix[T], t tile.Tile) {
	line := lineLength[T]()
	for k := t.Top; k < t.Bottom; k += tile.Quad {
		for left, right := max(t.Left, k), 0; left < t.Right; left = right {
			right = min(t.Right, tile.RoundUp(left+1, line))
			saved := j.from(k, left)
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
