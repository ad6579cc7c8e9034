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
type perLane[T chol.Float] [mostLanes]T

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
	case &productKernel:
		xBands, pBands = length*length, length*length
	case &gramKernel:
		xBands, pBands = 0, length*length
	}
	for i := range packs {
		first := i * packWidth[T]()
		r, x, p, check := s.r[first*rBands:], s.x[first*xBands:], s.p[first*pBands:], band(s.check, i)
		sign := s.scalars[i*s.scalarStep:]
		if kernel != &weighKernel && kernel != &rotateKernel && kernel != &observeKernel && kernel != &productKernel {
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
		case &distanceKernel:
			distanceGeneric(p, sign, check, length)
		case &gramKernel:
			gramGeneric(r, p, check, length)
		case &projectKernel:
			projectGeneric(r, x, p, sign, check, length)
		case &observeKernel:
			observeGeneric(r, x, p, sign, length)
		case &productKernel:
			productGeneric(r, x, p, length)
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
	addSquares(r, check, triangle(n))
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
			if t[l] = next[l]; d < s.constants[leastNormalSlot] {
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
	var roots [mostLanes]num.Root[T]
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

// underflowed reports whether a sum of squares has lost digits to underflow, given the
// magnitude of one of the numbers that were squared. It is false if that number is 0.
func underflowed[T chol.Float](squares, size T) bool {
	return squares < min(size, num.LeastNormal[T]())
}

// distanceGeneric sets distance to the length of p. A lane is ordinary if
// pᵀp is in range, and far enough from 1 that rounding cannot have put it on the wrong side.
func distanceGeneric[T chol.Float](p, distance, check []T, n int) {
	var squares, largest perLane[T]
	for k := range n {
		for l, v := range band(p, k) {
			squares[l] += v * v
			largest[l] = max(largest[l], num.Abs(v))
		}
	}
	for l := range band(check, 0) {
		distance[l] = num.Sqrt(squares[l])
		check[l] = distance[l]
		if underflowed(squares[l], largest[l]) || num.Abs(1-squares[l]) < num.Doubtful[T]() {
			check[l] = T(math.NaN())
		}
	}
}

// gramGeneric sets the square in p to RᵀR. A lane is ordinary if that is finite.
func gramGeneric[T chol.Float](r, p, check []T, n int) {
	for k := range n {
		for j := k; j < n; j++ {
			dot := band(p, k*n+j)
			clear(dot)
			for i := range k + 1 {
				right := band(r, place(n, i, j))
				for l, left := range band(r, place(n, i, k)) {
					dot[l] += left * right[l]
				}
			}
			copy(band(p, j*n+k), dot)
		}
	}
	watch(p, check, n*n)
}

// productGeneric sets the square in p to R·Mᵀ, with the square M in x.
func productGeneric[T chol.Float](r, x, p []T, n int) {
	for i := range n {
		for j := range n {
			dot := band(p, i*n+j)
			clear(dot)
			for k := i; k < n; k++ {
				m := band(x, j*n+k)
				for l, e := range band(r, place(n, i, k)) {
					dot[l] += e * m[l]
				}
			}
		}
	}
}

// projectGeneric sets p to z = Rh, with h in x. A lane is ordinary if neither the variance
// nor a pivot is negative, the squares of R have a finite sum, so that no rotation can
// overflow, and each t of observeGeneric is 0 or has all its digits, the last being positive.
func projectGeneric[T chol.Float](r, x, p, variance, check []T, n int) {
	mulGeneric(r, x, p, check, n, false)
	addSquares(r, check, triangle(n))
	for l, v := range band(variance, 0) {
		t, odd := v, v < 0
		for k := range n {
			z := band(p, k)[l]
			t += z * z
			odd = odd || band(r, place(n, k, k))[l] < 0 || underflowed(v+z*z, num.Abs(z))
		}
		check[l] += t + t // Doubled, since observeGeneric adds in another order and may round higher.
		if odd || t < num.LeastNormal[T]() {
			check[l] = T(math.NaN())
		}
	}
}

// addSquares adds the squares of the first count bands to sum.
func addSquares[T chol.Float](bands, sum []T, count int) {
	sum = band(sum, 0)
	for j := range count {
		for l, e := range band(bands, j) {
			sum[l] += e * e
		}
	}
}
