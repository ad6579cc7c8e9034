package chol

// The triangular array: many vectors pass through each block of the factor while
// it is loaded.

// RankK changes the factor of A into that of A + Σ alpha[i]·xᵢxᵢᵀ, where xᵢ is
// x[i*ldx : i*ldx+N]. The weights may have any signs, in any order: only the sum
// must be positive definite, and if no weight is negative it may be singular.
// Either all the vectors are applied or, on an error, none.
//
// The workspace is pooled. It is O(kN), and one copy of the triangle if some
// weight is negative.
func (f *Factor[T]) RankK(alpha, x []T, ldx int) error {
	if len(alpha) == 1 && ldx >= f.N && len(x) >= f.N && f.N >= 0 {
		return f.RankOne(alpha[0], x[:f.N])
	}
	if err := f.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := checkMatrix("x", "ldx", len(x), len(alpha), f.N, ldx); err != nil {
		return err
	}
	if !allFinite(alpha) {
		return ErrNotFinite
	}
	if f.N == 0 {
		return nil
	}
	b := take[T, batch[T]](&batches)
	b.view(f)
	b.n = f.N
	err := b.load(alpha, x, ldx)
	if err == nil {
		err = b.apply(f)
	}
	b.data = nil
	give[T](&batches, b)
	return err
}

// groupLimit is the most vectors in one reflection. Beyond it they would not fit
// in the first-level cache beside a useful number of columns.
var groupLimit = 64

// A batch is the state of a rank-k change.
type batch[T Float] struct {
	matrix[T]
	n int

	// x holds the weighted vectors in rows, updates first. As the wave passes a
	// column, the reflections' multipliers take its place.
	x                  []T
	xStep              int
	updates, downdates int

	groups       []group[T]
	coefficients []coefficients[T]
	saved        *backup[T] // nil if nothing can fail
	negative     bool       // some diagonal element is negative
	refused      float64    // the pivot that stopped the wave
}

// A group is vectors of one sign that share each reflection.
type group[T Float] struct {
	x            []T
	count        int
	sign         T
	coefficients []coefficients[T] // one for each four rows of R
}

var batches pools

// load copies the vectors, which may lie in the factor.
func (b *batch[T]) load(alpha, x []T, ldx int) (err error) {
	b.updates, b.downdates = 0, 0
	for _, weight := range alpha {
		if weight > 0 {
			b.updates++
		}
	}
	b.xStep = paddedStride[T](b.n)
	b.x = resize(b.x, len(alpha)*b.xStep)
	nextUpdate := 0
	for i, weight := range alpha {
		row := b.updates + b.downdates
		if weight > 0 {
			row = nextUpdate
			nextUpdate++
		} else if weight < 0 {
			b.downdates++
		}
		vector, weighted := x[i*ldx:][:b.n], b.x[row*b.xStep:][:b.xStep]
		if !scaleInto(weighted, vector, weightOf(weight)) {
			if err = overflowedDowndate(vector); weight >= 0 || !allFinite(vector) {
				return ErrNotFinite
			}
		}
		for j := b.n; j%quad != 0; j++ {
			weighted[j] = 0
		}
	}
	return err
}

func (b *batch[T]) vector(i int) []T { return b.x[i*b.xStep:][:b.n] }

func (b *batch[T]) apply(f *Factor[T]) error {
	if b.reflectionsPay() {
		return b.reflect(f.Workers)
	}
	ws := f.newWorkspace()
	err := b.oneAtATime(ws)
	ws.release()
	return err
}

var forceReflect = 0

// reflectionsPay compares the costs of the two methods. A reflection has a slower
// pivot than a rotation, but shares it and the trip through memory among a group.
func (b *batch[T]) reflectionsPay() bool {
	if forceReflect != 0 {
		return forceReflect > 0
	}
	return b.updates+b.downdates >= 4
}

