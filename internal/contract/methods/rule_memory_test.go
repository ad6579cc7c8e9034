package methods

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"unsafe"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// The bits depend neither on addresses, strides and what lies between the elements, nor on
// Workers and how the work is cut up.
func TestSameBitsAnywhere(t *testing.T) {
	eachOrder(t, func(s setting) {
		want := s.newTrial().succeed(nil)
		requireSame := func(s setting, doing string) {
			t := s.newTrial()
			t.doing = doing
			if t.succeed(nil) != want {
				t.fail("the bits differ from those at Stride = N + 3")
			}
		}
		s.pad, s.margin, s.filler = 8, 2, s.element.largest()
		requireSame(s, "The padding is large and finite.")
		if s.n > 20 {
			s.pad = 4096/s.element.bytes() - s.sizes().cols
			requireSame(s, "The rows are 4 KiB apart.")
		}
		defer paths.AsIfLarge()()
		s.pad, s.margin, s.workers = 1, 0, min(3, runtime.GOMAXPROCS(0))
		requireSame(s, "It has Workers, and paths.AsIfLarge.")
	})
}

// A guard hands out memory that starts after an inaccessible page, or ends at one.
type guard struct {
	areas [8][]byte // one for each buffer of a trial
	atEnd bool
	next  int
}

func newGuard(t *testing.T, atEnd bool) *guard {
	const bytes = 1 << 20
	g := &guard{atEnd: atEnd}
	for i := range g.areas {
		area, free := check.Guarded[float64](t, bytes/8, atEnd)
		t.Cleanup(free)
		g.areas[i] = unsafe.Slice((*byte)(unsafe.Pointer(&area[0])), bytes)
	}
	return g
}

func (g *guard) allocate(size int) []byte {
	g.next++
	area := g.areas[g.next%len(g.areas)]
	if g.atEnd {
		return area[len(area)-size:]
	}
	return area[:size]
}

// guardedOrders has every length of tail, alone and beside a first block of 32 rows.
func (s setting) guardedOrders() (orders []int) {
	if s.subject == batches {
		return s.orders()
	}
	register := map[string]int{"avx512": 64, "avx2": 32, "neon": 16, "generic": 16}[chol.Kernel()]
	widestLoop := 4 * register / s.element.bytes()
	for n := 1; n < 32+widestLoop+6; n++ {
		// With -short the rows share the larger orders between them.
		if n <= 17 || !testing.Short() || (n+len(s.name))%4 == 0 {
			orders = append(orders, n)
		}
	}
	return orders
}

func TestGuardPages(t *testing.T) {
	before, after := newGuard(t, false), newGuard(t, true)
	eachRow(t, func(s setting) {
		s.pad, s.margin = 0, 0
		for _, s.n = range s.guardedOrders() {
			s.allocate = before.allocate
			want := s.newTrial().succeed(nil)
			s.allocate = after.allocate
			if t := s.newTrial(); t.succeed(nil) != want {
				t.fail("the bits depend on the address")
			}
		}
	})
}

// An argument inside the factor gives what a copy of it gives.
func TestArgumentInsideFactor(t *testing.T) {
	eachOrder(t, func(s setting) {
		if s.subject == batches {
			return // Its storage is out of a caller's reach.
		}
		s.filler = 1.0 / 64
		for _, b := range s.newTrial().buffers[1:] {
			s.spare = max(s.spare, b.length+b.rows*(s.sizes().cols+8))
		}
		t := s.newTrial()
		for _, b := range t.buffers[1:] {
			// Where a method writes both the factor and an argument, they cannot share memory.
			bothWritten := t.writes(b) && t.writes(t.factor)
			if t.isSlice(b) && b.element == t.factor.element && !bothWritten {
				t.eachWayInside(b)
			}
		}
	})
}

