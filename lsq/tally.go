package lsq

import "math"

// recentRows is how many weighted rows a tally can recognise.
const recentRows = 64

// A tally counts the rows of a Regression for its degrees of freedom. Each counts
// as its discount, the product of the lambdas that it has seen.
//
// A removal names only weight × discount. To split that, the tally notes the latest
// rows whose weight is not 1, and takes any other row to have had the mean weight.
type tally struct {
	total  float64 // the sum of the discounts
	oldest float64 // the discount of the first row

	recent []noted // a ring
	next   int

	// The rows that are not in recent, removed ones included.
	others, meanWeight float64
}

type noted struct {
	fingerprint      uint64
	weight, discount float64
}

func (t *tally) reset() { *t = tally{oldest: 1, recent: t.recent[:0]} }

// fingerprint is part of the saved format.
func fingerprint(x []float64, y float64) uint64 {
	hash := math.Float64bits(y)
	for _, v := range x {
		hash = (hash^hash>>32)*0x9e3779b97f4a7c15 + math.Float64bits(v)
	}
	return hash
}

func (t *tally) add(x []float64, y, weight float64) {
	t.total++
	row := noted{weight: weight, discount: 1}
	if weight != 1 {
		row.fingerprint = fingerprint(x, y)
		if len(t.recent) < recentRows {
			if t.recent == nil {
				t.recent = make([]noted, 0, recentRows)
			}
			t.recent = append(t.recent, row)
			return
		}
		row, t.recent[t.next] = t.recent[t.next], row
		t.next = (t.next + 1) % recentRows
	}
	if t.others += row.discount; row.discount > 0 && row.weight != t.meanWeight {
		t.meanWeight += row.discount / t.others * (row.weight - t.meanWeight)
	}
}

func (t *tally) forget(lambda float64) {
	for i := range t.recent {
		t.recent[i].discount = flushed(lambda*t.recent[i].discount, negligible)
	}
	t.total, t.oldest, t.others = flushed(lambda*t.total, negligible), flushed(lambda*t.oldest, negligible), flushed(lambda*t.others, negligible)
}

// remove takes out a row of the given present weight, which leaves count rows.
func (t *tally) remove(x []float64, y, weight float64, count int) {
	t.total = min(max(t.total-t.takeDiscount(x, y, weight), t.oldest*float64(count)), float64(count))
}

func (t *tally) takeDiscount(x []float64, y, weight float64) float64 {
	hash := fingerprint(x, y)
	for i, row := range t.recent {
		if row.fingerprint == hash && math.Abs(row.weight*row.discount-weight) < 1e-6*weight {
			t.recent[i] = noted{}
			return row.discount
		}
	}
	return min(max(weight/t.meanWeight, t.oldest), 1)
}