// oneAtATime applies a few vectors with the rank-one kernels.
func (b *batch[T]) oneAtATime(ws *workspace[T]) error {
	if b.downdates == 0 {
		return b.updateEach(ws)
	}
	if b.downdates == 1 {
		// A lone downdate that can go first needs no backup: updates cannot fail.
		if err := ws.rankOne(-1, b.vector(b.updates)); err == nil {
			return b.updateEach(ws)
		} else if b.updates == 0 || err == ErrNotFinite { //nolint:errorlint // Never wrapped.
			return err
		}
	}
	saved := newBackup[T](b.n)
	defer saved.release()
	saved.save(&b.matrix, triangle(b.n))
	err := b.updateEach(ws)
	for i := 0; i < b.downdates && err == nil; i++ {
		err = ws.downdateC(b.vector(b.updates + i))
	}
	if err != nil {
		saved.restore(&b.matrix, triangle(b.n))
	}
	return err
}

func (b *batch[T]) updateEach(ws *workspace[T]) (err error) {
	for i := 0; i < b.updates && err == nil; i++ {
		err = ws.update(1, b.vector(i))
	}
	return err
}

// reflect applies all the vectors in one wave of Householder reflections.
func (b *batch[T]) reflect(workers int) error {
	b.makeGroups()
	b.saved, b.negative = nil, false
	if b.downdates > 0 {
		b.saved = newBackup[T](b.n)
		defer b.saved.release()
	}
	reached, sum := runWave(b, schedule{n: b.n, lower: b.isLower(), workers: workers, vectors: b.updates + b.downdates})
	if reached < b.n {
		bottom := min(b.n, reached+blockRows)
		b.saved.restore(&b.matrix, tile{0, reached, 0, b.n})
		b.saved.restore(&b.matrix, tile{reached, bottom, reached, bottom})
		if !isFinite(b.refused) && b.updates > 0 {
			return ErrNotFinite
		}
		return b.refusal(b.n, b.refused)
	}
	if b.negative {
		b.makeDiagonalPositive(b.n)
	}
	return b.checkResult(b.n, sum)
}

func (b *batch[T]) makeGroups() {
	b.groups = b.groups[:0]
	first := 0
	for i, vectors := range [2]int{b.updates, b.downdates} {
		for parts := (vectors + groupLimit - 1) / groupLimit; parts > 0; parts-- {
			count := vectors / parts
			b.groups = append(b.groups, group[T]{x: b.x[first*b.xStep:], count: count, sign: T(1 - 2*i)})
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

// lead finishes the diagonal block before it touches the rest of the tile, so a
// refusal leaves only that block to restore. Updates go first in every row.
func (b *batch[T]) lead(t tile) (sum float64, ok bool) {
	if b.saved != nil {
		b.saved.save(&b.matrix, t.diagonal())
	}
	for i := range b.groups {
		g := &b.groups[i]
		for k := t.top; k < t.bottom; k += quad {
			written, ok := b.pivot(g, k)
			if !ok {
				return 0, false
			}
			sum += written + b.reflectRows(g, tile{k, k + quad, k + quad, t.bottom})
		}
	}
	t.left = t.bottom
	return sum + b.follow(t), true
}

var chunkBytes = 16 << 10

// follow goes in pieces whose part of x stays in the first-level cache.
func (b *batch[T]) follow(t tile) (sum float64) {
	vectors := min(groupLimit, max(b.updates, b.downdates))
	width := roundUp(chunkBytes/sizeOf[T]()/vectors, 256/sizeOf[T]())
	for top := t.top; top < t.bottom; top += blockRows {
		for left := t.left; left < t.right; left += width {
			piece := tile{top, min(top+blockRows, t.bottom), left, min(left+width, t.right)}
			if b.saved != nil {
				b.saved.save(&b.matrix, piece)
			}
			for i := range b.groups {
				sum += b.reflectRows(&b.groups[i], piece)
			}
		}
	}
	return sum
}

func (b *batch[T]) reflectRows(g *group[T], t tile) (sum float64) {
	if t.left >= t.right {
		return 0
	}
	rows := block[T]{matrix: b.matrix, x: g.x[t.left:], xStep: b.xStep, count: g.count}
	for k := t.top; k < t.bottom; k += quad {
		rows.data, rows.v, rows.coefficients = b.data[b.index(k, t.left):], g.x[k:], &g.coefficients[k/quad]
		sum += rows.blockKernel(reflectKernel, t.right-t.left)
	}
	return sum
}
