package chol

// The pure-Go kernels: the fallback, and the definition of what each assembly
// kernel computes. Each tile kernel has one loop for each layout, so that both
// read memory in order. An element sees the same operations in either.

func (ps *pass[T]) tileGeneric(kernel int, t tile) float64 {
	switch kernel {
	case solveKernel:
		return float64(ps.solveGeneric(t))
	case updateKernel:
		return float64(ps.updateGeneric(t))
	case downdateKernel:
		return float64(ps.downdateGeneric(t))
	case upwardKernel:
		return float64(ps.upwardGeneric(t))
	case rotationsKernel:
		ps.rotationsGeneric(t)
	case dotKernel:
		ps.dotGeneric(t)
	}
	return 0
}

// offDiagonal is run without the diagonal element, which it returns if the tile has it.
func (m *matrix[T]) offDiagonal(t tile, i int) (piece []T, start int, diagonal *T) {
	if i >= t.right { // Rows of a lower factor's storage, left of its diagonal.
		return m.data[m.index(i, t.left):m.index(i, t.right)], t.left, nil
	}
	piece, start = m.run(t, i)
	switch {
	case i < max(t.top, t.left) || i >= min(t.bottom, t.right):
		return piece, start, nil
	case m.isLower():
		return piece[:len(piece)-1], start, &piece[len(piece)-1]
	}
	return piece[1:], start + 1, &piece[0]
}

// solveGeneric takes p[k]·R(k, ·) from w for each row, and leaves the rest in v.
// Where the tile holds the diagonal it first finds p[k] and t[k+1].
func (ps *pass[T]) solveGeneric(t tile) (least T) {
	pivot := func(k int, w, diagonal T) {
		flush := ps.scalars[flushSlot]
		p := T(w*(1/diagonal)) + flush - flush
		ps.p[k], ps.t[k+1] = p, ps.t[k]+ps.scalars[signSlot]*p*p
		if diagonal < least {
			least = diagonal
		}
	}
	copy(ps.v[t.left:t.right], ps.w[t.left:t.right])
	if ps.isLower() {
		for j := t.left; j < t.right; j++ {
			column, top, diagonal := ps.offDiagonal(t, j)
			w, p := ps.v[j], ps.p[top:][:len(column)]
			for k, r := range column {
				w -= p[k] * r
			}
			if ps.v[j] = w; diagonal != nil {
				pivot(j, w, *diagonal)
			}
		}
		return least
	}
	for k := t.top; k < t.bottom; k++ {
		row, left, diagonal := ps.offDiagonal(t, k)
		if diagonal != nil {
			pivot(k, ps.v[k], *diagonal)
		}
		w, p := ps.v[left:][:len(row)], ps.p[k]
		for j, r := range row {
			w[j] -= p * r
		}
	}
	return least
}

// rotationsGeneric finds q and g for the tile's rows from p and t.
func (ps *pass[T]) rotationsGeneric(t tile) {
	for k := t.top; k < t.bottom; k++ {
		ps.q[k], ps.g[k] = rotation(ps.t[k], ps.t[k+1], ps.scalars[signSlot]*ps.p[k])
	}
}

// rotation gives q = (1 − c)/g in place of the cosine c. A c near 1 would be rounded
// the same way time after time, and a long run would drift.
func rotation[T Float](t, next, signedP T) (q, g T) {
	root := sqrt(t * next)
	return signedP * root / (max(t, next) + root), signedP / root
}

// rotationsFrom returns p, q and g for count rows.
func (ps *pass[T]) rotationsFrom(top, count int) (p, q, g []T) {
	return ps.p[top:][:count], ps.q[top:][:count], ps.g[top:][:count]
}

