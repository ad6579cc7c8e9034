package tile

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/chol/chol/internal/num"
)

// Pools keeps the working memory of one kind of call, apart by precision and by size.
//
// A sync.Pool drops an object that goes unused for two garbage collections. If calls of all
// sizes shared objects, the small ones would keep a large one's memory in use for good. So
// each class of sizes has a pool of its own. A class that is no longer called is let go,
// and a program that alternates between sizes finds each of them warm.
type Pools [sizeClasses][2]sync.Pool

const (
	// Class 0 is for jobs of fewer than smallJob elements, which is 512 KiB of float64.
	smallJob = 1 << 16

	// Each later class reaches four times as far as the one before. The last has no end.
	sizeClasses = 12
)

// pooled is an object and the size class that it belongs to. The object comes first, so
// that Give can find the class from its address.
type pooled[Object any] struct {
	object Object
	class  int
}

// Take returns a pooled object, or a zero one, for a call whose memory is no more than a
// few vectors of the factor's order. Any other call must use TakeFor.
func Take[T num.Float, Object any](p *Pools) *Object {
	if entry, ok := p[0][num.SizeOf[T]()/8].Get().(*pooled[Object]); ok {
		return &entry.object
	}
	return &new(pooled[Object]).object
}

// TakeFor is Take for a call whose memory is at most a small multiple of rows×cols elements.
func TakeFor[T num.Float, Object any](p *Pools, rows, cols int) *Object {
	class := 0
	if multiple := uint64(rows) * uint64(cols) / smallJob; multiple > 0 {
		class = min((bits.Len64(multiple)+1)/2, sizeClasses-1)
	}
	if entry, ok := p[class][num.SizeOf[T]()/8].Get().(*pooled[Object]); ok {
		return &entry.object
	}
	entry := &pooled[Object]{class: class}
	return &entry.object
}

// Give returns an object, which must have come from Take or TakeFor, to its pool.
func Give[T num.Float, Object any](p *Pools, object *Object) {
	entry := (*pooled[Object])(unsafe.Pointer(object))
	p[entry.class][num.SizeOf[T]()/8].Put(entry)
}
