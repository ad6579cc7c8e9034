package fault

import (
	"fmt"
	"math"
)

// MaxBytes is the most storage that a constructor asks for: 1 TiB, or just under 2 GiB on
// a 32-bit platform. It is far above any real use, and low enough that no product of sizes
// overflows and make does not panic. Go cannot recover from a failed allocation, so a size
// within the limit that the machine cannot supply still ends the program.
const MaxBytes = min(1<<40, math.MaxInt)

// CanAllocate reports whether an array with the given dimensions is within MaxBytes. It is
// false for a negative dimension. A dimension of 0 counts as 1, which also bounds the
// others, and so any loop over them.
func CanAllocate(elementBytes int, dimensions ...int) bool {
	room := MaxBytes / elementBytes
	for _, length := range dimensions {
		if length < 0 {
			return false
		}
		room /= max(1, length)
	}
	return room > 0
}

// TooLarge is the error for an order or count, called name, that CanAllocate refused.
func TooLarge(name string, value int) error {
	const gibibytes = (MaxBytes + 1) >> 30
	return fmt.Errorf("%w: %s = %d needs more than the limit of %d GiB", ErrShape, name, value, gibibytes)
}
