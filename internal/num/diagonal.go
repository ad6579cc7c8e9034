package num

import "math"

// A Diagonal sums up the diagonal of a factor.
type Diagonal struct {
	// Least and Largest are magnitudes. Largest is finite only if all the elements are.
	Least, Largest float64

	// Negative is true if some element has its sign bit set.
	Negative bool
}

// SurveyDiagonal reads the n elements data[k*step]. For n = 0, Least is +Inf and Largest is 0.
func SurveyDiagonal[T Float](data []T, step, n int) Diagonal {
	// Without their signs, numbers are ordered as their bits are, with NaN above Inf, and
	// integers compare faster.
	const sign, infinity = 1 << 63, 0x7FF << 52
	var least, largest, all uint64 = infinity, 0, 0
	for k := range n {
		bits := math.Float64bits(float64(data[k*step]))
		all |= bits
		least = min(least, bits&^sign)
		largest = max(largest, bits&^sign)
	}
	return Diagonal{math.Float64frombits(least), math.Float64frombits(largest), all&sign != 0}
}