// eachWayInside lays b over the factor's first row, beside its diagonal, and over its last row.
func (t *trial) eachWayInside(b *buffer) {
	original, f := *b, t.factor
	lastRow := (f.rows - 1) * f.step
	values := b.values()
	for _, way := range []struct{ start, step int }{
		{0, f.step}, {0, b.step}, {-1, f.step + 1}, {1, f.step + 1}, {f.step + 1, f.step}, {lastRow - 1, f.step}, {lastRow, f.step + 1},
	} {
		for _, ownValues := range []bool{false, true} {
			t.doing = fmt.Sprintf("%s is Data[%d:], with a stride of %d. It has its own values there: %v.", b.name, way.start, way.step, ownValues)
			factorMemory := slices.Clone(f.memory)
			b.memory, b.offset, b.step = f.memory, f.offset+way.start, max(way.step, b.cols)
			b.stride, b.length = b.step, b.span()
			if ownValues && b.role&read != 0 {
				t.overwriteAllButPivots(b, values)
			}
			t.requireSameAsCopy(b, way.start == 0 && b.step == f.step)
			copy(f.memory, factorMemory)
			*b = original
		}
	}
}

// overwriteAllButPivots gives b, which lies in the factor, values with which a downdate can succeed.
func (t *trial) overwriteAllButPivots(b *buffer, values []complex128) {
	pivots := make([]complex128, t.n)
	for k := range pivots {
		pivots[k] = t.factor.get(place{0, k, k})
	}
	for at := range b.places {
		b.set(at, values[0])
		values = values[1:]
	}
	for k := 0; k < t.n && !t.traits.has(ignoresOld); k++ {
		t.factor.set(place{0, k, k}, pivots[k])
	}
}

func (t *trial) requireSameAsCopy(b *buffer, inPlace bool) {
	var want string
	var wantErr error
	b.memory = slices.Clone(t.factor.memory)
	t.try(func(err error) { want, wantErr = t.outcome(err, nil), err })

	b.memory = t.factor.memory
	err := t.run()
	t.resize(t.order)
	spoiled := inPlace && t.traits.has(spoilsInPlace) && err != nil && wantErr != nil
	if t.outcome(err, nil) != want && !spoiled {
		t.fail("the result differs from that of a copy. The errors are %v and %v", err, wantErr)
	}
	t.resize(t.n)
}

// Leaving an output out, or writing it over the input that it may replace, changes nothing else.
func TestOptionalOutputs(t *testing.T) {
	eachOrder(t, func(s setting) {
		for _, a := range s.args {
			if a.optional {
				t := s.newTrial()
				b := t.arg(a.name)
				want := t.succeed(b)
				b.isNil = true
				if t.succeed(b) != want {
					t.fail("the result changes if %s is nil", b.name)
				}
			}
			if a.sameAs != "" {
				t := s.newTrial()
				b, input := t.arg(a.name), t.arg(a.sameAs)
				want := t.succeed(nil)
				// The output ends where the input does, as a trapezoid's rest does in x.
				b.memory, b.offset = input.memory, input.offset+input.cols-b.cols
				b.step, b.stride = input.step, input.step
				b.length = b.span()
				if t.outcome(t.run(), nil) != want {
					t.fail("the result changes if %s lies in %s", b.name, input.name)
				}
			}
		}
	})
}

func TestNoAllocation(t *testing.T) {
	fixture.SkipUnderRace(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // AllocsPerRun would stop the world to set it.
	eachOrder(t, func(s setting) {
		if s.traits.has(allocates) {
			return
		}
		t := s.newTrial()
		requireNone := func() {
			t.save()
			allocations := testing.AllocsPerRun(2, func() {
				_ = t.run() // Other rules judge the error.
				t.restore()
			})
			if allocations > 0 {
				t.fail("a call allocates %v times", allocations)
			}
		}
		t.eachKindOfFactor(func(bool) { requireNone() })
		t.doing = ""
		turn := 0
		t.eachOutlier(func() {
			// The first few outliers are at the corners.
			if turn < 3 {
				requireNone()
			}
			turn++
		})
	})
}
