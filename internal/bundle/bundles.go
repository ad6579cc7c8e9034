package bundle

import (
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

const (
	// bundleBytes is the longest row of a bundle: the four widest registers.
	bundleBytes = 256

	// bundleDepth is the number of a bundle's rows that are applied to the others at
	// once, and so stay in the first-level cache.
	bundleDepth = 64

	// slabRows is the number of rows that they are applied to in one call.
	slabRows = 32
)

// bundles is a copy of many vectors, as the columns of a few narrow matrices. With a
// vector in each lane, the kernel takes the factor one element at a time from where it
// lies, so both layouts and both directions are the same work at different steps.
type bundles[T num.Float] struct {
	data          []T
	height, width int // of each bundle
	slab          []T // a piece of the factor, where its own stride would crowd the cache
}

var bundlePools tile.Pools

// takeBundles returns room for count vectors, and for spare bundles besides.
func takeBundles[T num.Float](height, count, spare int) *bundles[T] {
	b := tile.TakeFor[T, bundles[T]](&bundlePools, height, count)
	b.height, b.width = height, min(bundleBytes/num.SizeOf[T](), tile.RoundUp(count, tile.LineBytes/num.SizeOf[T]()))
	b.data = tile.Resize(b.data, b.start(tile.RoundUp(count, bundleBytes/num.SizeOf[T]()))+spare*height*b.width)
	return b
}

func (b *bundles[T]) release() { tile.Give[T](&bundlePools, b) }

// start is the place in data of the bundle that holds a vector.
func (b *bundles[T]) start(vector int) int {
	return vector / (bundleBytes / num.SizeOf[T]()) * b.height * b.width
}

// clearRows zeroes rows [top, bottom) of the bundle at start.
func (b *bundles[T]) clearRows(start, top, bottom int) {
	clear(b.data[start+top*b.width : start+bottom*b.width])
}

// transfer copies a tile of m, all of it even below the diagonal, to or from data[at:].
func (b *bundles[T]) transfer(kernel *native.Kernel, m *tile.Matrix[T], t tile.Tile, at int) {
	var op transferArgs[T]
	op.RowStep, op.ColStep, op.xStep = m.RowStep, m.ColStep, b.width
	most := tile.CallBudget / (bundleBytes / num.SizeOf[T]())
	for top := t.Top; top < t.Bottom && t.Left < t.Right; top += most {
		op.Data, op.x = m.Data[m.Index(top, t.Left):], b.data[at+(top-t.Top)*b.width:]
		op.transferKernel(kernel, min(most, t.Bottom-top), t.Right-t.Left)
	}
}
