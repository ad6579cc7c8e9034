//go:build !unix

package check

import "testing"

// Guarded returns plain memory, since this system has no guard pages to offer.
func Guarded[T Float](_ testing.TB, n int, _ bool) (data []T, free func()) {
	return make([]T, n), func() {}
}
