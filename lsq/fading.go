package lsq

import "math"

// What forgetting does to a part of the fit that new rows leave alone. Its weight
// falls without end, first below the rounding errors of the other parts, and then
// out of the range of float64.

const (
	// reviewAfter is how far the rows shrink between two reviews.
	reviewAfter = 0x1p-2

	// A part that new rows fill is renewed at every other review, at the least. One
	// whose rows have shrunk to restingAge is at rest.
	restingAge = reviewAfter * reviewAfter / 2

	// A part whose rows have shrunk to leastAge is given up. What ties it to the
	// others is then the square of that, and updates begin to neglect it.
	leastAge = 0x1p-350

	// Values below negligible become zero, because subnormal numbers are slow and
	// round too coarsely to go on shrinking. Those above precise lose nothing by it.
	negligible, precise = 0x1p-1000, 0x1p-950
)

// A fading follows the strength of each part: the pivots of R, and the length of y.
type fading struct {
	ages  []float64 // how far the rows have shrunk since new ones renewed the part; 0 if it is given up
	marks []float64 // its strength then, shrunk likewise
	since float64   // the shrinking since the last review, which ages and marks do not yet show
}

// forget multiplies the weights of all the rows by lambda, which is in (0, 1].
func (f *fit) forget(lambda float64) error {
	root, d := math.Sqrt(lambda), &f.fading
	review := d.since*root < reviewAfter
	if review {
		f.age(root)
	} else {
		d.since *= root
	}
	f.history.forget(lambda, root)
	f.ridge.held = flushed(lambda*f.ridge.held, negligible)
	err := f.factor.Scale(lambda)
	if review {
		f.flush()
	}
	return err
}

func (f *fit) strength(k int) float64 {
	if k == f.p {
		return f.history.columns[k]
	}
	return f.history.pivots[k]
}

// isRenewed reports whether newer rows have outweighed those of part k's mark.
func (f *fit) isRenewed(k int) bool {
	d, h, margin := &f.fading, &f.history, 2.0
	if d.ages[k] == 0 {
		margin = 0x1p30
	}
	// Rounding errors feed a pivot too, and those of a repeated row all go one way.
	return f.strength(k) > max(margin*d.since*d.marks[k], 8*epsilon*(2+h.steps)*h.columns[k])
}

// age brings the ages up to date, for rows that are about to shrink by root.
func (f *fit) age(root float64) {
	d, shortest := &f.fading, math.Inf(1)
	for k, length := range f.history.columns {
		if f.isRenewed(k) {
			d.ages[k], d.marks[k] = root, root*f.strength(k)
		} else {
			d.ages[k], d.marks[k] = root*d.since*d.ages[k], root*d.since*d.marks[k]
		}
		if length > 0 && d.ages[k] >= leastAge {
			shortest = min(shortest, root*length)
		}
	}
	for k, age := range d.ages {
		// In small units, the ties to other columns underflow sooner.
		if age < leastAge || age < 0x1p-20 && age*shortest < precise {
			d.ages[k] = 0
		}
	}
	d.since = 1
}

// flush clears what is about to be subnormal, except in columns whose data is.
func (f *fit) flush() {
	f.flushOrigin()
	h, d := &f.history, &f.fading
	for k, length := range h.columns {
		if length < precise && d.ages[k] > 0 {
			continue
		}
		least := negligible
		if length < negligible {
			least = math.Inf(1)
		}
		for i := range k + 1 {
			*f.at(i, k) = flushed(*f.at(i, k), least)
		}
		h.columns[k], h.pivots[k] = flushed(length, least), flushed(h.pivots[k], least)
		// A mark of zero would let what is left pass for new rows.
		d.marks[k] = max(flushed(d.marks[k], least), min(f.strength(k), negligible))
	}
	if h.columns[f.p] == 0 {
		h.response = 0
	}
}

// hasFaded reports whether fading has spoilt the fit of the first n columns. A part
// may have been given up, or be sinking: it rests while new rows go on filling its column.
func (f *fit) hasFaded(n int) bool {
	sinking := false
	for k, age := range f.fading.ages[:f.unpenalised(n)] {
		if age < restingAge && !f.isRenewed(k) {
			if age == 0 {
				return true
			}
			sinking = sinking || f.strength(k) < 0.999*f.history.columns[k] && f.hasYoungerPart(age)
		}
	}
	if !sinking {
		return false
	}
	// The residuals of new rows leak into such a part by the condition squared.
	lengths := f.history.columns[:n]
	leak := f.condition(lengths) * (f.rho() / max(f.responseSize(), negligible))
	return !(f.uncertainty(lengths)*(1+leak) < 1e-8)
}

func (f *fit) hasYoungerPart(age float64) bool {
	for k, other := range f.fading.ages[:f.p] {
		if age < restingAge*other || f.isRenewed(k) {
			return true
		}
	}
	return false
}
