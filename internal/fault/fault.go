// Package fault holds the module's errors, and the checks of a call's shapes.
package fault

import (
	"errors"
	"fmt"
	"math/bits"
)

// The errors that package chol exports and documents.
var (
	ErrNotPositiveDefinite = errors.New("chol: matrix is not positive definite")
	ErrNotFinite           = errors.New("chol: value is not finite")
	ErrShape               = errors.New("chol: bad shape")
)

// Holds reports whether length elements hold rows ≥ 1 rows of cols ≤ stride.
func Holds(length, rows, cols, stride int) bool {
	overflow, span := bits.Mul(uint(rows-1), uint(stride))
	return overflow == 0 && length >= cols && span <= uint(length-cols)
}

// HoldsSquare is Holds for a matrix of any order n and stride. It is false if n < 1.
func HoldsSquare(length, n, stride int) bool {
	overflow, span := bits.Mul(uint(n-1), uint(stride))
	return n > 0 && n <= stride && overflow == 0 && length >= n && span <= uint(length-n)
}

// CheckFactor checks the fields of a factor of order n, whose Data has the given length.
func CheckFactor(length, n, stride, elementBytes int) error {
	switch {
	case HoldsSquare(length, n, stride):
		return nil
	case length == 0 && n > 0 && !CanAllocate(elementBytes, n, n):
		return TooLarge("N", n) // This is what New returns for such an order.
	}
	return CheckMatrix("Data", "Stride", length, n, n, stride)
}

// CheckMatrix is CheckRows for rows as long as the factor's order.
func CheckMatrix(name, strideName string, length, rows, n, stride int) error {
	return CheckRows(name, strideName, "N", length, rows, n, stride)
}

// CheckRows checks that a slice of the given length holds a strided matrix.
func CheckRows(name, strideName, widthName string, length, rows, width, stride int) error {
	switch {
	case width < 0:
		return fmt.Errorf("%w: %s = %d is negative", ErrShape, widthName, width)
	case stride < width:
		return fmt.Errorf("%w: %s = %d is less than %s = %d", ErrShape, strideName, stride, widthName, width)
	case rows > 0 && width > 0 && !Holds(length, rows, width, stride):
		return fmt.Errorf("%w: len(%s) = %d is too short for %d rows of %s = %d with %s = %d",
			ErrShape, name, length, rows, widthName, width, strideName, stride)
	}
	return nil
}

// CheckVector checks that the argument called name is n long.
func CheckVector(name string, length, n int) error {
	if length != n {
		return fmt.Errorf("%w: len(%s) = %d, but N = %d", ErrShape, name, length, n)
	}
	return nil
}

// CheckIndex checks that i lies in [0, end).
func CheckIndex(name string, i, end int) error {
	if i < 0 || i >= end {
		return fmt.Errorf("%w: %s = %d is outside [0, %d)", ErrShape, name, i, end)
	}
	return nil
}
