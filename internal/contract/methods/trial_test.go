package methods

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/paths"
)

// A setting is a row, and the factor that it is to be called on.
type setting struct {
	*row
	tb    testing.TB
	n     int
	lower bool

	pad, margin int                   // elements after each stored row, and around each slice
	spare       int                   // elements at the end of Data that the factor does not need
	allocate    func(size int) []byte // nil for ordinary memory
	filler      float64               // what lies around the elements, or 0 for NaN
	units       *units                // nil for the problem as it is
	workers     int
}

// eachRow runs a rule on every row, in each precision and layout, on every path or with
// -short on the path in use.
func eachRow(t *testing.T, rule func(setting)) {
	names := paths.Available()
	if testing.Short() {
		names = []string{chol.Kernel()}
	}
	for _, r := range table {
		t.Run(fmt.Sprint(r.title(), "/", 8*r.element.bytes()), func(t *testing.T) {
			defer paths.Use(chol.Kernel())()
			for _, path := range names {
				paths.Use(path)
				rule(setting{row: r, tb: t, pad: 3, margin: 5})
				if r.hasLower {
					rule(setting{row: r, tb: t, pad: 3, margin: 5, lower: true})
				}
			}
		})
	}
}

// orders are those at which the library changes its method, and ones with each kind of tail.
func (s setting) orders() []int {
	switch {
	case s.subject == batches && testing.Short():
		return []int{1, 4, 50}
	case s.subject == batches:
		return []int{1, 2, 3, 4, 7, 13, 50}
	case testing.Short() && s.lower == (s.element.size == 4):
		return []int{1, 2, 4, 7, 13, 37}
	case testing.Short():
		return []int{1, 3, 5, 8, 18, 70} // The layouts and precisions share the orders between them.
	}
	return []int{1, 2, 3, 4, 5, 8, 11, 13, 18, 47, 103}
}

// eachOrder runs a rule on every row at each of its orders.
func eachOrder(t *testing.T, rule func(setting)) {
	eachRow(t, func(s setting) {
		for _, s.n = range s.orders() {
			if !s.indicesCoincide() {
				rule(s)
			}
		}
	})
}

// indicesCoincide reports whether the order is too small for a row that moves a variable.
func (s setting) indicesCoincide() bool {
	return s.traits.has(reorders) && len(s.args) == 2 && s.args[1].index != nil && s.args[0].index(s.n) == s.args[1].index(s.n)
}

// sizes are the rows and columns of R, and the number of factors.
type sizes struct{ n, cols, count int }

func (s setting) sizes() sizes {
	switch {
	case s.subject == trapezoids:
		return sizes{s.n, s.n + []int{5, 1, 19}[s.n%3], 1}
	case s.subject == batches && s.n > 20:
		return sizes{s.n, s.n, 3}
	case s.subject == batches:
		return sizes{s.n, s.n, 35} // Two of the widest registers, and a tail.
	}
	return sizes{s.n, s.n, 1}
}

// A trial is the memory of a call, with ordinary values in it. A rule edits those, and
// tries the call.
type trial struct {
	setting
	cols, count int
	factor      *buffer
	buffers     []*buffer // the factor's, then each argument's
	ok          *buffer   // nil unless the method has okFlags

	told  sizes // what the receiver is told
	byNew bool  // The receiver comes from its package's New.
	call  func() error
	rng   *rand.Rand

	edits    []edit
	doing    string // what else the rule has done, for a failure's message
	mayPanic bool
	order    int // N after the call
	results  []complex128
}

type edit struct {
	buffer *buffer
	at     place
	old    complex128
}

func (s setting) newTrial() *trial {
	size := s.sizes()
	t := &trial{setting: s, cols: size.cols, count: size.count, told: size, order: s.n}
	t.rng = check.Rand(uint64(crc32.ChecksumIEEE([]byte(s.name))) + uint64(s.n))
	t.factor = t.newBuffer(in("Data", s.stored))
	t.buffers = []*buffer{t.factor}
	for _, a := range s.args {
		t.buffers = append(t.buffers, t.newBuffer(a))
		if a.name == okFlags.name {
			t.ok = t.arg(a.name)
		}
	}
	t.call = s.bind(t)
	return t
}

