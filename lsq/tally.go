package lsq

import (
	"math"
	"math/bits"
)

// recentRows is how many weighted rows a tally can recognise.
const recentRows = 64

// A tally finds the discount of a row that is removed from a Regression, for the
// degrees of freedom.
//
// A row's discount is the product of the lambdas since it was added. A removal names only
// weight × discount. To split that, the tally notes the latest
// rows whose weight is not 1, and takes any other row to have had the mean weight.
type tally struct {
	oldest   float64 // the discount of the first row
	scalings float64 // the number of lambdas, each discounted by those after it

	recent      []noted // a ring
	next, noted int
	clock       float64 // the lambdas that the shares in recent do not yet show

	// The rows that are not in recent, removed ones included.
	others, meanWeight float64
}

type noted struct {
	fingerprint   uint64
	weight, share float64 // The discount is share × clock.
}

func newTally() tally { return tally{oldest: 1, clock: 1, recent: make([]noted, recentRows)} }

func (t *tally) reset() {
	clear(t.recent)
	*t = tally{oldest: 1, clock: 1, recent: t.recent}
}

// latest returns the noted row that i others have followed.
func (t *tally) latest(i int) *noted { return &t.recent[uint(t.next-1-i)%recentRows] }

// fingerprint is part of the saved format.
func fingerprint(x []float64, y float64) uint64 {
	hash := math.Float64bits(y)
	for _, v := range x {
		hash = bits.RotateLeft64(hash, 11) + math.Float64bits(v)
	}
	return hash
}

func (t *tally) add(x []float64, y, weight float64) {
	discount := 1.0
	if weight != 1 {
		place := &t.recent[t.next]
		added := weight
		weight, discount = place.weight, place.share*t.clock
		place.fingerprint, place.weight, place.share = fingerprint(x, y), added, 1/t.clock
		t.next, t.noted = (t.next+1)%recentRows, min(t.noted+1, recentRows)
	}
	t.others += discount
	if discount > 0 && weight != t.meanWeight {
		t.meanWeight += discount / t.others * (weight - t.meanWeight)
	}
}

func (t *tally) forget(lambda float64) {
	const leastClock = 0x1p-20 // times negligible, it is not subnormal
	if t.clock*lambda > leastClock {
		t.clock *= lambda
	} else {
		for i := range t.noted {
			row := t.latest(i)
			row.share = flushed(row.share*t.clock*lambda, negligible)
		}
		t.clock = 1
	}
	t.oldest = flushed(lambda*t.oldest, negligible)
	t.others = flushed(lambda*t.others, negligible)
	t.scalings = lambda*t.scalings + 1
}

// isUndiscounted reports whether a row of the given present weight is sure to have the very
// weight that it was added with: nothing was forgotten, or this and every other weight is 1.
func (t *tally) isUndiscounted(weight float64) bool {
	return t.oldest == 1 || weight == 1 && t.noted == 0
}

// remove returns the discount of a row of the given present weight.
func (t *tally) remove(x []float64, y, weight float64) float64 {
	if t.noted > 0 {
		hash := fingerprint(x, y)
		for i := range t.noted {
			row := t.latest(i)
			// The caller's product of lambdas differs from this one by rounding.
			if discount := row.share * t.clock; row.fingerprint == hash && math.Abs(row.weight*discount-weight) < 1e-6*weight {
				*row = noted{}
				return discount
			}
		}
	}
	return min(max(weight/t.meanWeight, t.oldest), 1)
}
