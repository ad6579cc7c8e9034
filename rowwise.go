package chol

import "math"

// The algorithms as the textbooks have them, a row at a time. They take over
// where the scaled loops would lose range or misjudge a singular result.

// readRow returns R(k, left:), gathered if the factor is lower.
func (ws *workspace[T]) readRow(k, left int) []T {
	if left == ws.n {
		return nil
	}
	data := ws.data[ws.index(k, left):]
	if !ws.isLower() {
		return data[:ws.n-left]
	}
	row := ws.row[left:ws.n]
	for j := range row {
		row[j] = data[j*ws.colStep]
	}
	return row
}

// applyToRow runs a row kernel on R(k, left:) and x[left:], in place.
func (ws *workspace[T]) applyToRow(kernel, k, left int, x []T, c, s T) float64 {
	row := ws.readRow(k, left)
	sum := rowKernel(kernel, row, row, x[left:], c, s)
	if ws.isLower() {
		for j, u := range row {
			*ws.at(k, left+j) = u
		}
	}
	return sum
}

// givens returns the rotation that takes (r, x) to (h, 0), with h ≥ 0.
func givens[T Float](r, x T) (c, s, h T) {
	size := float64(max(abs(r), abs(x)))
	if size == 0 {
		return 1, 0, 0
	}
	ratio := float64(min(abs(r), abs(x))) / size
	excess := rootExcess(ratio * ratio)
	shortfall := excess / (1 + excess)
	a, b := float64(r)/size, float64(x)/size
	return T(a - a*shortfall), T(b - b*shortfall), T(size + size*excess)
}

// updateRows rotates x into rows [top, bottom), and returns the sum of what it wrote.
func (ws *workspace[T]) updateRows(top, bottom int, x []T) (sum float64) {
	for k := top; k < bottom; k++ {
		c, s, h := givens(*ws.at(k, k), x[k])
		*ws.at(k, k) = h
		sum += float64(h) + ws.applyToRow(rotateKernel, k, k+1, x, c, s)
	}
	return sum
}

// solveRow is one step of the forward solve, with a true division.
func (ws *workspace[T]) solveRow(k int) {
	ws.p[k] = ws.w[k] / *ws.at(k, k)
	rowKernel(rotateKernel, ws.readRow(k, k+1), ws.spare, ws.w[k+1:], 1, ws.p[k])
}

// downdateRowsA is Algorithm A on the vector in w.
func (ws *workspace[T]) downdateRowsA() error {
	t := 1.0
	for k := range ws.n {
		ws.solveRow(k)
		p := float64(ws.p[k])
		next := math.FMA(-p, p, t)
		c := math.Sqrt(next / t)
		if c > 0.5 {
			c = 1 + rootExcess(-p*p/t)
		}
		if !(abs(T(c)**ws.at(k, k)) > 0) {
			return ws.refusal(ws.n, next)
		}
		ws.c[k], ws.s[k], t = T(c), T(-p/math.Sqrt(t)), next
	}
	clear(ws.w[:ws.n])
	var sum float64
	for k := ws.n - 1; k >= 0; k-- {
		sum += ws.applyToRow(rotateKernel, k, k, ws.w, ws.c[k], ws.s[k])
	}
	ws.negative = true
	return ws.finish(sum)
}

// hyperbolicPivot is equations 9, 10 and 14, with u of the sign of r. A power of
// two keeps the product in range without changing its rounding.
func hyperbolicPivot[T Float](r, x T) (c, s, u T) {
	fraction, exponent := math.Frexp(float64(r))
	r, x = T(fraction), T(math.Ldexp(float64(x), -exponent))
	root := T(math.Copysign(float64(sqrt((r-x)*(r+x))), fraction))
	return root / r, x / r, T(math.Ldexp(float64(root), exponent))
}

// hyperbolicRows is Algorithm B or C on the vector in w, from row top, and leaves
// each c and s in the workspace. If discard is not nil, the new rows go there and the
// factor is only read. It returns the row that it reached, with the sum of what
// it wrote if that is n, or else a value for refusal.
func (ws *workspace[T]) hyperbolicRows(kernel, top int, discard []T) (reached int, value float64) {
	ws.negative = true
	var sum float64
	for k := top; k < ws.n; k++ {
		diagonal := ws.at(k, k)
		c, s, u := hyperbolicPivot(*diagonal, ws.w[k])
		if !(c > 0 && abs(u) > 0) {
			return k, float64(*diagonal) + float64(ws.w[k])
		}
		if ws.c[k], ws.s[k] = c, s; discard != nil {
			rowKernel(kernel, ws.readRow(k, k+1), discard, ws.w[k+1:], c, s)
			continue
		}
		*diagonal = u
		sum += float64(u) + ws.applyToRow(kernel, k, k+1, ws.w, c, s)
	}
	return ws.n, sum
}
