//go:build unix

package contract

import (
	"runtime"
	"runtime/debug"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/paths"
)

// A factor in a mapped file can fault, and its owner may ask for a panic instead of a crash.
func TestWorkersPassOnFaults(t *testing.T) {
	defer paths.AsIfLarge()()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	const n = 1024
	page, stride := unix.Getpagesize(), max(n, unix.Getpagesize()/8)
	memory, err := unix.Mmap(-1, 0, 8*n*stride, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	defer func() { require.NoError(t, unix.Munmap(memory)) }()
	f := chol.Factor[float64]{N: n, Stride: stride, Data: unsafe.Slice((*float64)(unsafe.Pointer(&memory[0])), n*stride), Workers: 2}
	x := make([]float64, n)
	for i := range n {
		f.Data[i*stride+i], x[i] = 1, 1e-3
	}
	for _, f.Lower = range []bool{false, true} {
		for row := n / 2; row < n; row += 32 {
			diagonal := memory[8*(row*stride+row)/page*page:][:page]
			require.NoError(t, unix.Mprotect(diagonal, unix.PROT_NONE))
			require.Panics(t, func() { _ = f.Update(x) }, "row %d", row)
			require.NoError(t, unix.Mprotect(diagonal, unix.PROT_READ|unix.PROT_WRITE))
		}
	}
}
