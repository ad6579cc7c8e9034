package tile

import "github.com/chol/chol/internal/num"

// A Backup is a packed copy of a triangle, for calls that find out late.
type Backup[T num.Float] struct {
	n    int
	data []T
}

var backups Pools

// NewBackup takes room for a triangle of order n from a pool.
func NewBackup[T num.Float](n int) *Backup[T] {
	b := Take[T, Backup[T]](&backups)
	b.n, b.data = n, Resize(b.data, n*(n+1)/2)
	return b
}

// Release gives the room back.
func (b *Backup[T]) Release() { Give[T](&backups, b) }

// rowStart is where element 0 of row i of the storage would lie in the backup.
func (b *Backup[T]) rowStart(lower bool, i int) int {
	start := i * (i + 1) / 2
	if !lower {
		start += i * (b.n - i - 1)
	}
	return start
}

// Twin returns m.Run(t, i), and the place in the backup that matches it.
func (b *Backup[T]) Twin(m *Matrix[T], t Tile, i int) (piece, saved []T) {
	piece, start := m.Run(t, i)
	return piece, b.data[b.rowStart(m.IsLower(), i)+start:][:len(piece)]
}

// Save takes a triangle on the diagonal, or a rectangle beside it.
func (b *Backup[T]) Save(m *Matrix[T], t Tile) {
	first, end := m.Runs(t)
	for rows := t.runsInBudget(); first < end; first += rows {
		var op copyArgs[T]
		width := op.from(m, t, first)
		_, saved := b.Twin(m, t, first)
		op.dst, op.dstStep, op.dstStepGrowth = saved[:cap(saved)], first+1, 1
		if !m.IsLower() {
			op.dstStep, op.dstStepGrowth = b.n-first-1-op.growth, -1
		}
		op.copyKernel(min(rows, end-first), width)
	}
}

// Restore undoes all changes to a tile since it was saved.
func (b *Backup[T]) Restore(m *Matrix[T], t Tile) {
	for i, end := m.Runs(t); i < end; i++ {
		copy(b.Twin(m, t, i))
	}
}

// runsInBudget is how many of the tile's runs one assembly call may take.
func (t Tile) runsInBudget() int { return max(1, CallBudget/max(t.Bottom-t.Top, t.Right-t.Left)) }

// from makes the source the runs of a tile from the given one on, and returns its length.
func (op *copyArgs[T]) from(m *Matrix[T], t Tile, first int) (width int) {
	piece, _ := m.Run(t, first)
	op.src, op.srcStep = piece[:cap(piece)], max(m.RowStep, m.ColStep)
	if t.Top == t.Left {
		if op.growth = 1; !m.IsLower() {
			op.srcStep, op.growth = op.srcStep+1, -1
		}
	}
	return len(piece)
}
