package num

import "math"

// A Root is a square root held to twice T's digits, as the sum of two numbers.
//
// Scaling A by α multiplies R by √α. If that root were rounded to T, every call would make
// the same relative error, and m calls with one α would be off by up to m·ε. With the Tail,
// the only error is the rounding of each product, which falls on either side.
type Root[T Float] struct {
	Head T // the root, rounded to T
	Tail T // what that rounding lost
}

// RootOf returns √|alpha|, which must not overflow T.
func RootOf[T Float](alpha float64) Root[T] {
	alpha = math.Abs(alpha)
	head := float64(T(math.Sqrt(alpha)))
	if head == 0 {
		return Root[T]{}
	}
	// One step of Newton's method. The fused operation gives α − head² without cancellation.
	return Root[T]{Head: T(head), Tail: T(math.FMA(-head, head, alpha) / (2 * head))}
}

// Times returns x·Head + x·Tail. The first product is not rounded before the sum.
func (r Root[T]) Times(x T) T {
	if SizeOf[T]() == 4 {
		return T(float64(x)*float64(r.Head) + float64(x*r.Tail))
	}
	return T(math.FMA(float64(x), float64(r.Head), float64(x*r.Tail)))
}
