package batch

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

// The pure-Go kernels: the fallback, and the definition of what each assembly
// kernel computes. Their inner loops run along a band, so that no lane waits.

func gatherGeneric[T chol.Float](plain, bands []T, packs, length int) {
	for i := range packs * packWidth[T]() {
		copyStrided(laneOf(bands, packWidth[T](), length, i).data, packWidth[T](), plain[i*length:], 1, length)
	}
}

func scatterGeneric[T chol.Float](plain, bands []T, packs, length int) {
	for i := range packs * packWidth[T]() {
		copyStrided(plain[i*length:], 1, laneOf(bands, packWidth[T](), length, i).data, packWidth[T](), length)
	}
}

// band returns band j. The compiler knows its length.
func band[T chol.Float](bands []T, j int) []T { return bands[j*packWidth[T]():][:packWidth[T]()] }

// perLane has room for a band of either type.
type perLane[T chol.Float] [bandBytes / 4]T

// termsOf returns the bands of row k's terms.
func termsOf[T chol.Float](terms []T, k int) (next, root, divisor []T) {
	return band(terms, k*termCount+nextTerm), band(terms, k*termCount+rootTerm), band(terms, k*termCount+divisorTerm)
}

func (s *lanesArgs[T]) runGeneric(kernel *native.Kernel, packs, length int) (sum float64) {
	rBands, xBands, pBands := triangle(length), length, length
	switch kernel {
	case &scaleKernel:
		rBands, xBands = length, 0
	case &factorizeKernel:
		xBands, pBands = length*length, rBands
	}
	for i := range packs {
		first := i * packWidth[T]()
		r, x, p, check := s.r[first*rBands:], s.x[first*xBands:], s.p[first*pBands:], band(s.check, i)
		sign := s.sign[i*s.signStep:]
		if kernel != &weighKernel && kernel != &rotateKernel {
			clear(check)
		}
		switch kernel {
		case &weighKernel:
			weighGeneric(x, sign, length)
		case &verdictKernel:
			s.verdictGeneric(r, x, p, s.terms[first*length*termCount:], sign, check, length)
		case &rotateKernel:
			rotateGeneric(r, x, p, s.terms[first*length*termCount:], sign, length)
		case &forwardKernel:
			forwardGeneric(r, x, p, check, length)
		case &backwardKernel:
			backwardGeneric(r, x, p, check, length)
		case &mulLKernel, &mulRKernel:
			mulGeneric(r, x, p, check, length, kernel == &mulLKernel)
		case &scaleKernel:
			scaleGeneric(r, p, sign, check, length)
		case &factorizeKernel:
			s.factorizeGeneric(x, p, check, length)
		}
		for _, c := range check {
			sum += float64(c)
		}
	}
	return sum
}

