package chol

import (
	"errors"
	"fmt"
	"math/bits"
)

// The errors of this package, for [errors.Is].
var (
	// ErrNotPositiveDefinite means that a result would be singular or
	// indefinite, or that a solve met a zero pivot. It costs no allocation.
	ErrNotPositiveDefinite = errors.New("chol: matrix is not positive definite")

	// ErrNotFinite means that an argument or the factor holds NaN or Inf, or
	// that a result is too large for the type.
	ErrNotFinite = errors.New("chol: value is not finite")

	// ErrShape means that a size, stride or index is wrong. It comes wrapped in
	// a message that names the argument and the numbers.
	ErrShape = errors.New("chol: bad shape")
)

// holds reports whether length elements hold rows ≥ 1 rows of cols ≤ stride.
func holds(length, rows, cols, stride int) bool {
	overflow, span := bits.Mul(uint(rows-1), uint(stride))
	return overflow == 0 && length >= cols && span <= uint(length-cols)
}

// checkMatrix checks that a slice of the given length holds a strided matrix.
func checkMatrix(name, strideName string, length, rows, cols, stride int) error {
	switch {
	case cols < 0:
		return fmt.Errorf("%w: N = %d is negative", ErrShape, cols)
	case stride < cols:
		return fmt.Errorf("%w: %s = %d is less than N = %d", ErrShape, strideName, stride, cols)
	case rows > 0 && cols > 0 && !holds(length, rows, cols, stride):
		return fmt.Errorf("%w: len(%s) = %d is too short for %d rows of N = %d with %s = %d",
			ErrShape, name, length, rows, cols, strideName, stride)
	}
	return nil
}

func (f *Factor[T]) checkShape() error {
	return checkMatrix("Data", "Stride", len(f.Data), f.N, f.N, f.Stride)
}

// fits is the inlined common case of checkVector.
func (f *Factor[T]) fits(length int) bool {
	return length > 0 && length == f.N && length <= f.Stride && holds(len(f.Data), length, length, f.Stride)
}

// checkVector checks the factor, and the length of the argument called name.
func (f *Factor[T]) checkVector(name string, length int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if length != f.N {
		return fmt.Errorf("%w: len(%s) = %d, but N = %d", ErrShape, name, length, f.N)
	}
	return nil
}

func checkIndex(name string, i, end int) error {
	if i < 0 || i >= end {
		return fmt.Errorf("%w: %s = %d is outside [0, %d)", ErrShape, name, i, end)
	}
	return nil
}

// refusal is the error for a pivot that came out as the unusable value given.
// Only a value that is not finite can be the fault of the factor itself.
func (m *matrix[T]) refusal(n int, pivot float64) error {
	if !isFinite(pivot) && !m.isFinite(n) {
		return ErrNotFinite
	}
	return ErrNotPositiveDefinite
}

// checkResult takes the sum of all that the kernels wrote. A finite sum proves
// a finite factor, but finite elements may also have overflowed the sum alone.
func (m *matrix[T]) checkResult(n int, sum float64) error {
	if !isFinite(sum) && !m.isFinite(n) {
		return ErrNotFinite
	}
	return nil
}
