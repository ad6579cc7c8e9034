package lsq

import "math"

// What forgetting does to the factor when a column rests, which means that new rows have
// zeros there.
//
// The column's age is the number by which forgetting has multiplied its rows since then. Its
// own row of the factor shrinks as the age does, and its elements in the other rows shrink as
// the square. Each is rounded relative to its own size, so the column's coefficient stays
// accurate, until those elements are so small that an update neglects them or they underflow.
// The factor has then faded, and the sums answer in its place.

const (
	// The ages are brought up to date, in a review, each time the rows shrink by reviewAfter.
	reviewAfter = 0x1p-2

	// An update of a chol.Factor neglects what is below 2⁻⁴⁰⁰ of the diagonal. At leastAge,
	// that begins to reach the last digits of a resting column.
	leastAge = 0x1p-350

	// Values below negligible become zero, because subnormal numbers are slow and
	// round too coarsely to go on shrinking. Those above precise lose nothing by it.
	negligible, precise = 0x1p-1000, 0x1p-950
)

// A fading follows the age of each column of [X y].
type fading struct {
	ages  []float64 // 1 for a column that has always been empty, and 0 below leastAge
	marks []float64 // the column's length when new rows last renewed it, times its age
	since float64   // the shrinking since the last review, which ages and marks do not yet show
}

// forget multiplies the weights of all the rows by lambda, which is in (0, 1].
func (f *fit) forget(lambda float64) error {
	root := math.Sqrt(lambda)
	review := f.fading.since*root < reviewAfter
	if review {
		f.reviewAges(root)
	} else {
		f.fading.since *= root
	}
	f.history.forget(lambda, root)
	f.ridge.held = flushed(lambda*f.ridge.held, negligible)
	err := f.factor.Scale(lambda)
	if review {
		f.flush()
	}
	return err
}

// isRenewed reports whether newer rows have doubled the length of column k since its mark.
func (f *fit) isRenewed(k int) bool {
	return f.history.lengths[k] > 2*f.fading.since*f.fading.marks[k]
}

// reviewAges brings the ages up to date, for rows that are about to shrink by root.
func (f *fit) reviewAges(root float64) {
	d := &f.fading
	for k, length := range f.history.lengths {
		switch {
		case f.isRenewed(k):
			d.ages[k] = flushed(root, leastAge)
			d.marks[k] = root * length
		case length > 0:
			d.ages[k] = flushed(root*d.since*d.ages[k], leastAge)
			d.marks[k] *= root * d.since
		}
	}
	d.since = 1
}

// flush clears what is about to be subnormal. The sums still hold it.
func (f *fit) flush() {
	f.flushOrigin()
	for k, length := range f.history.lengths {
		least := negligible
		if length < negligible {
			least = math.Inf(1) // The whole column goes.
		}
		for i := range k + 1 {
			*f.at(i, k) = flushed(*f.at(i, k), least)
		}
		if 0 < length && length < negligible {
			f.history.lengths[k] = 0
			f.fading.ages[k] = 0
		}
		// A mark of zero would let what is left of the column pass for new rows.
		f.fading.marks[k] = max(flushed(f.fading.marks[k], least), min(f.history.lengths[k], negligible))
	}
}

// restartFading is for a factor that was made anew, whose columns may be shorter than they were.
func (f *fit) restartFading(emptyResponse bool) {
	for k, length := range f.history.lengths {
		f.fading.marks[k] = min(f.fading.marks[k], length)
	}
	if emptyResponse {
		f.fading.ages[f.p] = 1
	}
	f.flush()
}

// hasFaded reports whether the factor may have lost digits to underflow or neglect.
func (f *fit) hasFaded() bool {
	oldest, shortest := 1.0, math.MaxFloat64
	for k, length := range f.history.lengths {
		if age := f.fading.ages[k]; age < oldest && !f.isRenewed(k) {
			oldest = age
		}
		if 0 < length && length < shortest {
			shortest = length
		}
	}
	// The smallest elements that matter are about as large as this product.
	return oldest*shortest < precise
}