// updateGeneric applies Givens rotations to R and x, where w = x·√t.
func (ps *pass[T]) updateGeneric(t tile) (sum T) {
	first, end := ps.runs(t)
	for i := first; i < end; i++ {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if ps.isLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k, r := range piece {
				u := r + g[k]*(w-q[k]*r)
				piece[k], w, sum = u, w-p[k]*r, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				u := r + g*(w[j]-q*r)
				piece[j], w[j], sum = u, w[j]-p*r, sum+u
			}
		}
		if diagonal != nil {
			*diagonal += ps.g[i] * (ps.w[i] - ps.q[i]**diagonal)
			sum += *diagonal
		}
	}
	return sum
}

// downdateGeneric applies hyperbolic rotations in mixed form, where w = x·√t.
// u reads the new w, which is what makes it stable.
func (ps *pass[T]) downdateGeneric(t tile) (sum T) {
	first, end := ps.runs(t)
	for i := first; i < end; i++ {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if ps.isLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k, r := range piece {
				w -= p[k] * r
				u := r + g[k]*(w-q[k]*r)
				piece[k], sum = u, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				next := w[j] - p*r
				u := r + g*(next-q*r)
				piece[j], w[j], sum = u, next, sum+u
			}
		}
		if diagonal != nil {
			*diagonal -= ps.g[i] * (ps.q[i] * *diagonal)
			sum += *diagonal
		}
	}
	return sum
}

// upwardGeneric applies Algorithm A's Givens rotations, last row first. Here w
// is Σ p[k]·R(k, ·) over the rows below, and starts at each column's diagonal.
func (ps *pass[T]) upwardGeneric(t tile) (sum T) {
	first, end := ps.runs(t)
	for i := end - 1; i >= first; i-- {
		piece, start, diagonal := ps.offDiagonal(t, i)
		if diagonal != nil {
			ps.w[i] = ps.p[i] * *diagonal
			*diagonal -= ps.g[i] * (ps.q[i] * *diagonal)
			sum += *diagonal
		}
		if ps.isLower() {
			w := ps.w[i]
			p, q, g := ps.rotationsFrom(start, len(piece))
			for k := len(piece) - 1; k >= 0; k-- {
				r := piece[k]
				u := r + g[k]*(w-q[k]*r)
				piece[k], w, sum = u, w+p[k]*r, sum+u
			}
			ps.w[i] = w
		} else {
			w, p, q, g := ps.w[start:][:len(piece)], ps.p[i], ps.q[i], ps.g[i]
			for j, r := range piece {
				u := r + g*(w[j]-q*r)
				piece[j], w[j], sum = u, w[j]+p*r, sum+u
			}
		}
	}
	return sum
}

// tinyGeneric is solveGeneric, then rotationsGeneric and a sweep if all is well.
func (s *tiny[T]) tinyGeneric(update bool) (sum T) {
	var w, p [tinyOrder]T
	var notes [tinyOrder][tinyOrder]T // the w that each element needs
	for j, x := range s.x {
		w[j] = s.scalars[weightSlot] * x
	}
	n, sign, least, t := len(s.x), s.scalars[signSlot], T(1), [tinyOrder + 1]T{1}
	for k := range n {
		p[k], least = w[k]*(1 / *s.at(k, k)), min(least, *s.at(k, k))
		t[k+1] = t[k] + sign*p[k]*p[k]
		if update {
			notes[k] = w
		}
		for j := k + 1; j < n; j++ {
			w[j] -= p[k] * *s.at(k, j)
		}
		if w[k] = 0; !update {
			notes[k] = w
		}
	}
	s.scalars[marginSlot] = min(least-s.scalars[leastRSlot], t[n]-s.scalars[leastTSlot], s.scalars[mostTSlot]-t[n])
	for k := 0; k < n && s.scalars[marginSlot] > 0; k++ {
		q, g := rotation(t[k], t[k+1], sign*p[k])
		for j := k; j < n; j++ {
			r := s.at(k, j)
			*r += g * (notes[k][j] - q**r)
			sum += *r
		}
	}
	return sum
}

