package rankk

import (
	"math"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// A quad's four reflections, found and applied one after another. This is slower than the
// direct form of reflect.go, but it is stable for any block and over the whole exponent range.
//
// One reflection clears a column y of the vectors, of sign s, into the pivot r. The new pivot
// is u = √(r² + s·yᵀy), with the sign of r. Let
//
//	v = y/(u + r)        κ = vᵀv        β = s·(u + r)/u
//
// In any other column, with the elements r and x, the reflection gives
//
//	u = r + β·(vᵀx − κ·r)        e = u + r        x −= v·e
//
// The kernels form all four products vᵀx before any changes x. Reflection i then corrects its
// own by (vⱼᵀvᵢ)·eⱼ for each earlier j. The record's triangle holds those products above its
// diagonal, and β on it.

// recordInTurn rewrites the head of a steep downdate's record, whose V serves both forms. In
// the letters of reflect.go, a pivot's u/r is c = C(i, i), so β = −(1 + 1/c) and
// κ = (1 − c)/(1 + c). The products of V's columns are the elements of (I + C)⁻¹ above its diagonal.
func (p *pivots[T]) recordInTurn(row int) {
	factor, shifted := (*quad.Triangle[T])(p.work[factorAt:]), (*quad.Triangle[T])(p.work[shiftedAt:])
	head := (*[recordHead]T)(p.record(row))
	for i := range tile.Quad {
		var inverse [tile.Quad]T // row i of (I + C)⁻¹
		inverse[i] = 1
		inverse[0], inverse[1], inverse[2], inverse[3] = shifted.Substitute(inverse[0], inverse[1], inverse[2], inverse[3])
		for j := i + 1; j < tile.Quad; j++ {
			head[quad.Index(i, j)] = inverse[j]
		}

		// The direct form holds (c − 1)/c here, which has all its digits when c is near 1.
		diagonal := quad.Index(i, i)
		head[recordKappa+i] = -head[diagonal] / factor[diagonal] * inverse[i]
		head[diagonal] = -1 - factor[diagonal]
	}
}

// reflectInTurn finds the reflections from Y itself, which becomes V. It changes the diagonal
// block r and writes its record. If a downdate fails it returns a value for refusal.
func (y *panel[T]) reflectInTurn(r *quad.Triangle[T], record []T) (refused float64, ok bool) {
	count := y.count
	for l := range tile.Quad {
		refused, ok = y.householder(l, &r[quad.Index(l, l)], record)
		if !ok {
			return refused, false
		}
		var dots [tile.Quad]T
		for i := range count {
			row := y.row(i)
			v := row[l]
			dots = [tile.Quad]T{dots[0] + v*row[0], dots[1] + v*row[1], dots[2] + v*row[2], dots[3] + v*row[3]}
		}
		for j := range l {
			record[quad.Index(j, l)] = dots[j]
		}
		for j := l + 1; j < tile.Quad; j++ {
			element := &r[quad.Index(l, j)]
			u := *element + record[quad.Index(l, l)]*(dots[j]-record[recordKappa+l]**element)
			e := u + *element
			*element = u
			for i := range count {
				row := y.row(i)
				row[j] -= row[l] * e
			}
		}
	}
	for i := range count {
		*(*[tile.Quad]T)(record[recordHead+i*recordVector+tile.Quad:]) = *y.row(i)
	}
	return 0, true
}

// householder turns the pivot r into u, and column l of Y into v, and records β and κ. It
// divides by the largest element first, so that no square leaves the exponent range.
func (y *panel[T]) householder(l int, r *T, record []T) (refused float64, ok bool) {
	count, sign, size := y.count, float64(y.sign), num.Abs(*r)
	for i := range count {
		if magnitude := num.Abs(y.row(i)[l]); !(magnitude <= size) && !math.IsNaN(float64(size)) {
			size = magnitude
		}
	}
	if size == 0 {
		// A column of zeros is clear already, but a downdate needs a positive pivot.
		record[quad.Index(l, l)], record[recordKappa+l] = 2, 0
		return 0, sign > 0
	}
	var squares float64
	for i := range count {
		element := &y.row(i)[l]
		*element /= size
		squares += float64(*element) * float64(*element)
	}
	old := float64(*r / size)
	u := math.Copysign(math.Sqrt(old*old+sign*squares), old)
	gain := sign * squares / (u + old) // u − old, without the bias of a root near 1
	if 2*math.Abs(gain) < math.Abs(old) {
		*r = T(float64(*r) + gain*float64(size))
	} else {
		*r = T(u * float64(size))
	}
	if sign < 0 && !(num.Abs(*r) > 0) {
		// The root of a negative number is NaN, which fails this test as zero does.
		return float64(size), false
	}
	shrink := T(1 / (u + old))
	for i := range count {
		y.row(i)[l] = T(y.row(i)[l]*shrink) + num.Negligible[T]() - num.Negligible[T]()
	}
	record[quad.Index(l, l)], record[recordKappa+l] = T(sign*(u+old)/u), T(sign*gain/(u+old))
	return 0, true
}