func (t *trial) newBuffer(a arg) *buffer {
	b := &buffer{arg: a, element: t.element, copies: t.count}
	if a.index != nil {
		b.index = a.index(t.indices())
		return b
	}
	f := a.before
	if f.element != (element{}) {
		b.element = f.element
	} else if f.real && b.parts == 2 {
		b.element = elementOf[float64]()
	}
	if a.shared {
		b.copies = 1
	}
	b.rows, b.cols = f.size(t.n, t.cols)
	b.transposed = f.triangle && t.lower != f.otherSide
	if b.transposed {
		b.rows, b.cols = b.cols, b.rows
	}
	room := 0
	if t.factor == nil && t.traits.has(grows) {
		room = 1
	}
	b.step = b.cols + room
	if t.subject != batches {
		b.step += t.pad
	}
	b.stride, b.count, b.offset, b.length = b.step, b.rows, t.margin, b.span()
	if room > 0 {
		b.length = t.n*b.step + t.n + 1
	}
	if t.factor == nil {
		b.length += t.spare
	}

	allocate := t.allocate
	if allocate == nil {
		allocate = newMemory
	}
	b.memory = allocate((b.length + 2*t.margin) * b.bytes())
	if t.filler != 0 && b.floating {
		b.fill(t.filler)
	} else {
		b.poison()
	}
	if a.role&read != 0 {
		t.setValues(b)
	}
	b.save()
	return b
}

// newMemory returns bytes that are aligned for any element.
func newMemory(size int) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&make([]complex128, size/16+1)[0])), size)
}

// setValues gives an input its ordinary values. An argument that is itself a factor gets
// others than the receiver has.
func (t *trial) setValues(b *buffer) {
	var p *problem
	for at := range b.places {
		if at.i == 0 && at.j == 0 {
			seed := at.factor % 5
			if t.factor != nil && b != t.factor && b.before.triangle {
				seed++
			}
			p = problemFor(problemKey{t.cols, seed, t.element.parts == 2})
		}
		value := b.before.value(p, at)
		if t.units != nil && b.before.unit != nil {
			value *= b.before.unit(t.units, at.i, at.j)
		}
		b.set(at, value)
	}
}

// indices is the number of things that an index argument chooses among.
func (t *trial) indices() int {
	if t.subject == batches {
		return t.count
	}
	return t.n
}

func (t *trial) arg(name string) *buffer {
	for _, b := range t.buffers[1:] {
		if b.name == name {
			return b
		}
	}
	panic("the row has no argument called " + name)
}

// readArgs returns the arguments that the method reads.
func (t *trial) readArgs() []*buffer {
	return slices.DeleteFunc(slices.Clone(t.buffers[1:]), func(b *buffer) bool { return b.role&read == 0 })
}

// isSlice reports whether the method takes the argument as a slice.
func (t *trial) isSlice(b *buffer) bool {
	return b.role != 0 && (t.subject == batches || !b.before.isScalar)
}

// edit sets an element until undoEdits is called.
func (t *trial) edit(b *buffer, at place, value complex128) {
	t.edits = append(t.edits, edit{b, at, b.get(at)})
	b.set(at, value)
}

// undoEdits undoes all but the first few edits.
func (t *trial) undoEdits(keep int) {
	for _, e := range slices.Backward(t.edits[keep:]) {
		e.buffer.set(e.at, e.old)
	}
	t.edits = t.edits[:keep]
}

// resize makes the factor's buffer follow a change of order.
func (t *trial) resize(order int) {
	if t.traits.has(reorders) {
		t.factor.rows, t.factor.cols = order, order
	}
}

// somePlaces returns every place of a small buffer. Of a large one it returns the corners,
// and a sample that differs from row to row and from one call to the next.
func (t *trial) somePlaces(b *buffer) []place {
	most := 100
	if testing.Short() {
		most = 16
	}
	rows, cols := b.extent()
	if b.span() == 0 {
		return nil
	}
	if rows*cols*b.copies <= 2*most {
		if all := slices.Collect(b.places); len(all) <= most {
			return all
		}
	}
	sample := []place{{0, 0, 0}, {0, 0, cols - 1}, {b.copies - 1, rows - 1, cols - 1}}
	// Large factors cost more for each call, so they get fewer.
	for range min(most, 20*most/t.n) {
		at := place{t.rng.IntN(b.copies), t.rng.IntN(rows), t.rng.IntN(cols)}
		if b.before.triangle && at.i > at.j {
			at.i, at.j = at.j, at.i
		}
		sample = append(sample, at)
	}
	return sample
}
