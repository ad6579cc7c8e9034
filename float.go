package chol

import "math"

// byPrecision folds to a constant in each instantiation.
func byPrecision[T Float](single float32, double float64) T {
	if sizeOf[T]() == 4 {
		return T(single)
	}
	return T(double)
}

// doubtful is the size of α² = 1 − aᵀa below which the verdict on a downdate is
// left to true division. The fast solve multiplies by reciprocals, and
// 49·(1/49) < 1 would let an exactly singular result through.
func doubtful[T Float]() T { return byPrecision[T](0x1p-16, 0x1p-40) }

// negligible is the constant δ with which (p + δ) − δ takes tiny p to zero. A
// banded factor makes p decay until it is subnormal, which is slow on many
// CPUs. p is relative to the diagonal, so this is far below rounding error.
func negligible[T Float]() T { return byPrecision[T](0x1p-60, 0x1p-400) }

func isFinite[T Float](x T) bool { return x*0 == 0 }

func abs[T Float](x T) T { return T(math.Abs(float64(x))) }

func sqrt[T Float](x T) T { return T(math.Sqrt(float64(x))) }

// weightOf is √|alpha|, with no wait for the root of 1.
func weightOf[T Float](alpha T) T {
	if alpha == 1 || alpha == -1 {
		return 1
	}
	return sqrt(abs(alpha))
}

func sumOfSquares[T Float](x []T) (sum T) {
	for ; len(x) >= 4; x = x[4:] {
		sum += (x[0]*x[0] + x[1]*x[1]) + (x[2]*x[2] + x[3]*x[3])
	}
	for _, v := range x {
		sum += v * v
	}
	return sum
}

func allFinite[T Float](x []T) bool {
	for _, v := range x {
		if !isFinite(v) {
			return false
		}
	}
	return true
}

// rootExcess is √(1 + x) − 1. For a small x, the root itself falls just short of
// halfway between two numbers every other time, and so is rounded down too often.
func rootExcess[T Float](x T) T { return x / (1 + sqrt(1+x)) }
