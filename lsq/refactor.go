package lsq

import "math"

// A refactoring makes a fit's factor anew from its sums, by Cholesky's method in doubled
// precision, in O(p³). It holds the work space for that, and what it found.
//
// Up to the last stage, everything is in the units of the sums, where no magnitude is extreme.
type refactoring struct {
	fit          *fit      // the result
	coefficients []float64 // those of fit, about zero, with the digits that its rounding loses

	sums     *sums // a copy, which gains the ridge and is then overwritten by its factor
	solution wides // the coefficients, times 2^solutionShift

	// All these are as long as a row.
	lengths []float64 // of the columns
	doubts  []float64 // the square roots of the columns' doubts
	b       []float64 // the coefficients and then −1, so that a row's residual is −row·b

	rss     float64 // ρ², which rounding, or the removal of a row that was never added, can make negative
	weakest int     // the column of x that the earlier ones come nearest to explaining
	errors  sumsErrors
}

// solutionShift keeps the coefficient of a resting column in range. In the units of the
// sums, that coefficient falls to 2^−mostIdle.
const solutionShift = 400

// leastPivot is the least diagonal element that float64 holds to three digits.
const leastPivot = math.SmallestNonzeroFloat64 / threeDigits

func newRefactoring(f *fit) *refactoring {
	width := f.p + 1
	return &refactoring{
		fit: newFit(Options{Intercept: f.hasIntercept()}, f.inputs()), coefficients: make([]float64, f.p),
		sums: newSums(f.p+1, f.first), solution: newWides(f.p),
		lengths: make([]float64, width), doubts: make([]float64, width), b: make([]float64, width),
	}
}

// run makes r.fit, from the sums in r.sums. It takes all but the factor from old. It returns
// an error if the sums do not determine the coefficients to three digits.
func (r *refactoring) run(old *fit, ridge float64) error {
	f := r.fit
	f.copyFrom(old)
	if ridge > 0 {
		r.sums.addDiagonal(ridge)
	}
	if err := r.factorize(); err != nil {
		return err
	}
	r.solve()
	r.round(f)
	r.errors = r.estimateErrors()
	if !(r.errors.coefficients <= threeDigits) {
		return errCollinear
	}
	if err := r.leaveUnits(f); err != nil {
		return err
	}
	f.history.restart(max(r.errors.coefficients, r.errors.rss))
	f.ridge.held = 1
	if f.isCollinear() && !f.hasFaded() {
		return errCollinear
	}
	r.findCoefficients()
	return nil
}

// confirms reports whether the old fit agrees with the new one to within the new one's error.
// The old one is then at worst twice as far off, and it may be far better: beside a very heavy
// row, rotations keep the digits of the light rows, and sums of products do not.
func (r *refactoring) confirms(old *fit) bool {
	f, tolerance := r.fit, r.errors.coefficients
	if tolerance < epsilon || 2*tolerance > threeDigits {
		return false // There is nothing to gain, or nothing to spare.
	}
	if old.history.growth > mostGrowth || old.history.inherited > 0 || old.hasFaded() {
		return false // The old fit has lost that advantage.
	}
	for k := range f.p {
		if !(math.Abs(old.pivot(k)-f.pivot(k)) <= tolerance*f.pivot(k)) {
			return false
		}
	}
	// This overwrites lengths, which run has finished with.
	gaps := r.lengths[:f.p]
	if old.coefficients(gaps) != nil {
		return false
	}
	for k, beta := range r.coefficients {
		gaps[k] -= beta
	}
	if f.hasIntercept() {
		// The constant is compared at the mean of x.
		gaps[0] += dot(gaps[1:], f.origin.point[1:])
	}
	lengths := f.history.lengths
	size := math.Hypot(lengths[f.p], f.productNorm(lengths[f.first:f.p], r.coefficients[f.first:]))
	gap := math.Hypot(old.rho()-f.rho(), f.productNorm(lengths[:f.p], gaps))
	return gap <= tolerance*size
}

