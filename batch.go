package chol

import "math/bits"

const (
	// groupLimit is the most vectors in one reflection. Beyond it they would not
	// fit in the first-level cache beside a useful number of columns.
	groupLimit = 64
)

// chunkBytes is the part of the first-level cache that a group's vectors take.
var chunkBytes = 16 << 10

// A batch is the state of a rank-k change.
type batch[T Float] struct {
	matrix[T]
	n int

	// x holds the weighted vectors, updates first, in chunks of 1<<chunkShift
	// columns. Within a chunk each vector is a row. As the wave passes a column,
	// the reflections' multipliers take its place.
	x                  []T
	xStep, chunkStep   int
	chunkShift         int
	updates, downdates int

	groups       []group[T]
	coefficients []coefficients[T]
	saved        *backup[T] // nil if nothing can fail
	negative     bool       // some diagonal element is negative
	refused      float64    // the pivot that stopped the wave
}

// A group is vectors of one sign that share each reflection.
type group[T Float] struct {
	first, count int
	sign         T
	coefficients []coefficients[T] // one for each four rows of R
}

var batches pools

// from returns x from the given vector and column on.
func (b *batch[T]) from(vector, column int) []T {
	chunk := column >> b.chunkShift
	return b.x[chunk*b.chunkStep+vector*b.xStep+column-chunk<<b.chunkShift:]
}

func (b *batch[T]) count(alpha []T) {
	b.updates, b.downdates = 0, 0
	for _, weight := range alpha {
		if weight > 0 {
			b.updates++
		} else if weight < 0 {
			b.downdates++
		}
	}
}

// chunkWidth keeps a group's part of a chunk in the first-level cache. It is a
// power of two, and at least a block of pivots and the kernels' widest loop.
func (b *batch[T]) chunkWidth() int {
	vectors := min(groupLimit, max(b.updates, b.downdates))
	return max(256, chunkBytes>>bits.Len(uint(vectors-1))) / sizeOf[T]()
}

// load copies the vectors, which may lie in the factor, into chunks of at least
// the given width. Those of weight zero go to a row that nothing reads.
func (b *batch[T]) load(alpha, x []T, ldx, width int) (err error) {
	b.chunkShift = bits.Len(uint(max(width, quad) - 1))
	width = 1 << b.chunkShift
	b.xStep = paddedStride[T](min(b.n, width))
	b.chunkStep = (b.updates + b.downdates + 1) * b.xStep
	b.x = resize(b.x, ((b.n-1)>>b.chunkShift+1)*b.chunkStep)
	update, downdate := 0, b.updates
	for i, signed := range alpha {
		row := b.updates + b.downdates
		if signed > 0 {
			row, update = update, update+1
		} else if signed < 0 {
			row, downdate = downdate, downdate+1
		}
		vector, weight := x[i*ldx:][:b.n], weightOf(signed)
		for left := 0; left < b.n; left += width {
			if scaleInto(b.from(row, left), vector[left:min(left+width, b.n)], weight) {
				continue
			}
			if err = overflowedDowndate(vector); signed >= 0 || !allFinite(vector) {
				return ErrNotFinite
			}
		}
		for j := b.n; j%quad != 0; j++ {
			b.from(row, j)[0] = 0
		}
	}
	return err
}

func (b *batch[T]) makeGroups() {
	b.groups = b.groups[:0]
	first := 0
	for i, vectors := range [2]int{b.updates, b.downdates} {
		for parts := (vectors + groupLimit - 1) / groupLimit; parts > 0; parts-- {
			count := vectors / parts
			b.groups = append(b.groups, group[T]{first: first, count: count, sign: T(1 - 2*i)})
			first, vectors = first+count, vectors-count
		}
	}
	quads := roundUp(b.n, quad) / quad
	if cap(b.coefficients) < quads*len(b.groups) {
		b.coefficients = make([]coefficients[T], quads*len(b.groups))
	}
	for i := range b.groups {
		b.groups[i].coefficients = b.coefficients[i*quads : (i+1)*quads]
	}
}
