package lsq

import "math"

// A ridge is one more row for each penalised coefficient. The factor holds those
// rows, so that it can be downdated however few or collinear the others are.
// Forgetting shrinks them with the rest, and a query restores them in a copy.
type ridge struct {
	root float64 // √Ridge
	held float64 // the share of Ridge that forgetting has left in the factor
}

func (f *fit) hasRidge() bool { return f.ridge.root > 0 }

func (f *fit) lacksRidge() bool { return f.hasRidge() && f.ridge.held < 1 }

// unpenalised is how many of the first n coefficients only the data can determine.
func (f *fit) unpenalised(n int) int {
	if f.hasRidge() {
		return min(n, f.first)
	}
	return n
}

// seedRidge puts the ridge into a zero factor.
func (f *fit) seedRidge() {
	root := f.scale * f.ridge.root
	for k := f.unpenalised(f.p); k < f.p; k++ {
		*f.at(k, k), f.history.lengths[k] = root, root
	}
	f.ridge.held = 1
}

// restoreRidge adds what has been forgotten of the ridge, in O(p³).
func (f *fit) restoreRidge() error {
	if !f.lacksRidge() {
		return nil
	}
	root := f.scale * f.ridge.root * math.Sqrt(1-f.ridge.held)
	clear(f.work)
	f.work[0] = root
	for k := f.first; k < f.p; k++ {
		rest := f.block(k, f.p+1)
		if rest.Update(f.work[:rest.N]) != nil {
			return errOverflow
		}
		f.history.lengths[k] = math.Hypot(f.history.lengths[k], root)
	}
	f.ridge.held = 1
	f.history.steps++
	f.flush()
	return nil
}
