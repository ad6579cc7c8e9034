package lsq

import (
	"math"
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/tile"
)

var outerKernel native.Kernel

// outerArgs is the state of outerKernel.
type outerArgs struct {
	hi, lo   *float64
	aHi, aLo *float64
	bHi, bLo *float64
	stride   int
}

// paddedLength is the room that addOuter needs for a row of n elements. The kernel starts at
// a multiple of four, and takes up to eight elements at a time.
func paddedLength(n int) int { return (n+3)&^3 + 4 }

// addOuter adds a[i]·b[j] to element (i, j) of an upper triangle of order n, in rows top and
// below. That element is at index i·paddedLength(n) + j. b is padded with zeros to that stride.
// The three elements left of the diagonal are work space.
func addOuter(triangle *wides, top, n int, a, b *wides) {
	if !native.Enabled() {
		addOuterGeneric(triangle, top, n, a, b)
		return
	}
	stride := paddedLength(n)
	_, _, _ = triangle.hi[n*stride-1], a.hi[n-1], b.hi[stride-1]
	var args outerArgs
	args.hi, args.lo, args.stride = &triangle.hi[0], &triangle.lo[0], stride
	args.aHi, args.aLo = &a.hi[0], &a.lo[0]
	args.bHi, args.bLo = &b.hi[0], &b.lo[0]
	for top < n {
		bottom := top + tile.PerCall(n-top, 2*(n-top)) // Each element is two numbers.
		native.Call(native.Entry[float64](&outerKernel), unsafe.Pointer(&args), top, bottom, 0, n)
		top = bottom
	}
}

func addOuterGeneric(triangle *wides, top, n int, a, b *wides) {
	stride := paddedLength(n)
	for i := top; i < n; i++ {
		aHi, aLo := a.hi[i], a.lo[i]
		bHi := b.hi[i:n]
		bLo := b.lo[i:][:len(bHi)]
		hi := triangle.hi[i*stride+i:][:len(bHi)]
		lo := triangle.lo[i*stride+i:][:len(bHi)]
		for j, v := range bHi {
			product := float64(aHi * v)
			lost := math.FMA(aHi, v, -product) + (aHi*bLo[j] + aLo*v)
			sum := wide{hi[j], lo[j]}.plus(wide{product, lost})
			hi[j], lo[j] = sum.hi, sum.lo
		}
	}
}
