package methods

import (
	"bytes"
	"iter"
	"math"
	"math/cmplx"
	"reflect"
	"unsafe"
)

type number interface {
	float32 | float64 | complex64 | complex128
}

type storable interface{ number | int | bool }

// An element describes the type of a buffer's elements, so that the rules need not be generic.
type element struct {
	size, parts int // the bytes in a part, and 2 parts if it is complex
	floating    bool
}

func elementOf[T storable]() element {
	kind, size := reflect.TypeFor[T]().Kind(), int(unsafe.Sizeof(*new(T)))
	if kind == reflect.Complex64 || kind == reflect.Complex128 {
		return element{size / 2, 2, true}
	}
	return element{size, 1, kind == reflect.Float32 || kind == reflect.Float64}
}

func (e element) bytes() int { return e.size * e.parts }

// pick returns the value for the element's precision.
func (e element) pick(single, double float64) float64 {
	if e.size == 4 {
		return single
	}
	return double
}

func (e element) largest() float64 { return e.pick(math.MaxFloat32, math.MaxFloat64) }
func (e element) eps() float64     { return e.pick(0x1p-23, 0x1p-52) }

func (e element) load(p unsafe.Pointer) complex128 {
	switch {
	case !e.floating && e.size == 1:
		return complex(float64(*(*byte)(p)), 0)
	case !e.floating:
		return complex(float64(*(*int)(p)), 0)
	case e.parts == 1 && e.size == 4:
		return complex(float64(*(*float32)(p)), 0)
	case e.parts == 1:
		return complex(*(*float64)(p), 0)
	case e.size == 4:
		return complex128(*(*complex64)(p))
	}
	return *(*complex128)(p)
}

// store is for floating-point elements.
func (e element) store(p unsafe.Pointer, v complex128) {
	switch {
	case e.parts == 1 && e.size == 4:
		*(*float32)(p) = float32(real(v))
	case e.parts == 1:
		*(*float64)(p) = real(v)
	case e.size == 4:
		*(*complex64)(p) = complex64(v)
	default:
		*(*complex128)(p) = v
	}
}

func widen[T number](v T) complex128 { return elementOf[T]().load(unsafe.Pointer(&v)) }

func isFinite(v complex128) bool { return real(v)*0+imag(v)*0 == 0 }

// A place is element (i, j) of one factor, or of its argument. The factor counts as R in either layout.
type place struct{ factor, i, j int }

// A buffer is the memory of the factors or of one argument, with the memory around it.
type buffer struct {
	arg
	element
	memory, saved []byte

	// The slice that the method sees, in elements of memory, and what it is told about it.
	offset, length       int
	stride, count, index int
	isNil                bool

	rows, cols, copies int  // as stored: copies matrices of rows by cols, end to end
	step               int  // the true stride
	transposed         bool // Element (i, j) is stored at (j, i), conjugated.

	strideUsed, countUsed, isFactor bool // how the row's call has used it
}

// view returns the slice that the method sees.
func view[T storable](b *buffer) []T {
	if b.element != elementOf[T]() {
		panic("the row asks for " + b.name + " as the wrong type")
	}
	if b.isNil {
		return nil
	}
	if b.length == 0 {
		return []T{}
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&b.memory[b.offset*b.bytes()])), b.length)
}

// span is the least length that holds the elements.
func (b *buffer) span() int {
	if b.rows*b.cols*b.copies == 0 {
		return 0
	}
	return (b.copies*b.rows-1)*b.step + b.cols
}

// runs yields the start and end, in bytes, of each stored row of one copy.
func (b *buffer) runs(copyNumber int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := 0; i < b.rows && b.cols > 0; i++ {
			from, to := 0, b.cols
			if b.before.triangle && b.transposed {
				to = min(to, i+1)
			} else if b.before.triangle {
				from = i
			}
			start := b.offset + (copyNumber*b.rows+i)*b.step
			if !yield((start+from)*b.bytes(), (start+to)*b.bytes()) {
				return
			}
		}
	}
}

