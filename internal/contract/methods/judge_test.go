package methods

import (
	"errors"
	"fmt"
	"math/cmplx"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/chol/chol"
)

// try makes the call and holds it to the rules that every call must keep. It lets look
// see the result, unless look is nil, and then puts the memory back as it was.
func (t *trial) try(look func(err error)) {
	t.save()
	err := t.run()
	t.judge(err)
	if look != nil {
		look(err)
	}
	t.restore()
}

// expect is try for a call whose error is known.
func (t *trial) expect(want error) {
	t.try(func(err error) {
		if !errors.Is(err, want) {
			t.fail("the error is %v, want %v", err, want)
		}
	})
}

func (t *trial) save() {
	for _, b := range t.buffers {
		b.save()
	}
}

func (t *trial) restore() {
	for _, b := range t.buffers {
		b.restore()
	}
	t.resize(t.n)
}

// run makes the call. A fault at a guard page is a panic, so that the failure names the call.
func (t *trial) run() error {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil && !t.mayPanic {
			t.fail("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	t.order, t.results = t.told.n, t.results[:0]
	return t.call()
}

// judge checks what must hold whatever the input: inputs and the memory around the
// elements are only read, nil means a valid result, and an error changes nothing.
func (t *trial) judge(err error) {
	if errors.Is(err, chol.ErrShape) {
		t.requireUntouched(err)
		return
	}
	if err != nil && !errors.Is(err, chol.ErrNotFinite) && !errors.Is(err, chol.ErrNotPositiveDefinite) {
		t.fail("the error %q is none of the library's", err)
	}
	if t.order != t.n && (!t.traits.has(reorders) || err != nil && !t.mayLoseFactor(err)) {
		t.fail("N became %d, with the error %v", t.order, err)
	}

	t.resize(max(t.n, t.order))
	for _, b := range t.buffers {
		if t.writes(b) && !b.fenced() {
			t.fail("the memory around the elements of %s was written", b.name)
		}
		if !t.writes(b) && !b.unchanged() {
			t.fail("%s was written", b.name)
		}
	}
	t.resize(t.order)

	refusals := 0
	for i := range t.count {
		if t.wentAhead(i, err) {
			t.requireValid(i)
		} else {
			t.requireKept(i, err)
			refusals++
		}
	}
	if (refusals > 0) != (err != nil) {
		t.fail("ok shows %d refusals, but the error is %v", refusals, err)
	}
	for _, result := range t.results {
		invalid := cmplx.IsNaN(result) || cmplx.IsInf(result) && !t.traits.has(mayBeInfinite)
		if invalid && err == nil && !t.traits.has(noError) {
			t.fail("it returned %v and nil", result)
		}
	}
}

func (t *trial) writes(b *buffer) bool {
	if b == t.factor {
		return t.traits.has(changes)
	}
	return b.role&written != 0 && !b.isNil
}

// wentAhead reports whether the call succeeded for factor i.
func (t *trial) wentAhead(i int, err error) bool {
	if t.ok == nil || t.ok.isNil {
		return err == nil
	}
	if !t.ok.valid(i) {
		t.fail("ok[%d] was not set", i)
	}
	return t.ok.get(place{factor: i}) != 0
}

func (t *trial) requireUntouched(err error) {
	for _, b := range t.buffers {
		if !b.unchanged() {
			t.fail("%s was written, with the error %v", b.name, err)
		}
	}
	if t.order != t.told.n {
		t.fail("N became %d, with the error %v", t.order, err)
	}
}

// requireValid checks what a successful call wrote for factor i.
func (t *trial) requireValid(i int) {
	for _, b := range t.buffers {
		mayBe := t.traits.has(mayBeInfinite) && b.before.isScalar
		if t.writes(b) && i < b.copies && !mayBe && !b.valid(i) {
			t.fail("%s (factor %d) is not all set and finite, with no error", b.name, i)
		}
	}
	if !t.traits.has(changes) || t.traits.has(keepsSigns) {
		return
	}
	for k := range min(t.factor.rows, t.factor.cols) {
		if pivot := t.factor.get(place{i, k, k}); real(pivot) < 0 || imag(pivot) != 0 {
			t.fail("diagonal element %d (factor %d) is left as %v", k, i, pivot)
		}
	}
}

// requireKept checks that a refusal changed nothing of factor i.
func (t *trial) requireKept(i int, err error) {
	for _, b := range t.buffers {
		if b == t.ok || i >= b.copies || b.matches(i, b.saved) {
			continue
		}
		if b != t.factor || !t.mayLoseFactor(err) {
			t.fail("%s (factor %d) changed, with the error %v", b.name, i, err)
		}
	}
}

// mayLoseFactor reports whether the refusal is one of the exceptions that package chol documents.
func (t *trial) mayLoseFactor(err error) bool {
	if t.subject == batches || t.traits.has(ignoresOld|keepsOnAnyError) {
		return false
	}
	if errors.Is(err, chol.ErrNotPositiveDefinite) {
		return t.traits.has(undoesToRounding)
	}
	// The factor already held NaN or Inf, or the result is too large. Neither is so if an
	// argument is not finite.
	return !slices.ContainsFunc(t.readArgs(), func(b *buffer) bool { return !b.valid(0) })
}

// outcome returns the bits of all that the call gave back, less the argument left out.
func (t *trial) outcome(err error, leftOut *buffer) string {
	bits := fmt.Appendln(nil, err, t.results)
	for _, b := range t.buffers {
		if t.writes(b) && b != leftOut {
			bits = b.appendElements(bits)
		}
	}
	return string(bits)
}

// succeed tries a call that must succeed, and returns its outcome.
func (t *trial) succeed(leftOut *buffer) (outcome string) {
	t.try(func(err error) {
		if err != nil {
			t.fail("the error is %v", err)
		}
		outcome = t.outcome(err, leftOut)
	})
	return outcome
}

// fail ends the row's test, and says how the call differed from an ordinary one.
func (t *trial) fail(format string, values ...any) {
	var how strings.Builder
	fmt.Fprintf(&how, "%s, n = %d, cols = %d, Lower = %v, Stride = %d. %s", chol.Kernel(), t.n, t.cols, t.lower, t.factor.stride, t.doing)
	t.restore()
	for _, e := range t.edits[max(0, len(t.edits)-5):] {
		fmt.Fprintf(&how, "\n%s(%d, %d) of factor %d = %v", e.buffer.name, e.at.i, e.at.j, e.at.factor, e.buffer.get(e.at))
	}
	t.tb.Fatalf("%s\n%s", fmt.Sprintf(format, values...), &how)
}
