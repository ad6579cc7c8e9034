package onenorm

import (
	"math/rand/v2"

	"github.com/chol/chol/internal/num"
)

// Search returns the best of three [Climb]s: a lower bound on √‖B‖₁, or +Inf if B overflows.
// x is the vector that multiply works on, and signs is scratch of the same length.
//
// The climbs start from fixed random values in the even places, then in the odd ones, and
// then from the column that the caller thinks likely. No structure in B is orthogonal to
// random values, and between them the signs of a faint column are not hidden by the diagonal.
func Search[T num.Float](x, signs []T, likely int, multiply Product) (estimate float64) {
	// A later climb goes on only while it promises this multiple of the best so far.
	const worthwhile = 1.1
	var random rand.PCG
	for start := range min(2, len(x)) {
		clear(x)
		for i := start; i < len(x); i += 2 {
			x[i] = T(int32(random.Uint64())) * 0x1p-31
		}
		estimate = max(estimate, Climb(x, signs, worthwhile*estimate, multiply))
	}
	clear(x)
	x[likely] = 1
	return max(estimate, Climb(x, signs, worthwhile*estimate, multiply))
}
