// Package num holds the scalar arithmetic that the algorithms share.
package num

import (
	"math"
	"unsafe"
)

// Float is the type of a real element.
type Float interface{ float32 | float64 }

// ByPrecision returns the argument that matches T. It folds to a constant in each instantiation.
func ByPrecision[T Float](single float32, double float64) T {
	if SizeOf[T]() == 4 {
		return T(single)
	}
	return T(double)
}

// Epsilon is ε, the distance from 1 to the next number of type T.
func Epsilon[T Float]() T { return ByPrecision[T](0x1p-23, 0x1p-52) }

// LeastNormal is the least positive number that has all of T's digits. The reciprocal of
// a smaller one may overflow, and many CPUs compute slowly with it.
func LeastNormal[T Float]() T { return ByPrecision[T](0x1p-126, 0x1p-1022) }

// Doubtful is the margin within which a fast solve may not decide a downdate. With
// p = R⁻ᵀx, a downdate exists if 1 − pᵀp > 0. The fast solve multiplies by reciprocals,
// and 49·(1/49) < 1 would let an exactly singular result through. So where 1 − pᵀp is
// this close to zero, p is found again by true division.
func Doubtful[T Float]() T { return ByPrecision[T](0x1p-16, 0x1p-40) }

// Negligible is the constant δ with which (p + δ) − δ takes tiny p to zero. A
// banded factor makes p decay until it is subnormal, which is slow on many
// CPUs. p is relative to the diagonal, so this is far below rounding error.
func Negligible[T Float]() T { return ByPrecision[T](0x1p-60, 0x1p-400) }

// Headroom is the power of two by which an update shrinks x, given the first elements
// of R and x. w = x·√t grows on its way down the factor, and the fast loop runs only
// while t ≤ 1, so w cannot overflow where the result does not. Tiny data is not shrunk:
// it would lose digits.
func Headroom[T Float](r, x T) T {
	if size := Abs(r) + Abs(x); size < ByPrecision[T](0x1p-100, 0x1p-980) && size > 0 {
		return 1
	}
	return ByPrecision[T](0x1p-10, 0x1p-16)
}

// IsFinite reports whether x is neither NaN nor Inf.
func IsFinite[T Float](x T) bool { return x*0 == 0 }

// Abs is |x|.
func Abs[T Float](x T) T { return T(math.Abs(float64(x))) }

// Sqrt is √x.
func Sqrt[T Float](x T) T { return T(math.Sqrt(float64(x))) }

// WeightOf is √|alpha|. It skips the slow square root for the common ±1.
func WeightOf[T Float](alpha T) T {
	if alpha == 1 || alpha == -1 {
		return 1
	}
	return Sqrt(Abs(alpha))
}

// SumOfSquares is xᵀx, with no care for its range.
func SumOfSquares[T Float](x []T) (sum T) {
	for ; len(x) >= 4; x = x[4:] {
		sum += (x[0]*x[0] + x[1]*x[1]) + (x[2]*x[2] + x[3]*x[3])
	}
	for _, v := range x {
		sum += v * v
	}
	return sum
}

// AllFinite reports whether x is free of NaN and Inf.
func AllFinite[T Float](x []T) bool {
	for _, v := range x {
		if !IsFinite(v) {
			return false
		}
	}
	return true
}

// RootExcess is √(1 + x) − 1. For a small x, the root itself falls just short of
// halfway between two numbers every other time, and so is rounded down too often.
func RootExcess[T Float](x T) T { return x / (1 + Sqrt(1+x)) }

// SizeOf is the number of bytes in a T. It folds to a constant.
func SizeOf[T Float]() int {
	var zero T
	return int(unsafe.Sizeof(zero))
}

// Givens returns the rotation that takes (r, x) to (h, 0), with h ≥ 0.
func Givens[T Float](r, x T) (c, s, h T) {
	size := float64(max(Abs(r), Abs(x)))
	if size == 0 {
		return 1, 0, 0
	}
	ratio := float64(min(Abs(r), Abs(x))) / size
	excess := RootExcess(ratio * ratio)
	shortfall := excess / (1 + excess)
	a, b := float64(r)/size, float64(x)/size
	return T(a - a*shortfall), T(b - b*shortfall), T(size + size*excess)
}