// factorize overwrites the sums with their Cholesky factor.
func (r *refactoring) factorize() error {
	s := r.sums
	y := s.width - 1
	for k, column := range s.columns {
		diagonal := max(s.at(k, k).hi, 0)
		r.lengths[k] = math.Sqrt(diagonal)
		// Eliminating each earlier column rounds this one as adding a row does.
		r.doubts[k] = math.Sqrt(column.doubt + float64(k+1)*wideRounding*diagonal)
	}
	leastShare := math.Inf(1)
	for k := range y {
		if s.columns[k].idle == mostIdle {
			r.weakest = k
			return errFaded
		}
		if !(s.at(k, k).hi > 0) {
			r.weakest = k
			return errCollinear
		}
		pivot := s.at(k, k).sqrt()
		if share := pivot.hi / r.doubts[k]; share < leastShare {
			r.weakest, leastShare = k, share
		}
		s.set(k, k, pivot)
		r.eliminate(k, wide{hi: 1}.over(pivot))
	}
	r.rss = s.at(y, y).hi
	s.set(y, y, wide{hi: math.Sqrt(max(r.rss, 0))})
	return nil
}

// eliminate finishes row k of the factor, and subtracts its outer product from the rows below.
func (r *refactoring) eliminate(k int, reciprocal wide) {
	s := r.sums
	row := s.fromDiagonal(k)
	for j := k + 1; j < s.width; j++ {
		element := row.at(j - k).times(reciprocal)
		row.set(j-k, element)
		s.row.set(j, element)
		s.weighted.set(j, element.negated())
	}
	addOuter(&s.matrix, k+1, s.width, &s.weighted, &s.row)
}

// solve finds the coefficients by back substitution.
func (r *refactoring) solve() {
	s := r.sums
	y := s.width - 1
	for k := y - 1; k >= 0; k-- {
		row := s.fromDiagonal(k)
		rest := row.at(y - k).shifted(solutionShift)
		for j := k + 1; j < y; j++ {
			rest = rest.minus(row.at(j - k).times(r.solution.at(j)))
		}
		r.solution.set(k, rest.over(row.at(0)))
		r.b[k] = r.solution.at(k).shifted(-solutionShift).hi
	}
	r.b[y] = -1
}

// round copies the factor to f.
func (r *refactoring) round(f *fit) {
	s := r.sums
	for k := range s.width {
		copy(f.factorRow(k)[k:], s.fromDiagonal(k).hi)
	}
}

// leaveUnits takes the factor in f from the units of the sums to those of the data.
func (r *refactoring) leaveUnits(f *fit) error {
	s := r.sums
	if f.hasIntercept() {
		r.centre(f)
	}
	common := f.scale / math.Sqrt(s.gain.hi)
	for k, column := range s.columns {
		// A unit can be out of float64's range, but half of it cannot, unless the column is zero.
		half := column.unit / 2
		first, second := math.Ldexp(common, half), math.Ldexp(1, column.unit-half)
		data, stride := f.factor.Data[k:], f.factor.Stride
		for i := range k + 1 {
			data[i*stride] = data[i*stride] * first * second
		}
		f.history.lengths[k] = f.columnLength(k)
		if k < f.p && f.pivot(k) < leastPivot {
			r.weakest = k
			return errFaded
		}
	}
	return nil
}

// centre gives f the mean for its origin. That changes only the first row of the factor.
func (r *refactoring) centre(f *fit) {
	s := r.sums
	for k := 1; k < s.width; k++ {
		column := s.columns[k]
		toData := column.unit - s.columns[0].unit
		offset := s.at(0, k).over(s.at(0, 0))
		mean := offset.shifted(toData).plus(wide{hi: column.origin})
		moved := exactSum(mean.hi, -column.origin).shifted(-toData)
		*f.at(0, k) = offset.minus(moved).times(s.at(0, 0)).hi
		f.origin.point[k], f.origin.lag[k] = mean.hi, mean.lo
	}
}

// findCoefficients takes the solution to the data's units, and to an origin of zero.
func (r *refactoring) findCoefficients() {
	s, dst := r.sums, r.coefficients
	response := s.columns[s.width-1]
	constant := wide{hi: response.origin}
	for k := len(dst) - 1; k >= 0; k-- {
		beta := r.solution.at(k).shifted(response.unit - s.columns[k].unit - solutionShift)
		if k < s.first {
			beta = beta.plus(constant)
		} else {
			constant = constant.minus(beta.times(wide{hi: s.columns[k].origin}))
		}
		dst[k] = beta.hi
	}
}
