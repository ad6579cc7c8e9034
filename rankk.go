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
	var v vectors[T]
	v.alpha, v.x, v.n, v.ldx = alpha, x, f.N, ldx
	for _, weight := range alpha {
		switch {
		case !isFinite(weight):
			return ErrNotFinite
		case weight > 0:
			v.updates++
		case weight < 0:
			v.downdates++
		}
	}
	if f.N == 0 {
		return nil
	}
	if !v.reflectionsPay() {
		return f.oneAtATime(&v)
	}
	b := take[T, batch[T]](&batches)
	b.view(f)
	err := b.load(&v)
	if err == nil {
		err = b.reflect(f.Workers)
	}
	b.data, b.saved = nil, nil
	give[T](&batches, b)
	return err
}

// reflect applies all the vectors in one wave of Householder reflections.
func (b *batch[T]) reflect(workers int) error {
	b.makeGroups()
	if b.negative = false; b.downdates > 0 {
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

// lead finishes the diagonal block before it touches the rest of the tile, so a
// refusal leaves only that block to restore. Updates go first in every row.
func (b *batch[T]) lead(t tile) (sum float64, ok bool) {
	if b.downdates > 0 {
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

// follow goes by chunks of x, each of which stays in the first-level cache.
func (b *batch[T]) follow(t tile) (sum float64) {
	for top := t.top; top < t.bottom; top += blockRows {
		for left, right := t.left, 0; left < t.right; left = right {
			right = min(t.right, roundUp(left+1, 1<<b.chunkShift))
			piece := tile{top, min(top+blockRows, t.bottom), left, right}
			if b.downdates > 0 {
				b.saved.save(&b.matrix, piece)
			}
			for i := range b.groups {
				sum += b.reflectRows(&b.groups[i], piece)
			}
		}
	}
	return sum
}

// reflectRows takes a tile whose columns lie in one chunk.
func (b *batch[T]) reflectRows(g *group[T], t tile) (sum float64) {
	if t.left >= t.right {
		return 0
	}
	var rows block[T]
	rows.rowStep, rows.colStep, rows.x, rows.xStep, rows.count = b.rowStep, b.colStep, b.from(g.first, t.left), b.xStep, g.count
	for k := t.top; k < t.bottom; k += quad {
		reflector := &g.reflectors[k/quad]
		rows.data, rows.v, rows.coefficients = b.data[b.index(k, t.left):], b.from(g.first, k), &reflector.coefficients
		for i := range reflector.interchanges {
			one, swap := rows, &reflector.interchanges[i]
			one.x, one.v = rows.x[swap.vector*b.xStep:], swap.rotations[:]
			one.blockKernel(givensKernel, t.right-t.left)
		}
		sum += rows.blockKernel(reflectKernel, t.right-t.left)
	}
	return sum
}
