package methods

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/chol/chol"
)

// inputs returns the buffers that the method reads, the factor's among them.
func (t *trial) inputs() []*buffer {
	if t.traits.has(ignoresOld) {
		return t.readArgs()
	}
	return append(t.readArgs(), t.factor)
}

// scaleRow multiplies row k of every factor by c.
func (t *trial) scaleRow(k int, c complex128) {
	for i := range t.count {
		for j := k; j < t.cols; j++ {
			at := place{i, k, j}
			t.edit(t.factor, at, c*t.factor.get(at)+0)
		}
	}
}

// eachKindOfFactor runs a rule on the factors that take different routes.
func (t *trial) eachKindOfFactor(rule func(singular bool)) {
	rule(false)
	if t.traits.has(ignoresOld) {
		return
	}
	t.doing = "The middle row is zero."
	t.scaleRow(t.n/2, 0)
	rule(true)
	t.undoEdits(0)
	if t.subject != ldls {
		t.doing = "The middle row is negated."
		t.scaleRow(t.n/2, -1)
		rule(false)
		t.undoEdits(0)
	}
}

// notFinite returns the turn'th of the values that are not finite, for a place of b.
func notFinite(b *buffer, at place, turn int) complex128 {
	bad := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[turn%3]
	// A Hermitian matrix has a real diagonal, and the imaginary parts there may be ignored.
	mayBeDiagonal := b.before.squared && (at.i == at.j || b.rows == 1)
	if b.parts == 2 && turn%2 == 1 && !mayBeDiagonal {
		return complex(real(b.get(at)), bad)
	}
	return complex(bad, imag(b.get(at)))
}

func TestNotFiniteAtEveryPlace(t *testing.T) {
	eachOrder(t, func(s setting) {
		t, turn := s.newTrial(), s.n
		t.eachKindOfFactor(func(singular bool) {
			for _, b := range t.inputs() {
				if b == t.factor && t.subject == batches {
					continue // A batch's factors are always finite.
				}
				places := t.somePlaces(b)
				if len(places) < 3 {
					places = slices.Repeat(places, 3)
				}
				for _, at := range places {
					turn++
					kept := len(t.edits)
					t.edit(b, at, notFinite(b, at, turn))
					t.try(func(err error) { t.requireNotFinite(err, b, at, singular) })
					t.undoEdits(kept)
				}
			}
		})
	})
}

func (t *trial) requireNotFinite(err error, b *buffer, at place, singular bool) {
	// Where there are two faults in the factors, either may be the one reported.
	eitherError := singular && (b == t.factor || t.subject == batches)
	switch {
	case t.traits.has(noError):
	case err == nil || !eitherError && !errors.Is(err, chol.ErrNotFinite):
		t.fail("the error is %v, want ErrNotFinite", err)
	case t.ok != nil:
		for i := range t.count {
			spoiled := i == at.factor || b.shared
			if t.wentAhead(i, err) == spoiled && (spoiled || !singular) {
				t.fail("ok[%d] is %v", i, spoiled)
			}
		}
	}
}

// The result may or may not fit the type, so only the rules of every call apply.
func TestOverflowAtEveryPlace(t *testing.T) {
	eachOrder(t, func(s setting) {
		t := s.newTrial()
		largest := complex(t.element.largest(), 0)
		for _, b := range t.inputs() {
			for _, at := range t.somePlaces(b) {
				t.edit(b, at, complex(b.largest(), 0))
				t.try(nil)
				if b == t.factor {
					// With a pivot to match, the column is merely large, and R⁻ᵀx stays short.
					if at.j < t.n && at.i < at.j {
						t.edit(b, place{at.factor, at.j, at.j}, largest/2)
					}
					for _, share := range []complex128{0, 0.9, -0.9} {
						t.setColumnOfVectors(at, share*largest)
						t.try(nil)
					}
				}
				t.undoEdits(0)
			}
		}
	})
}

// setColumnOfVectors sets the element that meets a column of the factor, in the first
// vector of each argument.
func (t *trial) setColumnOfVectors(at place, value complex128) {
	for _, b := range t.readArgs() {
		if b.before.unit != nil && !b.shared && at.j < b.cols {
			t.edit(b, place{at.factor, 0, at.j}, value)
		}
	}
}

// eachOutlier sets elements of the vectors and matrices, one at a time, to a value that
// no downdate or positive definite matrix can bear.
func (t *trial) eachOutlier(rule func()) {
	for _, b := range t.readArgs() {
		if b.before.unit == nil {
			continue
		}
		for _, at := range t.somePlaces(b) {
			t.edit(b, at, -100)
			rule()
			t.undoEdits(0)
		}
	}
}

func TestRefusalAtEveryPlace(t *testing.T) {
	eachRow(t, func(s setting) {
		refused := false
		for _, s.n = range s.orders() {
			refused = s.newTrial().tryOutliers() || refused
		}
		if s.traits.has(mayRefuse) && !refused {
			s.tb.Fatal("no outlier was refused")
		}
	})
}

func (t *trial) tryOutliers() (refused bool) {
	t.eachOutlier(func() {
		t.try(func(err error) {
			if err == nil {
				return
			}
			refused = true
			if !t.traits.has(mayRefuse) || !errors.Is(err, chol.ErrNotPositiveDefinite) {
				t.fail("the error is %v", err)
			}
			if t.traits.has(undoesToRounding) {
				t.requireNearSaved()
			}
		})
	})
	return refused
}

func (t *trial) requireNearSaved() {
	before := *t.factor
	before.memory = before.saved
	for at := range before.places {
		// Rounding is relative to the sizes of R and x, and the outlier is 100.
		if cmplx.Abs(t.factor.get(at)-before.get(at)) > 100*8*t.element.eps() {
			t.fail("R(%d, %d) came back as %v, from %v", at.i, at.j, t.factor.get(at), before.get(at))
		}
	}
}

func TestSingularFactor(t *testing.T) {
	eachOrder(t, func(s setting) {
		t := s.newTrial()
		verdict := func() {
			switch {
			case t.traits.has(needsInverse):
				t.expect(chol.ErrNotPositiveDefinite)
			case t.traits.has(mayNeedInverse):
				t.try(func(err error) {
					if errors.Is(err, chol.ErrNotFinite) {
						t.fail("the error is %v", err)
					}
				})
			default:
				t.expect(nil)
			}
			t.undoEdits(0)
		}
		for k := 0; k < t.n; k += 1 + k/12 {
			t.edit(t.factor, place{k % t.count, k, k}, 0)
			verdict()
		}
		t.scaleRow(t.n-1, 0)
		verdict()
		for k := range t.n {
			t.scaleRow(k, 0)
		}
		verdict()
	})
}

func TestOldFactorDoesNotMatter(t *testing.T) {
	eachOrder(t, func(s setting) {
		if !s.traits.has(ignoresOld) {
			return
		}
		t := s.newTrial()
		want := t.succeed(nil)
		if t.subject == batches {
			t.factor.fill(-7) // A batch's factors are always finite.
		} else {
			t.factor.poison()
		}
		if t.succeed(nil) != want {
			t.fail("the result depends on what the factor held")
		}
	})
}