// extent returns the rows and columns as they count, and not as they are stored.
func (b *buffer) extent() (rows, cols int) {
	if b.transposed {
		return b.cols, b.rows
	}
	return b.rows, b.cols
}

// places yields every place that counts.
func (b *buffer) places(yield func(place) bool) {
	rows, cols := b.extent()
	for c := range b.copies {
		for i := range rows {
			j := 0
			if b.before.triangle {
				j = i
			}
			for ; j < cols; j++ {
				if !yield(place{c, i, j}) {
					return
				}
			}
		}
	}
}

func (b *buffer) address(at place) unsafe.Pointer {
	if b.transposed {
		at.i, at.j = at.j, at.i
	}
	return unsafe.Pointer(&b.memory[(b.offset+(at.factor*b.rows+at.i)*b.step+at.j)*b.bytes()])
}

func (b *buffer) get(at place) complex128 {
	if b.transposed && b.parts == 2 {
		return cmplx.Conj(b.load(b.address(at)))
	}
	return b.load(b.address(at))
}

func (b *buffer) set(at place, v complex128) {
	if b.transposed {
		v = cmplx.Conj(v)
	}
	b.store(b.address(at), v)
}

// poison fills the memory with a NaN that no arithmetic gives, or with bytes that are
// no bool and no index.
func (b *buffer) poison() {
	if b.floating {
		b.fill(math.Float64frombits(0x7ff8_a5a5_2000_0000))
		return
	}
	for i := range b.memory {
		b.memory[i] = 0xa5
	}
}

func (b *buffer) fill(v float64) {
	if len(b.memory) > 0 {
		b.store(unsafe.Pointer(&b.memory[0]), complex(v, v))
	}
	for done := b.bytes(); done < len(b.memory); done *= 2 {
		copy(b.memory[done:], b.memory[:done])
	}
}

func (b *buffer) save()    { b.saved = append(b.saved[:0], b.memory...) }
func (b *buffer) restore() { copy(b.memory, b.saved) }

func (b *buffer) unchanged() bool { return bytes.Equal(b.memory, b.saved) }

// matches reports whether one copy's elements are as in other, which is laid out as memory is.
func (b *buffer) matches(copyNumber int, other []byte) bool {
	for start, end := range b.runs(copyNumber) {
		if !bytes.Equal(b.memory[start:end], other[start:end]) {
			return false
		}
	}
	return true
}

// fenced reports whether all but the elements is unchanged.
func (b *buffer) fenced() bool {
	done := 0
	for c := range b.copies {
		for start, end := range b.runs(c) {
			if !bytes.Equal(b.memory[done:start], b.saved[done:start]) {
				return false
			}
			done = end
		}
	}
	return bytes.Equal(b.memory[done:], b.saved[done:])
}

// valid reports whether one copy's elements are all written and finite. It looks at
// bits, since arithmetic is slow under an emulator.
func (b *buffer) valid(copyNumber int) bool {
	for start, end := range b.runs(copyNumber) {
		for at := start; at < end; at += b.size {
			var bad bool
			p := unsafe.Pointer(&b.memory[at])
			switch {
			case !b.floating:
				bad = b.memory[at+b.size-1] == 0xa5
			case b.size == 4:
				bad = ^*(*uint32)(p)&0x7f800000 == 0
			default:
				bad = ^*(*uint64)(p)&(0x7ff<<52) == 0
			}
			if bad {
				return false
			}
		}
	}
	return true
}

// appendElements appends the bytes of the elements, without what lies between them.
func (b *buffer) appendElements(to []byte) []byte {
	for c := range b.copies {
		for start, end := range b.runs(c) {
			to = append(to, b.memory[start:end]...)
		}
	}
	return to
}

// values returns the elements, in the order of places.
func (b *buffer) values() (values []complex128) {
	for at := range b.places {
		values = append(values, b.get(at))
	}
	return values
}