// weighGeneric turns each alpha into a sign, and multiplies x by the root of its
// magnitude. A zero weight gives a downdate by +0, and never −0.
func weighGeneric[T chol.Float](x, sign []T, n int) {
	for l, alpha := range band(sign, 0) {
		if sign[l] = downdating; alpha > 0 {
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
	for j := range triangle(n) {
		for l, e := range band(r, j) {
			check[l] += e * e
		}
	}
	var t perLane[T]
	for l := range check {
		t[l] = 1
	}
	for k, at := 0, 0; k < n; k, at = k+1, at+n-k {
		pk := band(p, k)
		next, root, divisor := termsOf(terms, k)
		for l, d := range band(r, at) {
			next[l] = t[l] - sign[l]*pk[l]*pk[l]
			root[l] = num.Sqrt(t[l] * next[l])
			divisor[l] = root[l] + max(t[l], next[l])
			if t[l] = next[l]; d < s.constants[leastRSlot] {
				check[l] = s.constants[nanSlot]
			}
		}
	}
	for l := range check {
		if check[l] += t[l]; t[l] < s.constants[doubtfulSlot] || t[l] > s.constants[mostTSlot] {
			check[l] = s.constants[nanSlot]
		}
	}
}

// rotateGeneric makes the change whose p has been found, with x as the running vector
// w. An update reads the old w, and a downdate the new, which is Algorithm C. So early
// is the part of p that w gives up before it is read.
//
// q and g are the negatives of package chol's. So where x is +0, each element loses +0,
// which changes no bit even of −0.
func rotateGeneric[T chol.Float](r, x, p, terms, sign []T, n int) {
	var early, q, g perLane[T]
	sign = band(sign, 0)
	for k, at := 0, 0; k < n; k, at = k+1, at+n-k {
		pk, w, diagonal := band(p, k), band(x, k), band(r, at)
		next, root, divisor := termsOf(terms, k)
		for l, d := range diagonal {
			signed := sign[l] * pk[l]
			early[l], q[l], g[l] = (signed+pk[l])/2, signed*root[l]/divisor[l], signed/root[l]
			// A pivot that falls steeply keeps its digits only as a product.
			if diagonal[l] = d - g[l]*(w[l]-early[l]*d+q[l]*d); 2*next[l] < root[l] {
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

// forwardGeneric solves Rᵀp = x. A lane is ordinary if p is finite.
func forwardGeneric[T chol.Float](r, x, p, check []T, n int) {
	copy(p, x[:n*packWidth[T]()])
	for k, at := 0, 0; k < n; k, at = k+1, at+n-k {
		pk := band(p, k)
		for l, d := range band(r, at) {
			pk[l] /= d
		}
		for j := k + 1; j < n; j++ {
			w := band(p, j)
			for l, e := range band(r, at+j-k) {
				w[l] -= pk[l] * e
			}
		}
	}
	watch(p, check, n)
}

// backwardGeneric solves Rp = x. A lane is ordinary if p is finite.
func backwardGeneric[T chol.Float](r, x, p, check []T, n int) {
	for k, at := n-1, triangle(n)-1; k >= 0; k, at = k-1, at-(n-k+1) {
		pk := band(p, k)
		copy(pk, band(x, k))
		for j := n - 1; j > k; j-- {
			pj := band(p, j)
			for l, e := range band(r, at+j-k) {
				pk[l] -= e * pj[l]
			}
		}
		for l, d := range band(r, at) {
			pk[l] /= d
		}
	}
	watch(p, check, n)
}

// mulGeneric sets p to Rx, or to Rᵀx. A lane is ordinary if p is finite.
func mulGeneric[T chol.Float](r, x, p, check []T, n int, transposed bool) {
	clear(p[:n*packWidth[T]()])
	for k, at := 0, 0; k < n; k, at = k+1, at+n-k {
		for j := k; j < n; j++ {
			to, from := k, j
			if transposed {
				to, from = j, k
			}
			dot, term := band(p, to), band(x, from)
			for l, e := range band(r, at+j-k) {
				dot[l] += e * term[l]
			}
		}
	}
	watch(p, check, n)
}

// watch makes check NaN in the lanes where p is not finite.
func watch[T chol.Float](p, check []T, n int) {
	check = band(check, 0)
	for j := range n {
		for l, v := range band(p, j) {
			check[l] += 0 * v
		}
	}
}

// scaleGeneric sets p to √alpha·R. A lane is ordinary if the sum of that is finite.
func scaleGeneric[T chol.Float](r, p, alpha, check []T, length int) {
	var roots [len(perLane[T]{})]num.Root[T]
	check = band(check, 0)
	for l, a := range band(alpha, 0) {
		roots[l] = num.RootOf[T](float64(a))
		if a < 0 {
			roots[l].Head = T(math.NaN())
		}
	}
	for j := range length {
		u := band(p, j)
		for l, e := range band(r, j) {
			u[l] = roots[l].Times(e)
			check[l] += u[l]
		}
	}
}

// factorizeGeneric sets the triangle in p to the factor of the square in x. A lane is
// ordinary if each pivot is finite, and too far from zero for rounding to decide its sign.
func (s *lanesArgs[T]) factorizeGeneric(x, p, check []T, n int) {
	var inverse perLane[T]
	for k, at := 0, 0; k < n; k++ {
		for j := k; j < n; j, at = j+1, at+1 {
			a, rest := band(x, k*n+j), band(p, at)
			copy(rest, a)
			for i, above := 0, 0; i < k; i, above = i+1, above+n-i-1 {
				uj := band(p, above+j)
				for l, uk := range band(p, above+k) {
					rest[l] -= uk * uj[l]
				}
			}
			for l, d := range rest {
				if j > k {
					rest[l] *= inverse[l]
					continue
				}
				rest[l] = num.Sqrt(d)
				inverse[l] = 1 / rest[l]
				if check[l] += rest[l] + inverse[l]; d < s.constants[doubtfulSlot]*a[l] {
					check[l] = s.constants[nanSlot]
				}
			}
		}
	}
}
