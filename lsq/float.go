package lsq

import "math"

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func allFinite(x []float64) bool { return isFinite(largest(x, 0)) }

// magnitudeBits orders numbers by magnitude, with NaN last. Comparing integers
// takes no branch, which random data would mispredict.
func magnitudeBits(v float64) uint64 { return math.Float64bits(v) &^ (1 << 63) }

func largerMagnitude(a, b float64) float64 {
	return math.Float64frombits(max(magnitudeBits(a), magnitudeBits(b)))
}

// largest returns the largest magnitude in x and y, or NaN if there is one.
func largest(x []float64, y float64) float64 {
	most := magnitudeBits(y)
	for _, v := range x {
		most = max(most, magnitudeBits(v))
	}
	return math.Float64frombits(most)
}

func dot(a, b []float64) (sum float64) {
	for k, v := range a {
		sum += v * b[k]
	}
	return sum
}

// ratio is a/b, with 0/0 taken as 0.
func ratio(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return a / b
}

func square(v float64) float64 { return v * v }

func flushed(v, least float64) float64 {
	if math.Abs(v) < least {
		return 0
	}
	return v
}

// Between these, a sum of squares neither overflows nor is subnormal.
const leastModerate, mostModerate = 0x1p-450, 0x1p450

// growLengths adds rows to columns of the given lengths, and reports whether a
// column is still empty.
func growLengths(lengths, rows []float64) (empty bool) {
	for k, length := range lengths {
		v := rows[k]
		if len(rows) > len(lengths) {
			v = stridedNorm(rows[k:], len(lengths))
		}
		v = math.Abs(v)
		if leastModerate < v && v < mostModerate && length < mostModerate {
			lengths[k] = math.Sqrt(length*length + v*v)
			continue
		}
		// What a resting column gets is left out, for its square would be subnormal.
		if v > 0 && 0x1p30*v > length {
			lengths[k] = math.Hypot(length, v)
		}
		empty = empty || lengths[k] == 0
	}
	return empty
}

func norm(x []float64) float64 { return stridedNorm(x, 1) }

func stridedNorm(x []float64, step int) (length float64) {
	var squares float64
	for i := 0; i < len(x); i += step {
		squares += x[i] * x[i]
	}
	if leastModerate*leastModerate < squares && squares < mostModerate*mostModerate {
		return math.Sqrt(squares)
	}
	for i := 0; i < len(x); i += step {
		if x[i] != 0 {
			length = math.Hypot(length, x[i])
		}
	}
	return length
}
