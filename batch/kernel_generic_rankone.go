package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// The twins of a rank-one change, which rankone.go derives.

// termsOf returns the bands of row k's terms.
func termsOf[T chol.Float](terms []T, k int) (next, root, divisor []T) {
	return band(terms, k*termCount+nextTerm), band(terms, k*termCount+rootTerm), band(terms, k*termCount+divisorTerm)
}

// weighGeneric turns each alpha into a sign, and multiplies x by the root of its
// magnitude. A zero weight gives a downdate by +0, and never −0.
func weighGeneric[T chol.Float](x, sign []T, n int) {
	for l, alpha := range band(sign, 0) {
		sign[l] = downdating
		if alpha > 0 {
			sign[l] = updating
		}
		weight := num.Sqrt(num.Abs(alpha))
		for j := range n {
			band(x, j)[l] = weight*band(x, j)[l] + 0
		}
	}
}

// verdictGeneric finds p and the terms. A lane is ordinary if its diagonal and t = 1 ± pᵀp
// are within their limits, and R's squares have a finite sum. Then no rotation can overflow.
func (s *lanesArgs[T]) verdictGeneric(r, x, p, terms, sign, check []T, n int) {
	forwardGeneric(r, x, p, check, n)
	sign, check = band(sign, 0), band(check, 0)
	addSquares(r, check, triangle(n))
	var t perLane[T]
	for l := range check {
		t[l] = 1
	}
	for k := range n {
		at := place(n, k, k)
		pk := band(p, k)
		next, root, divisor := termsOf(terms, k)
		for l, d := range band(r, at) {
			next[l] = t[l] - sign[l]*pk[l]*pk[l]
			root[l] = num.Sqrt(t[l] * next[l])
			divisor[l] = root[l] + max(t[l], next[l])
			t[l] = next[l]
			if d < s.constants[leastNormalSlot] {
				check[l] = s.constants[nanSlot]
			}
		}
	}
	for l := range check {
		check[l] += t[l]
		if t[l] < s.constants[doubtfulSlot] || t[l] > s.constants[mostTSlot] {
			check[l] = s.constants[nanSlot]
		}
	}
}

// rotateGeneric makes the change whose p and terms have been found, with x as the running
// vector w. An update reads the old w, and a downdate the new. To serve both in one loop, it
// reads w − early·r, where early is 0 in an update and p in a downdate.
//
// Where x is +0 and so is sign·p, each element loses +0, which changes no bit, even of −0.
func rotateGeneric[T chol.Float](r, x, p, terms, sign []T, n int) {
	var early, q, g perLane[T]
	sign = band(sign, 0)
	for k := range n {
		at := place(n, k, k)
		pk, w, diagonal := band(p, k), band(x, k), band(r, at)
		next, root, divisor := termsOf(terms, k)
		for l, d := range diagonal {
			signed := sign[l] * pk[l]
			early[l], q[l], g[l] = (signed+pk[l])/2, signed*root[l]/divisor[l], signed/root[l]
			diagonal[l] = d - g[l]*(w[l]-early[l]*d+q[l]*d)
			if 2*next[l] < root[l] { // A pivot that falls by more than half keeps its digits only as a product.
				diagonal[l] = next[l] / root[l] * d
			}
		}
		for j := k + 1; j < n; j++ {
			w, row := band(x, j), band(r, at+j-k)
			for l, e := range row {
				row[l], w[l] = e-g[l]*(w[l]-early[l]*e+q[l]*e), w[l]-pk[l]*e
			}
		}
	}
}
