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
	if !input.scanIsFinite(f.N, ws.w) {
		return ErrNotFinite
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

// scanIsFinite is isFinite on the vector units, with scratch for one row.
func (m *matrix[T]) scanIsFinite(n int, scratch []T) bool {
	var sum float64
	for first, rows := 0, triangle(n).runsInBudget(); first < n; first += rows {
		var op copyOp[T]
		op.dst = scratch
		sum += op.copyKernel(min(rows, n-first), op.from(m, triangle(n), first))
	}
	return m.checkResult(n, sum) == nil
}

// panelRows is the number of finished rows that are subtracted from the rest at once.
const panelRows = 64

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
		var rows block[T]
		rows.data, rows.rowStep, rows.colStep = e.data[e.index(k, left):], e.rowStep, e.colStep
		rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[left:], e.x[k:], e.xStep, e.count, c
		rows.blockKernel(eliminateKernel, min(right-left, callBudget/panelRows))
	}
}

// reducedQuad sets r to the diagonal block at k, less the panel's rows. The kernel
// takes whole squares, so it works on zeros and the triangle is added afterwards.
func (e *elimination[T]) reducedQuad(k int, r *packed[T], plain *coefficients[T]) {
	var square [quad * quad]T
	size := min(quad, e.n-k)
	var rows block[T]
	rows.data, rows.rowStep, rows.colStep = square[:], quad, 1
	rows.x, rows.v, rows.xStep, rows.count, rows.coefficients = e.x[k:], e.x[k:], e.xStep, e.count, plain
	rows.blockKernel(eliminateKernel, size)
	e.readQuad(k, e.n, r)
	s := &square
	r.set(r[0]+s[0], r[1]+s[1], r[2]+s[5], r[3]+s[2], r[4]+s[6], r[5]+s[10], r[6]+s[3], r[7]+s[7], r[8]+s[11], r[9]+s[15])
}

// factorizeQuad turns r into its Cholesky factor, and sets its form for substitution.
// It finds the pivots as in LᵀDL, so that the square roots do not wait for each other.
func factorizeQuad[T Float](r, inverse *packed[T]) bool {
	d0, a01, a02, a03 := r[0], r[1], r[3], r[6]
	l01, l02, l03 := a01/d0, a02/d0, a03/d0
	d1, a12, a13 := r[2]-l01*a01, r[4]-l01*a02, r[7]-l01*a03
	l12, l13 := a12/d1, a13/d1
	d2, a23 := r[5]-l02*a02-l12*a12, r[8]-l02*a03-l12*a13
	d3 := r[9] - l03*a03 - l13*a13 - a23/d2*a23
	if !(d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0) {
		// A multiplier can overflow where no element of R does.
		overflowed := d0 > 0 && (!isFinite(d1) || d1 > 0 && (!isFinite(d2) || d2 > 0 && !isFinite(d3)))
		return overflowed && factorizeQuadInTurn(r, inverse)
	}
	r0, r1, r2, r3 := sqrt(d0), sqrt(d1), sqrt(d2), sqrt(d3)
	i0, i1, i2 := 1/r0, 1/r1, 1/r2
	a01, a02, a03, a12, a13, a23 = a01*i0, a02*i0, a03*i0, a12*i1, a13*i1, a23*i2
	r.set(r0, a01, r1, a02, a12, r2, a03, a13, a23, r3)
	inverse.set(i0, a01, i1, a02, a12, i2, a03, a13, a23, 1/r3)
	return true
}

// factorizeQuadInTurn is factorizeQuad as LAPACK does it, over the whole exponent range.
func factorizeQuadInTurn[T Float](r, inverse *packed[T]) bool {
	for j := range quad {
		for i := range j + 1 {
			rest := r[packedIndex(i, j)]
			for k := range i {
				rest -= r[packedIndex(k, i)] * r[packedIndex(k, j)]
			}
			switch at := packedIndex(i, j); {
			case i < j:
				r[at] = rest / r[packedIndex(i, i)]
				inverse[at] = r[at]
			case rest > 0:
				r[at] = sqrt(rest)
				inverse[at] = 1 / r[at]
			default:
				return false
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
