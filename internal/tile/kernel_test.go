package tile

import (
	"math"
	"slices"

	"github.com/chol/chol/internal/num"
)

// The harness imports this package, so the test itself is in twins_test.go.

// CopyCase is a twins.Case for the copy kernel.
func CopyCase[T num.Float](width, growth int) func(func(int) []T) []T {
	return func(fill func(int) []T) []T {
		rows, step := min(width, 3), width+5
		op := copyArgs[T]{fill(rows * step), fill(rows * step), step, step - 1, growth}
		op.copyKernel(rows, width)
		results := slices.Clone(op.dst)
		// Only whether the sum is finite is defined, so try a NaN in each place.
		for i, kept := range op.src {
			op.src[i] = T(math.NaN())
			if num.IsFinite(op.copyKernel(rows, width)) {
				results[i]++
			}
			op.src[i] = kept
		}
		return results
	}
}
