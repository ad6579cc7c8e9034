package rankk

import (
	"math/bits"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// chunks is the copy of X that a change works on. It is cut into chunks of 1<<chunkShift
// columns, which lie one after another. Within a chunk, each vector is a row.
type chunks[T num.Float] struct {
	Loader[T]
	x          []T
	xStep      int // the distance between the vectors in a chunk
	chunkStep  int // and between the chunks
	chunkShift uint
}

// from returns x from the given vector and column on.
func (c *chunks[T]) from(vector, column int) []T {
	shift := c.chunkShift % bits.UintSize // Spares the test for a longer one.
	chunk := column >> shift
	return c.x[chunk*c.chunkStep+vector*c.xStep+column-chunk<<shift:]
}

// chunkEnd is the column after the chunk that holds the given one.
func (c *chunks[T]) chunkEnd(column int) int { return column | (1<<c.chunkShift - 1) + 1 }

// spareColumn starts four columns of x that belong to no vector.
func (c *change[T]) spareColumn() int { return tile.RoundUp(c.cols, tile.Quad) }

// arrange lays x out for the vectors.
func (c *change[T]) arrange(v *Vectors[T]) {
	width := chunkWidth[T](c.updates + c.downdates)
	c.chunkShift = uint(bits.TrailingZeros(uint(width)))
	c.xStep = tile.PaddedStride[T](min(c.spareColumn()+tile.Quad, width))
	c.chunkStep = len(v.Alpha) * c.xStep
	c.x = tile.Resize(c.x, (c.spareColumn()>>c.chunkShift+1)*c.chunkStep)
	c.Arrange(v, c.xStep)
}

// load copies the vectors, which may lie in the factor, and fills their last quad with zeros.
func (c *change[T]) load(v *Vectors[T]) error {
	c.arrange(v)
	if c.cols%tile.Quad != 0 {
		last := c.from(0, c.cols&^(tile.Quad-1))
		for i := range c.places {
			*(*[tile.Quad]T)(last[i*c.xStep:]) = [tile.Quad]T{}
		}
	}
	var sum float64
	for first := 0; first < len(c.places); first += loadedAtOnce {
		end := min(len(c.places), first+loadedAtOnce)
		for left := 0; left < c.cols; left = c.chunkEnd(left) {
			sum += c.Load(c.from(0, left), v, tile.Of(first, end, left, min(c.cols, c.chunkEnd(left))))
		}
	}
	if !num.IsFinite(sum) {
		return v.Fault()
	}
	return nil
}
