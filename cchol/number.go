package cchol

import (
	"math"
	"unsafe"

	"github.com/chol/chol/internal/num"
)

// A number is an element as the algorithms see it. Go gives generic code no access
// to the parts of a complex type, and does complex64 arithmetic in float64.
type number[F num.Float] struct{ re, im F }

// recast views the same bytes as another type.
func recast[To, From any](x []From) []To {
	var from From
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(x))), uintptr(len(x))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}

func (z number[F]) wide() complex128 { return complex(float64(z.re), float64(z.im)) }

func narrow[F num.Float](z complex128) number[F] { return number[F]{F(real(z)), F(imag(z))} }

func times(c float64, z complex128) complex128 { return complex(c*real(z), c*imag(z)) }

func squaredSize(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// split returns z as the size of its larger part, times a number that is safe to square.
func split(z complex128) (larger float64, unit complex128) {
	larger = max(math.Abs(real(z)), math.Abs(imag(z)))
	if larger == 0 || math.IsInf(larger, 0) {
		return larger, 1
	}
	return larger, complex(real(z)/larger, imag(z)/larger)
}

// polar returns |z| and z/|z|. The second is accurate even if z is subnormal, and is 1 if z is 0.
func polar(z complex128) (size float64, phase complex128) {
	larger, unit := split(z)
	length := math.Sqrt(squaredSize(unit))
	return larger * length, complex(real(unit)/length, imag(unit)/length)
}

// quotient is z/d, with each part rounded once if d is real.
func quotient(z, d complex128) complex128 {
	if imag(d) == 0 {
		return complex(real(z)/real(d), imag(z)/real(d))
	}
	// Go's division gives 0 where the size of d overflows.
	larger, unit := split(d)
	return complex(real(z)/larger, imag(z)/larger) / unit
}

// weigh sets dst to weight·src, or to its conjugate if conjugation is −1 rather than 1, and
// reports whether dst is finite. The weight need not lie in F's range.
func weigh[F num.Float](dst, src []number[F], weight, conjugation float64) bool {
	var sum F
	dst = dst[:len(src)]
	imaginaryWeight := weight * conjugation
	for j, z := range src {
		z = number[F]{F(weight * float64(z.re)), F(imaginaryWeight * float64(z.im))}
		dst[j] = z
		sum += z.re + z.im
	}
	return num.IsFinite(sum) || allFinite(dst)
}

// conjugate works in place. It leaves a real number with +0i, and not −0i.
func conjugate[F num.Float](x []number[F]) {
	for j := range x {
		x[j].im = 0 - x[j].im
	}
}

func allFinite[F num.Float](x []number[F]) bool { return num.AllFinite(recast[F](x)) }
