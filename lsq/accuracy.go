package lsq

import "math"

// How far rounding can have moved a fit. docs/least-squares.md gives the rules.

const epsilon = 0x1p-52

// A history holds the sizes that the rounding errors in a fit were relative to.
// They outlast the rows that caused them.
type history struct {
	columns  []float64 // the length of each column of [X y], with the removed rows
	pivots   []float64 // the largest that each diagonal element has been
	response float64   // the largest that responseSize has been
	steps    float64   // updates and downdates
}

func newHistory(p int) history {
	return history{columns: make([]float64, p+1), pivots: make([]float64, p+1)}
}

func (h *history) reset() {
	clear(h.columns)
	clear(h.pivots)
	h.response, h.steps = 0, 0
}

// forget follows a scaling of all weights by lambda.
func (h *history) forget(lambda float64) {
	root := math.Sqrt(lambda)
	for k := range h.columns {
		h.columns[k] *= root
		h.pivots[k] *= root
	}
	h.response, h.steps = root*h.response, lambda*h.steps+1
}

func (f *fit) recordPeaks() {
	h := &f.history
	for k, peak := range h.pivots {
		if pivot := *f.at(k, k); pivot > peak {
			h.pivots[k] = pivot
		}
	}
	h.response = max(h.response, f.responseSize())
}

// recordRemoval notes the step. A removal shrinks one direction by the product of
// the pivots' ratios, which can be far more than any one of them shows, so the
// pivot that shrank most is charged with it all.
func (f *fit) recordRemoval() {
	product, most, worst := 1.0, 0.0, 0
	for k, before := range f.before {
		ratio := before / *f.at(k, k)
		if product *= ratio; ratio > most {
			most, worst = ratio, k
		}
	}
	h := &f.history
	h.pivots[worst], h.steps = max(h.pivots[worst], product**f.at(worst, worst)), h.steps+1
}

// responseSize is the length of y, to within a factor √(p+1).
func (f *fit) responseSize() (size float64) {
	for k := range f.p + 1 {
		if v := math.Abs(*f.at(k, f.p)); v > size {
			size = v
		}
	}
	return size
}

// noise is the rounding error of all the steps, relative to a column's length.
func (f *fit) noise() float64 { return epsilon * (2 + math.Sqrt(f.history.steps)) }

// shrinkage is the most by which a pivot of R is below its peak. Removals magnify
// the errors made at the peak by about its square.
func (f *fit) shrinkage() float64 {
	worst := 1.0
	for k, peak := range f.history.pivots[:f.p] {
		if pivot := *f.at(k, k); peak > worst*pivot {
			worst = peak / pivot
		}
	}
	return worst
}

// condition estimates ‖D·R⁻¹‖ for the column lengths D, by one step of inverse
// iteration. It does not depend on the columns' units.
func (f *fit) condition() float64 {
	r, v, columns := f.regressors(0), f.work, f.history.columns
	// A start with a pattern could be orthogonal to a dependence with the same one.
	random := uint32(1)
	for k := range v {
		random = random*1664525 + 1013904223
		v[k] = columns[k] * float64(int32(random)) * 0x1p-31
	}
	if r.Forward(v) != nil {
		return math.Inf(1)
	}
	// The solution may be as large as the condition over a column's length.
	size := 0x1p-64 / norm(v)
	for k := range v {
		v[k] *= size
	}
	if r.Backward(v) != nil {
		return math.Inf(1)
	}
	for k := range v {
		v[k] *= columns[k] * 0x1p64
	}
	return norm(v)
}

// uncertainty estimates the relative error of XᵀX in its worst direction.
func (f *fit) uncertainty() float64 { return f.noise() * f.shrinkage() * f.condition() }

// defect reports why the columns do not determine the coefficients, if they do not.
func (f *fit) defect() error {
	lost, sinking := f.fadedParts(f.p)
	if lost {
		return errFaded
	}
	condition := f.condition()
	uncertainty := f.noise() * f.shrinkage() * condition
	// The residuals of new rows leak into a sinking part by the condition squared.
	if sinking && !(uncertainty*(1+condition*(f.rho()/max(f.responseSize(), negligible))) < 1e-8) {
		return errFaded
	}
	if !(uncertainty < 1.0/8) {
		return errCollinear
	}
	return nil
}

func (f *fit) isCollinear() bool { return f.defect() != nil }

// hasMeaningfulDigits is the rule by which Remove judges its result.
func (f *fit) hasMeaningfulDigits() bool {
	const least = 1e-3
	h := &f.history
	if size := f.responseSize(); f.noise()*(h.columns[f.p]/size)*(h.pivots[f.p]/size) > least {
		return false
	}
	// A fit may have had few digits all along, and that is not the removal's doing.
	if f.shrinkage() < 2 {
		return !f.isCollinear()
	}
	return f.uncertainty() < least
}

// isMagnified reports whether removals have made the fit's error more than
// some tens of times that of a fresh one.
func (f *fit) isMagnified() bool {
	const most = 5
	h, size := &f.history, f.responseSize()
	// The ρ of a perfect fit is only noise, whose ups and downs mean nothing.
	rho := max(f.rho(), f.noise()*size)
	return f.shrinkage() > most || h.response > most*size || h.pivots[f.p] > most*rho
}

func isModerate(squares float64) bool { return 0x1p-900 < squares && squares < 0x1p900 }

// growLengths adds a row to columns of the given lengths.
func growLengths(lengths, row []float64) {
	for k, length := range lengths {
		v := row[k]
		if v == 0 {
			continue
		}
		if squares := length*length + v*v; isModerate(squares) {
			lengths[k] = math.Sqrt(squares)
		} else {
			lengths[k] = math.Hypot(length, v)
		}
	}
}

func norm(x []float64) (length float64) {
	var squares float64
	for _, v := range x {
		squares += v * v
	}
	if isModerate(squares) {
		return math.Sqrt(squares)
	}
	for _, v := range x {
		length = math.Hypot(length, v)
	}
	return length
}
