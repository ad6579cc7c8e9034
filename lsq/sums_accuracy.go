package lsq

import "math"

// Estimate (3) of accuracy.go, for a refactoring. Everything here is in the units of the sums.

// sumsErrors are the errors of a fit that was made from the sums.
type sumsErrors struct {
	coefficients float64 // the relative error of β or of A, whichever is larger
	rss          float64 // the error of ρ², relative to what Remove allows three digits of
	absoluteRSS  float64 // the error of ρ² itself
}

// An effect holds the two norms by which a matrix W of errors acts on a fit.
type effect struct {
	onFactor   float64 // ‖W·R⁻¹‖
	onResidual float64 // ‖W·b‖
}

// diagonalEffect is the effect of diag(d).
func (r *refactoring) diagonalEffect(d []float64) effect {
	return effect{r.fit.condition(d[:r.fit.p]), r.fit.productNorm(d, r.b)}
}

// factorEffect is the effect of the factor of other, which it takes a row at a time.
func (r *refactoring) factorEffect(other *fit) (e effect) {
	f := r.fit
	factor, row := f.block(0, f.p), f.work
	for i := range row {
		copy(row, other.factorRow(i))
		clear(row[:i])
		ones := row[0]
		for k := range row {
			row[k] = r.sums.toUnit(k, row[k]+ones*r.sums.originGap(other, k))
		}
		e.onResidual = math.Hypot(e.onResidual, dot(row, r.b))
		if factor.Forward(row[:f.p]) != nil {
			return effect{math.Inf(1), math.Inf(1)}
		}
		e.onFactor = math.Hypot(e.onFactor, norm(row[:f.p]))
	}
	return e
}

// ancestorRounding is the effect of the ancestor's Δ. It overwrites r.doubts.
func (r *refactoring) ancestorRounding() effect {
	s, lengths := r.sums, r.sums.ancestor.history.lengths
	for k, length := range lengths {
		r.doubts[k] = s.ancestorNoise * s.toUnit(k, length+lengths[0]*math.Abs(s.originGap(s.ancestor, k)))
	}
	return r.diagonalEffect(r.doubts)
}

// originGap is the origin of f less that of the sums, in column k.
func (s *sums) originGap(f *fit, k int) float64 {
	if !f.hasIntercept() {
		return 0
	}
	return f.origin.point[k] - s.columns[k].origin
}

// toUnit converts an element of a factor's column k.
func (s *sums) toUnit(k int, v float64) float64 {
	return math.Sqrt(s.gain.hi) * wide{hi: v}.shifted(-s.columns[k].unit).hi
}

// estimateErrors needs the rounded factor in r.fit.
func (r *refactoring) estimateErrors() sumsErrors {
	s, f, p := r.sums, r.fit, r.fit.p
	responseDoubt := square(r.doubts[p])

	// The three lines of (3), as a sum of products.
	var ofA, ofBeta, ofRSS float64
	addProduct := func(u, v effect) {
		ofA += u.onFactor * v.onFactor
		ofBeta += u.onFactor * v.onResidual
		ofRSS += u.onResidual * v.onResidual
	}
	rounding := r.diagonalEffect(r.doubts)
	addProduct(rounding, rounding)
	if s.traces.holdsRows() {
		traces := r.factorEffect(s.traces)
		addProduct(traces, traces)
	}
	if s.ancestor.holdsRows() {
		ancestor, itsRounding := r.factorEffect(s.ancestor), r.ancestorRounding()
		addProduct(ancestor, itsRounding)
		addProduct(itsRounding, ancestor)
	}

	size, response := f.productNorm(r.lengths, r.b), r.lengths[p]
	if f.hasIntercept() {
		// If y is constant, its length about the mean is zero, and so are the slopes. Errors
		// are then measured against the constant.
		y := s.columns[p]
		level := math.Abs(*f.at(0, p) + f.pivot(0)*math.Ldexp(y.origin, s.columns[0].unit-y.unit))
		size, response = max(size, halfDigits*level), max(response, level)
	}
	// The error of ρ² is held to ‖y‖². What an outlier leaves in y's own sum is held to ρ² itself,
	// unless the fit is so nearly perfect that ρ² may be nothing but rounding error.
	ofOutliers := ratio(responseDoubt, max(r.rss, halfDigits*square(response)))
	return sumsErrors{
		coefficients: max(ofA, f.condition(r.lengths[:p])*ratio(ofBeta, size)),
		rss:          max(ratio(ofRSS, square(response)), ofOutliers),
		absoluteRSS:  ofRSS,
	}
}