// dotGeneric takes R(k, ·)·p from w[k], for a whole rectangle of an upper factor.
func (ps *pass[T]) dotGeneric(t tile) {
	for k := t.top; k < t.bottom; k++ {
		row := ps.data[ps.index(k, t.left):ps.index(k, t.right)]
		p := ps.p[t.left:][:len(row)]
		var dot T
		for j, r := range row {
			dot += r * p[j]
		}
		ps.w[k] -= dot
	}
}

func (op *rowOp[T]) generic(kernel int) float64 {
	switch kernel {
	case scaleKernel:
		return float64(scaleGeneric(op.src, op.dst, op.c))
	case rotateKernel:
		return float64(rotateGeneric(op.src, op.dst, op.x, op.c, op.s))
	case rowBKernel:
		return float64(rowBGeneric(op.src, op.dst, op.x, op.c, op.s))
	}
	return float64(rowCGeneric(op.src, op.dst, op.x, op.c, op.s))
}

func scaleGeneric[T Float](src, dst []T, c T) (sum T) {
	dst = dst[:len(src)]
	for j, r := range src {
		dst[j] = c * r
		sum += dst[j]
	}
	return sum
}

// rotateGeneric is a plain Givens rotation.
func rotateGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := c*r + s*x[j]
		dst[j], x[j], sum = u, c*x[j]-s*r, sum+u
	}
	return sum
}

// rowBGeneric is equations 13 and 11. The conversions round each product, which
// stops the compiler from fusing it and hiding Algorithm B's error.
func rowBGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := (r - T(s*x[j])) / c
		dst[j], x[j], sum = u, (x[j]-T(s*r))/c, sum+u
	}
	return sum
}

// rowCGeneric is equations 15 and 16.
func rowCGeneric[T Float](src, dst, x []T, c, s T) (sum T) {
	dst, x = dst[:len(src)], x[:len(src)]
	for j, r := range src {
		u := (r - s*x[j]) / c
		dst[j], x[j], sum = u, c*x[j]-s*u, sum+u
	}
	return sum
}

func (op *copyOp[T]) copyGeneric(rows, width int) (sum T) {
	for i, to := 0, 0; i < rows; i++ {
		row := op.src[i*op.srcStep:][:width+i*op.growth]
		copy(op.dst[to:], row)
		for _, r := range row {
			sum += r
		}
		to += op.dstStep + i*op.dstStepGrowth
	}
	return sum
}

// substitute divides the row vector (a, b, c, d) by the triangle.
func (t *packed[T]) substitute(a, b, c, d T) (T, T, T, T) {
	a *= t[0]
	b = (b - t[1]*a) * t[2]
	c = (c - t[3]*a - t[4]*b) * t[5]
	d = (d - t[6]*a - t[7]*b - t[8]*c) * t[9]
	return a, b, c, d
}

// solved returns the row of P for the row y of Y.
func (p *panel[T]) solved(y *[quad]T) (a, b, c, d T) {
	a, b, c, d = p.diagonal.substitute(y[0], y[1], y[2], y[3])
	return a + p.flush - p.flush, b + p.flush - p.flush, c + p.flush - p.flush, d + p.flush - p.flush
}

func (p *panel[T]) row(i int) *[quad]T { return (*[quad]T)(p.data[i*p.colStep:]) }

// gramGeneric sets gram to PᵀP.
func (p *panel[T]) gramGeneric(count int) {
	var g packed[T]
	for i := range count {
		a, b, c, d := p.solved(p.row(i))
		g[0] += a * a
		g[1], g[2] = g[1]+a*b, g[2]+b*b
		g[3], g[4], g[5] = g[3]+a*c, g[4]+b*c, g[5]+c*c
		g[6], g[7], g[8], g[9] = g[6]+a*d, g[7]+b*d, g[8]+c*d, g[9]+d*d
	}
	p.gram = g
}

// multipliersGeneric overwrites Y with V.
func (p *panel[T]) multipliersGeneric(count int) {
	for i := range count {
		y := p.row(i)
		y[0], y[1], y[2], y[3] = p.shifted.substitute(p.solved(y))
	}
}

