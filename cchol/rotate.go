package cchol

import (
	"math/cmplx"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Every change of a factor is a sweep of plane rotations between the rows of R and one more
// row x, the running row. With a real cosine c and a complex sine s, a row r becomes u:
//
//	u = c·r + conj(s)·x        x′ = c·x − s·r
//
// The rotation is unitary, so it keeps RᴴR + xᴴx. A sweep that takes x to zero is therefore
// an update by xᴴ, and one that builds x from zero is a downdate.
//
// Found one at a time, each rotation waits for a square root and a division. Instead, keep
// w = √t·x for a scale t that grows from row to row, and let p = s·√t′, where t′ = t + |p|².
// Then c = √(t/t′), and the second formula loses its cosine:
//
//	u = c·r + g·w              w′ = w − p·r,        with g = conj(p)/√(t·t′)
//
// The right half is a step of a triangular solve. So a solve finds all the p and t with no
// square root, the rotations kernel then finds c and g for many rows at once, and a sweep
// kernel applies them. The sweeps differ in where p comes from:
//
//   - An update goes down the rows, and p clears the element of w under each pivot.
//   - A downdate goes up the rows from w = 0, with the opposite sign of p, and so undoes the
//     solve that found p: w′ = w + p·r. This is LINPACK's method, Algorithm A in the paper.
//   - A downdate can also go down the rows in one pass, by hyperbolic rotations. See onepass.go.
//   - Moving a variable is one or the other. See move.go.
//
// A cosine near 1 would be rounded the same way time after time, and a long run would drift.
// So the kernels hold c − 1, and add the small amount (c − 1)·r + g·w to r with one rounding.
//
// To keep w from overflowing where the result does not, t starts at shrink², for a small
// power of two called shrink, and the kernels are used only while t ≤ 1. Rows beyond that,
// and rows of a singular factor, are rotated one at a time by rotateRow.

// A row is steep if its cosine is below 1/2, so that t changes more than fourfold there.
// r + (c − 1)·r then cancels, and leaves c·r with an error of the size of ε·r.
const steepRatio = 4

// rotateRow applies the rotation with cosine c and sine s to R(k, left:) and w[left:], in
// complex128. w must be unscaled. It returns the sum of what it wrote to R.
func (ws *workspace[F]) rotateRow(k, left int, c float64, s complex128) (sum float64) {
	// The cosine is keep + loss, with the part that is near 1 exact.
	keep, loss := c, 0.0
	if c > 0.5 {
		keep, loss = 1, -squaredSize(s)/(1+c)
	}
	for j := left; j < ws.n; j++ {
		r, x := ws.At(k, j).wide(), ws.w[j].wide()
		u := narrow[F](times(keep, r) + (times(loss, r) + cmplx.Conj(s)*x))
		*ws.At(k, j) = u
		ws.w[j] = narrow[F](times(keep, x) + (times(loss, x) - s*r))
		sum += float64(u.re + u.im)
	}
	return sum
}

// unscale makes w[k:] the running row x, by dividing it by √t[k].
func (ws *workspace[F]) unscale(k int) {
	tile.ScaleByRoot(recast[F](ws.w[k:ws.n]), num.RootOf[F](1/float64(ws.t[k])))
}

// rescale is the reverse of unscale. It starts t afresh in row k.
func (ws *workspace[F]) rescale(k int) {
	parts := recast[F](ws.w[k:ws.n])
	tile.Scale(parts, parts, ws.shrink)
	ws.t[k] = ws.shrink * ws.shrink
}
