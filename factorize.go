package chol

// Factorize sets f to the Cholesky factor of the N×N matrix whose element (i, j)
// is a[i*lda+j]. It reads only the triangle of a that matches f's.
//
// a may be f.Data. With lda equal to Stride the factorization is then in place,
// and [ErrNotPositiveDefinite] leaves the triangle overwritten. Otherwise an
// error changes nothing, at the cost of one pooled copy of the triangle.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := checkMatrix("a", "lda", len(a), f.N, f.N, lda); err != nil || f.N == 0 {
		return err
	}
	ws := f.newWorkspace()
	defer ws.release()
	input := (&Factor[T]{Stride: lda, Data: a, Lower: f.Lower}).matrix()
	whole := triangle(f.N)
	for i := range f.N {
		if piece, _ := input.run(whole, i); !scaleInto(ws.w, piece, 1) {
			return ErrNotFinite
		}
	}
	if &a[0] == &f.Data[0] && lda == f.Stride {
		return factorize(&ws.matrix, f.N)
	}

	// a may overlap f in any way, so all of it is read before f is written.
	saved := newBackup[T](f.N)
	defer saved.release()
	saved.save(&input, whole)
	for i := range f.N {
		piece, twin := saved.twin(&ws.matrix, whole, i)
		copy(ws.w, piece)
		copy(piece, twin)
		copy(twin, ws.w)
	}
	err := factorize(&ws.matrix, f.N)
	if err != nil {
		saved.restore(&ws.matrix, whole)
	}
	return err
}

// panelRows is the number of finished rows that are subtracted from the rest at once.
var panelRows = 64

// An elimination is a blocked Cholesky factorization, in place.
type elimination[T Float] struct {
	matrix[T]
	n int

	// x is a row of zeros, so that it is never empty, then a copy of the panel's
	// finished rows, then four rows for the kernel to append to.
	x            []T
	xStep, count int
}

var eliminations pools

func factorize[T Float](m *matrix[T], n int) error {
	e := take[T, elimination[T]](&eliminations)
	e.matrix, e.n, e.xStep = *m, n, paddedStride[T](n)
	e.x = resize(e.x, (1+min(n, panelRows)+2*quad)*e.xStep)
	clear(e.x[:e.xStep])
	ok := e.run()
	e.data = nil
	give[T](&eliminations, e)
	if !ok {
		return ErrNotPositiveDefinite
	}
	return nil
}

// run needs no check for overflow: an element that overflows spoils its column's pivot.
func (e *elimination[T]) run() bool {
	plain := coefficients[T]{packed: identity[T]()}
	for top := 0; top < e.n; top += panelRows {
		bottom := min(top+panelRows, e.n)
		e.count = 1
		for k := top; k < bottom; k += quad {
			var r packed[T]
			var inverse coefficients[T]
			e.reducedQuad(k, &r, &plain)
			if !factorizeQuad(&r, &inverse.packed) {
				return false
			}
			e.writeQuad(k, e.n, &r)
			e.eliminate(k, k+quad, e.n, &inverse)
			e.count += quad
		}
		e.reduceRest(bottom, &plain)
	}
	return true
}

// reduceRest subtracts the panel from the triangle that starts at row top, in
// strips whose part of the panel stays in the first-level cache.
func (e *elimination[T]) reduceRest(top int, plain *coefficients[T]) {
	width := 512 / sizeOf[T]()
	for left := top; left < e.n; left += width {
		right := min(left+width, e.n)
		for k := top; k < right; k += quad {
			if k >= left {
				var r packed[T]
				e.reducedQuad(k, &r, plain)
				e.writeQuad(k, e.n, &r)
			}
			e.eliminate(k, max(left, k+quad), right, plain)
		}
	}
}

// eliminate runs the kernel on the four rows from k, in columns [left, right).
func (e *elimination[T]) eliminate(k, left, right int, c *coefficients[T]) {
	for ; left < right; left += callBudget / panelRows {
		rows := block[T]{e.from(k, left), e.x[left:], e.x[k:], e.xStep, e.count, c}
		rows.blockKernel(eliminateKernel, min(right-left, callBudget/panelRows))
	}
}

// reducedQuad sets r to the diagonal block at k, less the panel's rows. The kernel
// takes whole squares, so it works on zeros and the triangle is added afterwards.
func (e *elimination[T]) reducedQuad(k int, r *packed[T], plain *coefficients[T]) {
	var square [quad * quad]T
	size := min(quad, e.n-k)
	rows := block[T]{matrix[T]{square[:], quad, 1}, e.x[k:], e.x[k:], e.xStep, e.count, plain}
	rows.blockKernel(eliminateKernel, size)
	e.readQuad(k, e.n, r)
	for j := range size {
		for i := range j + 1 {
			r[packedIndex(i, j)] += square[i*quad+j]
		}
	}
}

// factorizeQuad turns r into its Cholesky factor, and sets its form for substitution.
func factorizeQuad[T Float](r, inverse *packed[T]) bool {
	for l := range quad {
		pivot := r[packedIndex(l, l)]
		if !(pivot > 0) {
			return false
		}
		root := sqrt(pivot)
		r[packedIndex(l, l)], inverse[packedIndex(l, l)] = root, 1/root
		for j := l + 1; j < quad; j++ {
			element := r[packedIndex(l, j)] / root
			r[packedIndex(l, j)], inverse[packedIndex(l, j)] = element, element
			for i := l + 1; i <= j; i++ {
				r[packedIndex(i, j)] -= r[packedIndex(l, i)] * element
			}
		}
	}
	return true
}

// Scale changes the factor of A into that of alpha·A. A negative alpha is
// [ErrNotPositiveDefinite], and zero gives the zero factor.
func (f *Factor[T]) Scale(alpha T) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if !isFinite(alpha) {
		return ErrNotFinite
	}
	if alpha < 0 {
		return ErrNotPositiveDefinite
	}
	m, root := f.matrix(), sqrt(abs(alpha))
	for i := range f.N {
		if piece, _ := m.run(triangle(f.N), i); !scaleInto(piece, piece, root) {
			return ErrNotFinite
		}
	}
	return nil
}
