package methods

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

// Scaling the variables scales the answer, to the ends of the exponent range.
func TestExponentRange(t *testing.T) {
	eachOrder(t, func(s setting) {
		// These are 1e28 and 1e290, or their square roots.
		far := math.Exp2(s.element.pick(93, 963))
		if s.stored.squared || slices.ContainsFunc(s.args, func(a arg) bool { return a.before.squared }) {
			far = math.Exp2(s.element.pick(46, 481))
		}
		all := [][]float64{{far}, {1 / far}, {far, 1 / far, 1}, {1 / far, far}}
		if s.traits.has(wholeScaleOnly) {
			all = all[:2]
		}
		plain := s.plainRun()
		for _, columns := range all {
			s.requireSameIn(plain, columns, []complex128{1})
		}
	})
}

// A row of R may have either sign, or in cchol any phase, as QR leaves it.
func TestSignsOfRows(t *testing.T) {
	eachOrder(t, func(s setting) {
		turn := complex128(-1)
		if s.element.parts == 2 {
			turn = -0.6 + 0.8i
		}
		lastOnly := append(slices.Repeat([]complex128{1}, s.n-1), turn)
		plain := s.plainRun()
		for _, rows := range [][]complex128{{-1}, {turn, 1, 1}, lastOnly} {
			s.requireSameIn(plain, []float64{1}, rows)
		}
	})
}

// plainRun returns a trial whose memory holds the result of an ordinary call.
func (s setting) plainRun() *trial {
	t := s.newTrial()
	if err := t.run(); err != nil {
		t.fail("the error is %v", err)
	}
	t.resize(t.order)
	return t
}

func repeatTo[E any](pattern []E, n int) []E { return slices.Repeat(pattern, n)[:n] }

// requireSameIn repeats a plain run in other units, whose patterns repeat.
func (s setting) requireSameIn(plain *trial, columns []float64, rows []complex128) {
	s.units = &units{repeatTo(columns, plain.cols), repeatTo(rows, plain.cols)}
	t := s.newTrial()
	t.doing = fmt.Sprintf("The columns are scaled by %.3g in turn, and the rows by %v.", columns, rows)
	t.try(func(err error) {
		if err != nil {
			t.fail("the error is %v", err)
		}
		for i, b := range t.buffers {
			if t.writes(b) && !b.after.notDefined && (b == t.factor || !t.traits.has(showsElements)) {
				t.requireSameElements(b, plain.buffers[i], t.unitsAfter(b, plain, len(columns) == 1))
			}
		}
		for i, got := range t.results {
			if !t.traits.has(showsElements) && !t.near(got, plain.results[i]) {
				t.fail("it returned %v, and %v in plain units", got, plain.results[i])
			}
		}
	})
}

// unitsAfter returns the units that b has after the call.
func (t *trial) unitsAfter(b *buffer, plain *trial, wholeScale bool) *units {
	if b != t.factor || t.traits.has(keepsSigns) {
		return t.units
	}
	after := &units{t.units.columns, repeatTo([]complex128{1}, t.cols+1)}
	if !t.traits.has(reorders) {
		return after
	}
	after.columns = repeatTo(t.units.columns[:1], t.order)
	for j := 0; j < t.order && !wholeScale; j++ {
		// The table does not know where each variable went, but its pivot shows its scale.
		ratio := cmplx.Abs(b.get(place{0, j, j})) / cmplx.Abs(plain.factor.get(place{0, j, j}))
		after.columns[j] = math.Exp2(math.Round(math.Log2(ratio)))
	}
	return after
}

func (t *trial) requireSameElements(b, plain *buffer, u *units) {
	for at := range b.places {
		got := b.get(at)
		if b.after.unit != nil {
			got /= b.after.unit(u, at.i, at.j)
		}
		if !t.near(got, plain.get(at)) {
			t.fail("%s(%d, %d) of factor %d is %v in plain units, want %v", b.name, at.i, at.j, at.factor, got, plain.get(at))
		}
	}
}

// near allows for another route's rounding. The problems are well conditioned, and of size 1.
func (t *trial) near(got, want complex128) bool {
	size := func(v complex128) float64 { return math.Abs(real(v)) + math.Abs(imag(v)) }
	return got == want || size(got-want) <= 64*t.element.eps()*(1+size(want))
}