// genericWidth is the number of columns whose products the Go kernels hold at once.
const genericWidth = 32

// product sets d to Vᵀx for len(d) columns, starting at left.
func (b *block[T]) product(d [][quad]T, left int) {
	clear(d)
	for i := range b.count {
		x, v := b.x[i*b.xStep+left:][:len(d)], b.v[i*b.xStep:][:quad]
		v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
		for j, xj := range x {
			dj := &d[j]
			dj[0], dj[1], dj[2], dj[3] = dj[0]+v0*xj, dj[1]+v1*xj, dj[2]+v2*xj, dj[3]+v3*xj
		}
	}
}

func (m *matrix[T]) quadAt(j int) (r0, r1, r2, r3 *T) {
	return m.at(0, j), m.at(1, j), m.at(2, j), m.at(3, j)
}

// reflectGeneric applies four Householder reflections, ordinary or hyperbolic, to
// each column (r, x). With d = Vᵀx less the triangle's share of the e above, a row
// becomes u = r + β·(d − κ·r), and e = u + r. Then x loses V·e, so as in
// Algorithm C it reads the new rows.
func (b *block[T]) reflectGeneric(columns int) float64 {
	var sum T
	var buffer [genericWidth][quad]T
	t, kappa := &b.coefficients.packed, &b.coefficients.kappa
	for left := 0; left < columns; left += genericWidth {
		e := buffer[:min(genericWidth, columns-left)]
		b.product(e, left)
		for j := range e {
			r0, r1, r2, r3 := b.quadAt(left + j)
			d := &e[j]
			u0 := *r0 + t[0]*(d[0]-kappa[0]**r0)
			e0 := u0 + *r0
			u1 := *r1 + t[2]*(d[1]-kappa[1]**r1-t[1]*e0)
			e1 := u1 + *r1
			u2 := *r2 + t[5]*(d[2]-kappa[2]**r2-t[3]*e0-t[4]*e1)
			e2 := u2 + *r2
			u3 := *r3 + t[9]*(d[3]-kappa[3]**r3-t[6]*e0-t[7]*e1-t[8]*e2)
			d[0], d[1], d[2], d[3] = e0, e1, e2, u3+*r3
			*r0, *r1, *r2, *r3 = u0, u1, u2, u3
			sum += (*r0 + *r1) + (*r2 + *r3)
		}
		for i := range b.count {
			x, v := b.x[i*b.xStep+left:][:len(e)], b.v[i*b.xStep:][:quad]
			v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
			for j := range x {
				x[j] = x[j] - v0*e[j][0] - v1*e[j][1] - v2*e[j][2] - v3*e[j][3]
			}
		}
	}
	return float64(sum)
}

// givensGeneric rotates the first row of x with each of the four rows in turn. v
// holds the four cosines, and then the sines.
func (b *block[T]) givensGeneric(columns int) {
	for i := range quad {
		c, s := b.v[i], b.v[quad+i]
		for j, x := range b.x[:columns] {
			r := b.at(i, j)
			*r, b.x[j] = c**r+s*x, c*x-s**r
		}
	}
}

// eliminateGeneric substitutes r − Vᵀx in each column, and stores the result
// both in R and in the four rows that follow x.
func (b *block[T]) eliminateGeneric(columns int) {
	var buffer [genericWidth][quad]T
	appended := matrix[T]{b.x[b.count*b.xStep:], b.xStep, 1}
	for left := 0; left < columns; left += genericWidth {
		products := buffer[:min(genericWidth, columns-left)]
		b.product(products, left)
		for j, d := range products {
			r0, r1, r2, r3 := b.quadAt(left + j)
			*r0, *r1, *r2, *r3 = b.coefficients.substitute(*r0-d[0], *r1-d[1], *r2-d[2], *r3-d[3])
			x0, x1, x2, x3 := appended.quadAt(left + j)
			*x0, *x1, *x2, *x3 = *r0, *r1, *r2, *r3
		}
	}
}
