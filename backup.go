package chol

// A backup is a packed copy of a triangle, for calls that find out late.
type backup[T Float] struct {
	n    int
	data []T
}

var backups pools

func newBackup[T Float](n int) *backup[T] {
	b := take[T, backup[T]](&backups)
	b.n, b.data = n, resize(b.data, n*(n+1)/2)
	return b
}

func (b *backup[T]) release() { give[T](&backups, b) }

// rowStart is where element 0 of row i of the storage would lie in the backup.
func (b *backup[T]) rowStart(lower bool, i int) int {
	start := i * (i + 1) / 2
	if !lower {
		start += i * (b.n - i - 1)
	}
	return start
}

// twin returns m.run(t, i), and the place in the backup that matches it.
func (b *backup[T]) twin(m *matrix[T], t tile, i int) (piece, saved []T) {
	piece, start := m.run(t, i)
	return piece, b.data[b.rowStart(m.isLower(), i)+start:][:len(piece)]
}

// save takes a triangle on the diagonal, or a rectangle beside it.
func (b *backup[T]) save(m *matrix[T], t tile) {
	first, end := m.runs(t)
	for rows := t.runsInBudget(); first < end; first += rows {
		var op copyOp[T]
		width := op.from(m, t, first)
		_, saved := b.twin(m, t, first)
		op.dst, op.dstStep, op.dstStepGrowth = saved[:cap(saved)], first+1, 1
		if !m.isLower() {
			op.dstStep, op.dstStepGrowth = b.n-first-1-op.growth, -1
		}
		op.copyKernel(min(rows, end-first), width)
	}
}

func (b *backup[T]) restore(m *matrix[T], t tile) {
	for i, end := m.runs(t); i < end; i++ {
		copy(b.twin(m, t, i))
	}
}

// runsInBudget is how many of the tile's runs one assembly call may take.
func (t tile) runsInBudget() int { return max(1, callBudget/max(t.bottom-t.top, t.right-t.left)) }

// from makes the source the runs of a tile from the given one on, and returns its length.
func (op *copyOp[T]) from(m *matrix[T], t tile, first int) (width int) {
	piece, _ := m.run(t, first)
	op.src, op.srcStep = piece[:cap(piece)], max(m.rowStep, m.colStep)
	if t.top == t.left {
		if op.growth = 1; !m.isLower() {
			op.srcStep, op.growth = op.srcStep+1, -1
		}
	}
	return len(piece)
}
