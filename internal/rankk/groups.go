package rankk

import (
	"math/bits"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

const (
	// groupLimit is the most vectors in one reflection. Beyond it they would not
	// fit in the first-level cache beside a useful number of columns.
	groupLimit = 64

	// chunkBytes is the part of the first-level cache that a group's vectors take.
	chunkBytes = 16 << 10

	// loadedAtOnce is few enough vectors for the hardware to prefetch them all, and for
	// a chunk of each to be within the budget of a call.
	loadedAtOnce = 8
)

// A change is the state of a rank-k change.
type change[T num.Float] struct {
	tile.Matrix[T]
	rows, cols int

	// x holds the weighted vectors, updates first and those of weight zero last, in
	// chunks of 1<<chunkShift columns. Within a chunk each vector is a row. As the wave
	// passes a column, the reflections' multipliers take its place.
	x                  []T
	xStep, chunkStep   int
	chunkShift         uint
	updates, downdates int
	Loader[T]

	groups       []group[T]
	reflectors   []coefficients[T]
	interchanges [][]interchange[T]
	negative     bool    // some diagonal element is negative
	refused      float64 // the pivot that stopped the wave

	journal journal[T] // only a change with downdates keeps one
	begun   tile.Tile  // what the journal holds of the block that was refused

	tables, scratch []T // see few.go

	lastRows []T // see copyLastRows

	// shortBlock has room, at a stride of four, for any one diagonal block of a block's quads.
	shortBlock [schedule.BlockRows * (tile.Quad + 1)]T
}

// A group is vectors of one sign that share each reflection.
type group[T num.Float] struct {
	first, count int
	sign         T

	// Each quad has its interchanges, if any, and then its reflections.
	reflectors   []coefficients[T]
	interchanges [][]interchange[T]
}

var changes tile.Pools

// from returns x from the given vector and column on.
func (c *change[T]) from(vector, column int) []T {
	shift := c.chunkShift % bits.UintSize // Spares the test for a longer one.
	chunk := column >> shift
	return c.x[chunk*c.chunkStep+vector*c.xStep+column-chunk<<shift:]
}

// chunkWidth keeps a group's part of a chunk in the first-level cache. It is a
// power of two, and at least a block of pivots and the kernels' widest loop.
func (c *change[T]) chunkWidth() int {
	vectors := min(groupLimit, max(2, c.updates, c.downdates))
	return max(256, chunkBytes>>bits.Len(uint(vectors-1))) / num.SizeOf[T]()
}

// chunkEnd is the column after the chunk that holds the given one.
func (c *change[T]) chunkEnd(column int) int { return column | (1<<c.chunkShift - 1) + 1 }

// spareColumn starts four columns of x that belong to no vector.
func (c *change[T]) spareColumn() int { return tile.RoundUp(c.cols, tile.Quad) }

// arrange lays x out for the vectors.
func (c *change[T]) arrange(v *Vectors[T]) {
	c.cols, c.updates, c.downdates = v.N, v.Updates, v.Downdates
	width := c.chunkWidth()
	c.chunkShift = uint(bits.TrailingZeros(uint(width)))
	step := tile.PaddedStride[T](min(c.spareColumn()+tile.Quad, width))
	c.xStep, c.chunkStep = step, len(v.Alpha)*step
	c.x = tile.Resize(c.x, (c.spareColumn()>>c.chunkShift+1)*c.chunkStep)
	c.Arrange(v, step)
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

func (c *change[T]) makeGroups() {
	c.groups = c.groups[:0]
	first := 0
	for i, vectors := range [2]int{c.updates, c.downdates} {
		for parts := (vectors + groupLimit - 1) / groupLimit; parts > 0; parts-- {
			count := vectors / parts
			c.groups = append(c.groups, group[T]{first: first, count: count, sign: T(1 - 2*i)})
			first, vectors = first+count, vectors-count
		}
	}
	quads := tile.RoundUp(c.rows, tile.Quad) / tile.Quad
	if all := quads * len(c.groups); len(c.reflectors) < all {
		c.reflectors, c.interchanges = make([]coefficients[T], all), make([][]interchange[T], all)
	}
	for i := range c.groups {
		g := &c.groups[i]
		g.reflectors, g.interchanges = c.reflectors[i*quads:][:quads], c.interchanges[i*quads:][:quads]
	}
}
