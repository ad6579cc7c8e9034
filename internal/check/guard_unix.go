//go:build unix

package check

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// Guarded returns n elements that end at an inaccessible page, or start after
// one, and a function that frees them.
func Guarded[T Float](tb testing.TB, n int, atEnd bool) (data []T, free func()) {
	page, size := unix.Getpagesize(), n*int(unsafe.Sizeof(T(0)))
	inner := (size/page + 1) * page
	memory, err := unix.Mmap(-1, 0, inner+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(tb, err)
	require.NoError(tb, unix.Mprotect(memory[page:page+inner], unix.PROT_READ|unix.PROT_WRITE))
	start := page
	if atEnd {
		start += inner - size
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[start])), n), func() { require.NoError(tb, unix.Munmap(memory)) }
}
