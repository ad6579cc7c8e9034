package num

// Length is ‖x‖₂ over the whole exponent range. It may scale x.
func Length[T Float](x []T) T {
	// Above this bound, the squares that underflow are far below the sum's last place.
	if sum := SumOfSquares(x); sum > ByPrecision[T](0x1p-80, 0x1p-900) && IsFinite(sum) {
		return Sqrt(sum)
	}
	size := Normalize(x, x)
	return size * Sqrt(SumOfSquares(x))
}

// Normalize sets dst to src over its largest magnitude, and returns that magnitude, which
// is finite only if all the elements are.
func Normalize[T Float](dst, src []T) (size T) {
	for _, v := range src {
		if magnitude := Abs(v); magnitude > size || !IsFinite(magnitude) {
			size = magnitude
		}
	}
	if size == 0 {
		clear(dst[:len(src)])
		return 0
	}
	for i, v := range src {
		dst[i] = v / size
	}
	return size
}
