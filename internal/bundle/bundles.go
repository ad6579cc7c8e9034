package bundle

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// bundleBytes is the longest row of a bundle: four of the widest registers.
const bundleBytes = 256

// mostColumns is the number of vectors in a full bundle.
func mostColumns[T num.Float]() int { return bundleBytes / num.SizeOf[T]() }

// perLine is the number of elements in a cache line.
func perLine[T num.Float]() int { return tile.LineBytes / num.SizeOf[T]() }

// bundles is a copy of many vectors, as the columns of a few narrow matrices that follow each other in data.
type bundles[T num.Float] struct {
	data          []T
	height, width int // of each bundle
	slab          []T // a piece of the factor, where its own stride would crowd the cache

	short [tile.Quad * tile.Quad]T // a diagonal block of fewer than four rows, filled out
}

var bundlePools tile.Pools

// takeBundles returns room for count vectors of the given height, and for spare bundles besides.
func takeBundles[T num.Float](height, count, spare int) *bundles[T] {
	b := tile.TakeFor[T, bundles[T]](&bundlePools, height, count)
	b.height, b.width = height, min(mostColumns[T](), tile.RoundUp(count, perLine[T]()))
	b.data = tile.Resize(b.data, b.start(tile.RoundUp(count, mostColumns[T]()))+spare*height*b.width)
	return b
}

func (b *bundles[T]) release() { tile.Give[T](&bundlePools, b) }

// start is the place in data of the bundle that holds a vector.
func (b *bundles[T]) start(vector int) int {
	return vector / mostColumns[T]() * b.height * b.width
}

// clearRows zeroes rows [top, bottom) of the bundle at start.
func (b *bundles[T]) clearRows(start, top, bottom int) {
	clear(b.data[start+top*b.width : start+bottom*b.width])
}

// transfer copies a tile of m, all of it even below the diagonal, to data[at:] by bundleKernel,
// or from there by unbundleKernel.
func (b *bundles[T]) transfer(kernel *native.Kernel, m *tile.Matrix[T], t tile.Tile, at int) {
	columns := t.Right - t.Left
	for top, rows := t.Top, 0; top < t.Bottom && columns > 0; top += rows {
		rows = tile.PerCall(t.Bottom-top, columns)
		theirs, ours := m.Data[m.Index(top, t.Left):], b.data[at+(top-t.Top)*b.width:]
		var op transferArgs[T]
		if !crowded[T](m.ColStep, transferColumns) {
			op.Data, op.RowStep, op.ColStep, op.x, op.xStep = theirs, m.RowStep, m.ColStep, ours, b.width
			op.transferKernel(kernel, rows, columns)
			continue
		}
		// The kernel would take four elements from each column in turn, and lose each cache line
		// before it came back for more. With the roles swapped it finishes four columns at a time.
		op.Data, op.RowStep, op.ColStep, op.x, op.xStep = ours, 1, b.width, theirs, m.ColStep
		op.transferKernel(opposite(kernel), columns, rows)
	}
}

func opposite(kernel *native.Kernel) *native.Kernel {
	if kernel == &bundleKernel {
		return &unbundleKernel
	}
	return &bundleKernel
}
