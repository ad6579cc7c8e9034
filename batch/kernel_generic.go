package batch

import (
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
)

// The twins of the kernels: the pure-Go fallback, and the definition of what the assembly
// computes. Their inner loops run along a band, so that no lane waits for another. The twins
// of a rank-one change are in kernel_generic_rankone.go, and those that rotate by any angle
// in kernel_generic_turn.go.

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

// perLane has room for a band of either type.
type perLane[T chol.Float] [mostLanes]T

// runGeneric runs a kernel's twin on each pack, and returns the sum of the checks.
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
	judges := kernel != &weighKernel && kernel != &rotateKernel && kernel != &observeKernel && kernel != &productKernel
	for i := range packs {
		first := i * packWidth[T]()
		r, x, p, check := s.r[first*rBands:], s.x[first*xBands:], s.p[first*pBands:], band(s.check, i)
		scalars := s.scalars[i*s.scalarStep:]
		if judges {
			clear(check)
		}
		switch kernel {
		case &weighKernel:
			weighGeneric(x, scalars, length)
		case &verdictKernel:
			s.verdictGeneric(r, x, p, s.terms[first*length*termCount:], scalars, check, length)
		case &rotateKernel:
			rotateGeneric(r, x, p, s.terms[first*length*termCount:], scalars, length)
		case &forwardKernel:
			forwardGeneric(r, x, p, check, length)
		case &backwardKernel:
			backwardGeneric(r, x, p, check, length)
		case &mulLKernel, &mulRKernel:
			mulGeneric(r, x, p, check, length, kernel == &mulLKernel)
		case &scaleKernel:
			scaleGeneric(r, p, scalars, check, length)
		case &factorizeKernel:
			s.factorizeGeneric(x, p, check, length)
		case &distanceKernel:
			distanceGeneric(p, scalars, check, length)
		case &gramKernel:
			gramGeneric(r, p, check, length)
		case &projectKernel:
			projectGeneric(r, x, p, scalars, check, length)
		case &observeKernel:
			observeGeneric(r, x, p, scalars, length)
		case &productKernel:
			productGeneric(r, x, p, length)
		}
		for _, c := range check {
			sum += float64(c)
		}
	}
	return sum
}

// forwardGeneric solves Rᵀp = x. A lane is ordinary if p is finite.
func forwardGeneric[T chol.Float](r, x, p, check []T, n int) {
	copy(p, x[:n*packWidth[T]()])
	for k := range n {
		at := place(n, k, k)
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
	for k := n - 1; k >= 0; k-- {
		at := place(n, k, k)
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
	for k := range n {
		at := place(n, k, k)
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
	for k := range n {
		for j := k; j < n; j++ {
			a, rest := band(x, k*n+j), band(p, place(n, k, j))
			copy(rest, a)
			for i := range k {
				uj := band(p, place(n, i, j))
				for l, uk := range band(p, place(n, i, k)) {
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
				check[l] += rest[l] + inverse[l]
				if d < s.constants[doubtfulSlot]*a[l] {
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

// addSquares adds the squares of the first count bands to sum.
func addSquares[T chol.Float](bands, sum []T, count int) {
	sum = band(sum, 0)
	for j := range count {
		for l, e := range band(bands, j) {
			sum[l] += e * e
		}
	}
}
