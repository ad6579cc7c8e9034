package chol

import (
	"math"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

// The algorithms as the textbooks have them, a row at a time. They take over
// where the scaled loops would lose range or misjudge a singular result.

// readRow returns R(k, left:), gathered if the factor is lower.
func (ws *workspace[T]) readRow(k, left int) []T {
	if left == ws.n {
		return nil
	}
	data := ws.Data[ws.Index(k, left):]
	if !ws.IsLower() {
		return data[:ws.n-left]
	}
	row := ws.row[left:ws.n]
	for j := range row {
		row[j] = data[j*ws.ColStep]
	}
	return row
}

// applyToRow runs a row kernel on R(k, left:) and x[left:], in place.
func (ws *workspace[T]) applyToRow(kernel *native.Kernel, k, left int, x []T, c, s T) float64 {
	row := ws.readRow(k, left)
	sum := rowKernel(kernel, row, row, x[left:], c, s)
	if ws.IsLower() {
		for j, u := range row {
			*ws.At(k, left+j) = u
		}
	}
	return sum
}

// updateRows rotates x into rows [top, bottom), and returns the sum of what it wrote.
func (ws *workspace[T]) updateRows(top, bottom int, x []T) (sum float64) {
	for k := top; k < bottom; k++ {
		c, s, h := num.Givens(*ws.At(k, k), x[k])
		*ws.At(k, k) = h
		sum += float64(h) + ws.applyToRow(&rotateKernel, k, k+1, x, c, s)
	}
	return sum
}

// solveRow is one step of the forward solve, with a true division.
func (ws *workspace[T]) solveRow(k int) {
	ws.p[k] = ws.w[k] / *ws.At(k, k)
	rowKernel(&rotateKernel, ws.readRow(k, k+1), ws.spare, ws.w[k+1:], 1, ws.p[k])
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
			c = 1 + num.RootExcess(-p*p/t)
		}
		if !(num.Abs(T(c)**ws.At(k, k)) > 0) {
			return ws.Refusal(ws.n, next)
		}
		ws.c[k], ws.s[k], t = T(c), T(-p/math.Sqrt(t)), next
	}
	clear(ws.w[:ws.n])
	var sum float64
	for k := ws.n - 1; k >= 0; k-- {
		sum += ws.applyToRow(&rotateKernel, k, k, ws.w, ws.c[k], ws.s[k])
	}
	ws.negative = true
	return ws.finish(sum)
}

// hyperbolicPivot is equations 9, 10 and 14, with u of the sign of r. A power of
// two keeps the product in range without changing its rounding.
func hyperbolicPivot[T Float](r, x T) (c, s, u T) {
	fraction, exponent := math.Frexp(float64(r))
	r, x = T(fraction), T(math.Ldexp(float64(x), -exponent))
	root := T(math.Copysign(float64(num.Sqrt((r-x)*(r+x))), fraction))
	return root / r, x / r, T(math.Ldexp(float64(root), exponent))
}

// hyperbolicRows is Algorithm B or C on the vector in w, from row top, and leaves
// each c and s in the workspace. If discard is not nil, the new rows go there and the
// factor is only read. It returns the row that it reached, with the sum of what
// it wrote if that is n, or else a value for refusal.
func (ws *workspace[T]) hyperbolicRows(kernel *native.Kernel, top int, discard []T) (reached int, value float64) {
	ws.negative = true
	var sum float64
	for k := top; k < ws.n; k++ {
		diagonal := ws.At(k, k)
		c, s, u := hyperbolicPivot(*diagonal, ws.w[k])
		if !(c > 0 && num.Abs(u) > 0) {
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
