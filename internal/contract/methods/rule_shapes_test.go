package methods

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/chol/chol"
)

// requireShapeError sets one number to a bad value for one call. The error must give
// the name, and the number unless that is too large to be at fault by itself.
func (t *trial) requireShapeError(name string, number *int, bad int) {
	good := *number
	*number = bad
	t.doing = fmt.Sprintf("%s = %d.", name, bad)
	t.mayPanic = t.traits.has(panicsOnShape)
	t.save()
	err := t.run()
	t.requireUntouched(err)
	*number = good
	if t.traits.has(noError) {
		return
	}
	if !errors.Is(err, chol.ErrShape) {
		t.fail("the error is %v, want ErrShape", err)
	}
	if !strings.Contains(err.Error(), fmt.Sprint(bad)) || bad < huge && !strings.Contains(err.Error(), name) {
		t.fail("the message %q does not name the argument and the number", err)
	}
}

// huge is beyond the limit of any constructor, but a small multiple of it does not overflow.
const huge = math.MaxInt >> 4

// shapeOrders are for a route that is taken before the shapes are checked in full, and for the general one.
var shapeOrders = []int{3, 14}

func TestBadReceiver(t *testing.T) {
	eachRow(t, func(s setting) {
		for _, s.n = range shapeOrders {
			t := s.newTrial()
			f := t.factor
			if t.subject != batches {
				t.requireShapeError("N", &t.told.n, -1)
				t.requireShapeError("N", &t.told.n, math.MaxInt)
				t.requireShapeError("Stride", &f.stride, f.cols-1)
				t.requireShapeError("Stride", &f.stride, -1)
				t.requireShapeError("Stride", &f.stride, math.MaxInt)
				t.requireShapeError("Stride", &f.stride, math.MaxInt/2+1)
				t.requireShapeError("len(Data)", &f.length, f.span()-1)
				t.requireShapeError("len(Data)", &f.length, 0)
			}
			if t.subject == trapezoids {
				t.requireShapeError("Cols", &t.told.cols, t.n-1)
			}
			t.byNew = true
			for _, bad := range []int{-2, huge, math.MaxInt} {
				if t.subject == batches {
					t.requireShapeError("count", &t.told.count, bad)
					t.requireShapeError("n", &t.told.n, bad)
				} else if t.hasNew {
					t.requireShapeError("N", &t.told.n, bad)
				}
			}
		}
	})
}

func TestBadArguments(t *testing.T) {
	eachRow(t, func(s setting) {
		for _, s.n = range shapeOrders {
			t := s.newTrial()
			t.expect(nil) // This also shows which strides and counts the row passes.
			for _, b := range t.buffers[1:] {
				t.requireShapeErrorsOf(b)
			}
		}
	})
}

func (t *trial) requireShapeErrorsOf(b *buffer) {
	if b.arg.index != nil {
		end := t.indices()
		if t.traits.has(grows) {
			end++
		}
		for _, bad := range []int{-1, end, math.MaxInt, math.MinInt} {
			t.requireShapeError(b.name, &b.index, bad)
		}
		return
	}
	if !t.isSlice(b) || b.before.setsCount {
		return
	}
	length, stride := "len("+b.name+")", "ld"+b.name
	if b.isFactor {
		length, stride = "Data)", "Stride"
	}
	t.requireShapeError(length, &b.length, b.length-1)
	if !b.strideUsed {
		t.requireShapeError(length, &b.length, b.length+1)
		return
	}
	t.requireShapeError(stride, &b.stride, b.cols-1)
	t.requireShapeError(stride, &b.stride, -1)
	if b.rows > 1 {
		t.requireShapeError(stride, &b.stride, math.MaxInt)
	}
	if b.countUsed {
		t.requireShapeError("k", &b.count, -1)
		t.requireShapeError("k", &b.count, math.MaxInt)
	}
}

func TestEmptyWork(t *testing.T) {
	eachRow(t, func(s setting) {
		for _, a := range s.args {
			if a.index != nil && s.subject != batches {
				return // There is no variable to name.
			}
		}
		s.newTrial().try(func(err error) {
			if err != nil {
				s.tb.Fatalf("at order 0 the error is %v", err)
			}
		})

		s.n = 3
		t := s.newTrial()
		t.expect(nil)
		for _, b := range t.buffers[1:] {
			if b.countUsed || b.before.setsCount {
				t.doing = "There are no vectors."
				b.count, b.length = 0, 0
				if err := t.run(); err != nil {
					t.fail("the error is %v", err)
				}
				t.requireUntouched(nil)
			}
		}
	})
}
