package blocked

import (
	"math/bits"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

const (
	// groupLimit is the most vectors in one reflection. Beyond it they would not
	// fit in the first-level cache beside a useful number of columns.
	groupLimit = 64

	// chunkBytes is the part of the first-level cache that a group's vectors take.
	chunkBytes = 16 << 10
)

// A change is the state of a rank-k change.
type change[T num.Float] struct {
	tile.Matrix[T]
	n int

	// x holds the weighted vectors, updates first, in chunks of 1<<chunkShift
	// columns. Within a chunk each vector is a row. As the wave passes a column,
	// the reflections' multipliers take its place.
	x                  []T
	xStep, chunkStep   int
	chunkShift         uint
	updates, downdates int

	groups     []group[T]
	reflectors []reflector[T]
	saved      *tile.Backup[T] // only during a change with downdates
	negative   bool            // some diagonal element is negative
	refused    float64         // the pivot that stopped the wave
}

// A group is vectors of one sign that share each reflection.
type group[T num.Float] struct {
	first, count int
	sign         T
	reflectors   []reflector[T] // one for each four rows of R
}

// A reflector is what a group does to four rows of R, besides its multipliers.
type reflector[T num.Float] struct {
	coefficients[T]
	interchanges []interchange[T] // come first
}

var changes tile.Pools

// from returns x from the given vector and column on.
func (b *change[T]) from(vector, column int) []T {
	chunk := column >> b.chunkShift
	return b.x[chunk*b.chunkStep+vector*b.xStep+column-chunk<<b.chunkShift:]
}

// chunkWidth keeps a group's part of a chunk in the first-level cache. It is a
// power of two, and at least a block of pivots and the kernels' widest loop.
func (b *change[T]) chunkWidth() int {
	vectors := min(groupLimit, max(b.updates, b.downdates))
	return max(256, chunkBytes>>bits.Len(uint(vectors-1))) / num.SizeOf[T]()
}

// load copies the vectors, which may lie in the factor. Those of weight zero go to
// a row that nothing reads.
func (b *change[T]) load(v *Vectors[T]) error {
	b.n, b.updates, b.downdates = v.N, v.Updates, v.Downdates
	width := b.chunkWidth()
	b.chunkShift = uint(bits.TrailingZeros(uint(width)))
	b.xStep = tile.PaddedStride[T](min(b.n, width))
	b.chunkStep = (b.updates + b.downdates + 1) * b.xStep
	b.x = tile.Resize(b.x, ((b.n-1)>>b.chunkShift+1)*b.chunkStep)
	update, downdate := 0, b.updates
	var sum float64
	for i, signed := range v.Alpha {
		row := b.updates + b.downdates
		if signed > 0 {
			row, update = update, update+1
		} else if signed < 0 {
			row, downdate = downdate, downdate+1
		}
		vector, weight := v.At(i), num.WeightOf(signed)
		var dst []T
		for left, at := 0, row*b.xStep; left < b.n; left, at = left+width, at+b.chunkStep {
			dst = b.x[at:][:min(width, b.n-left)]
			sum += tile.Scale(dst, vector[left:][:len(dst)], weight)
		}
		for j := len(dst); j%tile.Quad != 0; j++ {
			dst[:j+1][j] = 0
		}
	}
	if !num.IsFinite(sum) {
		return v.Fault()
	}
	return nil
}

func (b *change[T]) makeGroups() {
	b.groups = b.groups[:0]
	first := 0
	for i, vectors := range [2]int{b.updates, b.downdates} {
		for parts := (vectors + groupLimit - 1) / groupLimit; parts > 0; parts-- {
			count := vectors / parts
			b.groups = append(b.groups, group[T]{first: first, count: count, sign: T(1 - 2*i)})
			first, vectors = first+count, vectors-count
		}
	}
	quads := tile.RoundUp(b.n, tile.Quad) / tile.Quad
	if cap(b.reflectors) < quads*len(b.groups) {
		b.reflectors = make([]reflector[T], quads*len(b.groups))
	}
	for i := range b.groups {
		b.groups[i].reflectors = b.reflectors[i*quads : (i+1)*quads]
	}
}
