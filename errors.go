package chol

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
)

// The errors of this package, for [errors.Is].
var (
	// ErrNotPositiveDefinite means that the changed matrix would be singular or indefinite,
	// or that a solve met a zero on the factor's diagonal. It is a routine answer, and
	// returning it does not allocate.
	ErrNotPositiveDefinite = fault.ErrNotPositiveDefinite

	// ErrNotFinite means that an argument or the factor holds NaN or Inf, or
	// that a result is too large for the type.
	ErrNotFinite = fault.ErrNotFinite

	// ErrShape means that a size, stride or index is wrong. It comes wrapped in
	// a message that names the argument and the numbers.
	ErrShape = fault.ErrShape
)

func (f *Factor[T]) checkShape() error {
	return fault.CheckFactor(len(f.Data), f.N, f.Stride, num.SizeOf[T]())
}

// fits is the inlined common case of checkVector.
func (f *Factor[T]) fits(length int) bool {
	return length == f.N && fault.HoldsSquare(len(f.Data), length, f.Stride)
}

// checkVector checks the factor, and the length of the argument called name.
func (f *Factor[T]) checkVector(name string, length int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	return fault.CheckVector(name, length, f.N)
}
