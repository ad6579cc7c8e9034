package lsq

import "math"

// How far rounding can have moved a fit. docs/least-squares.md gives the rules.

const (
	epsilon = 0x1p-52

	// From this estimate of its relative error on, an answer is refused.
	mostUncertainty = 1.0 / 8
)

// A history holds the sizes that the rounding errors in a fit were relative to.
// They outlast the rows that caused them.
type history struct {
	columns  []float64 // the length of each column of [X y], with the removed rows
	pivots   []float64 // the largest that each diagonal element has been
	response float64   // the largest that responseSize has been
	steps    float64   // updates and downdates
}

// forget follows a scaling of all weights by lambda, which is root².
func (h *history) forget(lambda, root float64) {
	for k := range h.columns {
		h.columns[k] *= root
		h.pivots[k] *= root
	}
	h.response, h.steps = root*h.response, lambda*h.steps+1
}

func (f *fit) recordPeaks() {
	h, data, step := &f.history, f.factor.Data, f.factor.Stride+1
	for k, peak := range h.pivots {
		h.pivots[k] = largerMagnitude(peak, data[k*step])
	}
	h.response = largerMagnitude(h.response, f.responseSize())
}

// recordRemoval notes the step. A removal shrinks one direction by the product of
// the pivots' ratios, which can be far more than any one of them shows, so the
// pivot that shrank most is charged with it all.
func (f *fit) recordRemoval() {
	product, most, worst := 1.0, 0.0, 0
	data, step := f.factor.Data, f.factor.Stride+1
	for k, before := range f.before[:f.p] {
		ratio := before / data[k*step]
		if product *= ratio; ratio > most {
			most, worst = ratio, k
		}
	}
	h := &f.history
	h.pivots[worst], h.steps = max(h.pivots[worst], product**f.at(worst, worst)), h.steps+1
}

// responseSize is the length of y, about its mean if there is an intercept, to
// within a factor √(p+1).
func (f *fit) responseSize() float64 {
	data, stride, most := f.factor.Data[f.p:], f.factor.Stride, uint64(0)
	for k := f.first; k <= f.p; k++ {
		most = max(most, magnitudeBits(data[k*stride]))
	}
	return math.Float64frombits(most)
}

// noise is the rounding error of all the steps, relative to a column's length.
func (f *fit) noise() float64 { return epsilon * (2 + math.Sqrt(f.history.steps)) }

// shrinkage is the most by which one of the first n pivots is below its peak.
// Removals magnify the errors made at the peak by about its square.
func (f *fit) shrinkage(n int) float64 {
	worst, data, step := 1.0, f.factor.Data, f.factor.Stride+1
	for k, peak := range f.history.pivots[:n] {
		if pivot := data[k*step]; peak > worst*pivot {
			worst = peak / pivot
		}
	}
	return worst
}

// condition estimates ‖D·R⁻¹‖ for the lengths D of the leading columns, by one
// step of inverse iteration. It does not depend on the columns' units.
func (f *fit) condition(columns []float64) float64 {
	r, v := f.block(0, len(columns)), f.work[:len(columns)]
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

// uncertainty estimates the relative error of XᵀX in its worst direction, for
// leading columns whose errors are relative to the given lengths.
func (f *fit) uncertainty(lengths []float64) float64 {
	return f.noise() * f.shrinkage(len(lengths)) * f.condition(lengths)
}

// defect reports why the first n columns do not determine their coefficients, if
// they do not.
func (f *fit) defect(n int) error {
	lengths := f.history.columns[:n]
	if f.hasFaded(n) {
		return errFaded
	}
	if f.hasIntercept() && !f.hasRidge() {
		lengths = f.withOwnRounding(lengths)
	}
	condition := f.condition(lengths)
	uncertainty := f.noise() * f.shrinkage(n) * condition
	if !(uncertainty < mostUncertainty) {
		return errCollinear
	}
	if f.hasRidge() && !f.outweighs(n, uncertainty*condition/mostUncertainty) {
		return errWeakRidge
	}
	return nil
}

// outweighs reports whether y, or the terms that the first n coefficients give to
// the fit, are larger than leak·ρ. A ridge keeps the coefficients of collinear
// columns small, but not what leaks into them from the residuals.
func (f *fit) outweighs(n int, leak float64) bool {
	if leak *= f.rho(); leak <= f.responseSize() {
		return true
	}
	r, terms := f.block(0, n), f.response()[:n]
	if r.Backward(terms) != nil {
		return false
	}
	for k := range terms {
		terms[k] *= f.history.columns[k]
	}
	return leak <= norm(terms)
}

// withOwnRounding lengthens centred columns by the error that their values came
// with. A column computed from others differs from their combination by that much.
func (f *fit) withOwnRounding(lengths []float64) []float64 {
	longer, share := f.before[:len(lengths)], epsilon/2/f.noise()**f.at(0, 0)
	for k, length := range lengths {
		longer[k] = length + share*math.Abs(f.origin.point[k])
	}
	return longer
}

func (f *fit) isCollinear() bool { return f.defect(f.p) != nil }

// hasMeaningfulDigits is the rule by which Remove judges its result.
func (f *fit) hasMeaningfulDigits() bool {
	const least = 1e-3
	h, size := &f.history, f.responseSize()
	if f.hasIntercept() {
		size = max(size, math.Abs(f.uncentred(f.p)))
	}
	if f.noise()*(h.columns[f.p]/size)*(h.pivots[f.p]/size) > least {
		return false
	}
	// A fit may have had few digits all along, and that is not the removal's doing.
	if f.shrinkage(f.p) < 2 {
		return !f.isCollinear()
	}
	return f.uncertainty(h.columns[:f.p]) < least
}

// isMagnified reports whether removals have made the fit's error more than
// some tens of times that of a fresh one.
func (f *fit) isMagnified() bool {
	const most = 5
	h, size := &f.history, f.responseSize()
	// The ρ of a perfect fit is only noise, whose ups and downs mean nothing.
	rho := largerMagnitude(f.rho(), f.noise()*size)
	return f.shrinkage(f.p) > most || h.response > most*size || h.pivots[f.p] > most*rho
}
