package lsq

import (
	"math"
	"slices"
)

// The sums are the matrix G = Σ weight·vvᵀ over the rows v = [x y] of a fit, in doubled
// precision. They are the record from which the triangular factor is made anew when
// rounding has spoilt it. accuracy.go says when that is, and how far they can be trusted.
//
// The elements of G are squares, so they need twice the exponent range of float64. What is
// stored is S, with
//
//	G(i, j) = S(i, j) · 2^(unit[i] + unit[j]) / gain.
//
// Forgetting changes only gain and the units, so it rounds no sum. When a row arrives that
// is too large for a column's unit, that unit is raised and the column is scaled down.
//
// With an intercept, v is [1 x y] less an origin that stays near the mean. G never includes a ridge.
type sums struct {
	width int // the order of G
	first int // the column of x[0]

	matrix  wides // the upper triangle of S, row-major with stride paddedLength(width)
	gain    wide  // in [1, 4)
	columns []sumsColumn

	// Two kinds of error come into the sums from outside. Each has a factor of its own, which
	// is forgotten as the rows are, and is nil until it is needed.
	//
	// traces holds each row that was removed with a rounded weight, at the uncertainty of that weight.
	// ancestor is the factor of version 1 that the sums began from, and ancestorNoise its η·γ.
	traces, ancestor *fit
	ancestorNoise    float64

	row, weighted wides // work space: a row in the columns' units, and that row times its weight
}

// A sumsColumn is what the sums know of one column.
type sumsColumn struct {
	unit   int     // an exponent of 2, or emptyUnit
	idle   int     // how far forgetting has lowered unit since a row last raised it, up to mostIdle
	origin float64 // what is subtracted from the column's values

	// The rounding error in S(i, j) is at most about √(doubt of i × doubt of j).
	doubt float64
}

const (
	// A value in its column's unit stays below 2^topExponent. Sums of squares are then far
	// from overflow, and there is room below them for the products of a resting column.
	topExponent = 216
	topValue    = 1 << topExponent

	// headroom is how many bits below topValue a raised unit puts the value that raised it.
	headroom = 16

	// While a column rests, its products with the others shrink by one bit for each bit of
	// idle. They begin near 2^(2·topExponent), so at mostIdle their low parts are still far
	// above negligible. A column of ordinary numbers has left the range of float64 by then.
	mostIdle = 1100

	// emptyUnit is so low that any value but zero, at any weight, raises it.
	emptyUnit = -1 << 12

	// wideRounding is the relative error of one operation in doubled precision.
	wideRounding = epsilon * epsilon / 4
)

func newSums(width, first int) *sums {
	s := &sums{
		width: width, first: first, matrix: newWides(width * paddedLength(width)), columns: make([]sumsColumn, width),
		row: newWides(paddedLength(width)), weighted: newWides(width),
	}
	s.reset()
	return s
}

func (s *sums) reset() {
	clear(s.matrix.hi)
	clear(s.matrix.lo)
	s.gain = wide{hi: 1}
	for k := range s.columns {
		s.columns[k] = sumsColumn{unit: emptyUnit}
	}
	for f := range s.outside {
		f.reset()
	}
}

// copyFrom takes sums of the same shape.
func (s *sums) copyFrom(src *sums) {
	copy(s.matrix.hi, src.matrix.hi)
	copy(s.matrix.lo, src.matrix.lo)
	copy(s.columns, src.columns)
	s.gain, s.ancestorNoise = src.gain, src.ancestorNoise
	s.copyOutside(&s.traces, src.traces)
	s.copyOutside(&s.ancestor, src.ancestor)
}

func (s *sums) copyOutside(dst **fit, src *fit) {
	switch {
	case src != nil:
		s.need(dst).copyFrom(src)
	case *dst != nil:
		(*dst).reset()
	}
}

// need returns *f, which is traces or ancestor. It makes that if it is nil.
func (s *sums) need(f **fit) *fit {
	if *f == nil {
		*f = newFit(Options{Intercept: s.first == 1}, s.width-1-s.first)
	}
	return *f
}

// outside yields traces and ancestor, unless they are nil.
func (s *sums) outside(yield func(*fit) bool) {
	if s.traces != nil && !yield(s.traces) {
		return
	}
	if s.ancestor != nil {
		yield(s.ancestor)
	}
}

// index is the place of element (i, j), or of its mirror image, in the matrix.
func (s *sums) index(i, j int) int { return min(i, j)*paddedLength(s.width) + max(i, j) }

// fromDiagonal returns the part of row k that is in the triangle.
func (s *sums) fromDiagonal(k int) wides {
	return s.matrix.slice(s.index(k, k), s.index(k, s.width-1)+1)
}

func (s *sums) at(i, j int) wide { return s.matrix.at(s.index(i, j)) }

func (s *sums) set(i, j int, v wide) { s.matrix.set(s.index(i, j), v) }

// splitSquare returns m and n with v = m·4ⁿ and |m| in [0.5, 2).
func splitSquare(v float64) (m float64, n int) {
	m, n = math.Frexp(v)
	if n&1 != 0 {
		m *= 2
	}
	return m, n >> 1
}

// add adds an observation with the weight weight·4^shift. A negative weight removes it.
func (s *sums) add(x []float64, y, weight float64, shift int) {
	s.row.set(0, wide{hi: 1})
	for i, v := range x {
		s.row.set(s.first+i, exactSum(v, -s.columns[s.first+i].origin))
	}
	s.row.set(s.width-1, exactSum(y, -s.columns[s.width-1].origin))
	s.addRow(weight, shift)
}

// addRow is add for the values in s.row, which are about the origin.
func (s *sums) addRow(weight float64, shift int) {
	multiplier := s.gain
	if weight != 1 {
		mantissa, exponent := splitSquare(weight)
		multiplier = multiplier.times(wide{hi: mantissa})
		shift += exponent
	}
	diagonalStep := paddedLength(s.width) + 1
	for k := range s.columns {
		column := &s.columns[k]
		// This is inUnit, with its common case in line.
		value := s.row.at(k).scaled(powerOfTwo(shift - column.unit))
		if !isNormalExponent(shift-column.unit) || !(math.Abs(value.hi) < topValue) {
			value = s.inUnit(k, s.row.at(k), shift)
		}
		weighted := multiplier.times(value)
		s.row.set(k, value)
		s.weighted.set(k, weighted)
		// The sum is rounded once, and the product that goes into it four times.
		product := math.Abs(weighted.hi * value.hi)
		column.doubt += wideRounding * (math.Abs(s.matrix.hi[k*diagonalStep]) + 4*product)
	}
	addOuter(&s.matrix, 0, s.width, &s.weighted, &s.row)
}

// inUnit returns value·2^exponent in column k's unit, which it raises if the value needs that.
func (s *sums) inUnit(k int, value wide, exponent int) wide {
	scaled := value.shifted(exponent - s.columns[k].unit)
	if math.Abs(scaled.hi) < topValue {
		return scaled
	}
	_, own := math.Frexp(value.hi)
	s.raiseUnit(k, own+exponent-(topExponent-headroom))
	return value.shifted(exponent - s.columns[k].unit)
}

func (s *sums) raiseUnit(k, unit int) {
	column := &s.columns[k]
	fall := column.unit - unit
	for j := range s.width {
		element := s.at(k, j).shifted(fall)
		if j == k {
			element = element.shifted(fall)
		}
		s.set(k, j, wide{flushed(element.hi, negligible), flushed(element.lo, negligible)})
	}
	column.unit = unit
	column.idle = 0
	column.doubt = flushed(math.Ldexp(column.doubt, 2*fall), negligible)
}

// clearColumn makes column k's values equal to its origin in every row.
func (s *sums) clearColumn(k int) {
	for j := range s.width {
		s.set(k, j, wide{})
	}
	s.columns[k] = sumsColumn{unit: emptyUnit, origin: s.columns[k].origin}
}

// forget multiplies the weights of all the rows by lambda, which is in (0, 1].
func (s *sums) forget(lambda float64) error {
	mantissa, shift := splitSquare(lambda)
	s.gain = s.gain.over(wide{hi: mantissa})
	switch {
	case s.gain.hi >= 4:
		s.gain = s.gain.shifted(-2)
		shift--
	case s.gain.hi < 1:
		s.gain = s.gain.shifted(2)
		shift++
	}
	if shift != 0 {
		s.lowerUnits(-shift)
	}
	for f := range s.outside {
		if err := f.forget(lambda); err != nil {
			return err
		}
	}
	return nil
}

func (s *sums) lowerUnits(bits int) {
	for k := range s.columns {
		column := &s.columns[k]
		switch {
		case column.unit-bits > emptyUnit:
			column.unit -= bits
			column.idle = min(column.idle+bits, mostIdle)
		case column.unit != emptyUnit:
			s.clearColumn(k)
		}
	}
}

// followOrigin chooses the origin for an observation that is about to be added. f already
// holds it, and the origin of f is the mean.
//
// Rounding errors are relative to the squared distance from the origin, so the origin moves
// to the mean once that is far. A column that rests at a constant needs more: its products
// shrink without end, and keep their digits only if new rows add exact zeros to them. The
// mean closes in on that constant faster than the deviation shrinks, and when it is near,
// the origin moves to the constant.
func (s *sums) followOrigin(f *fit, x []float64, y float64) {
	// In standard deviations. Each costs the sums twice its bits, of their 106.
	const far, near = 0x1p4, 0x1p-16
	lengths := f.history.lengths
	for k := 1; k < len(f.origin.point); k++ {
		mean, origin, value := f.origin.point[k], s.columns[k].origin, y
		if k <= len(x) {
			value = x[k-1]
		}
		switch {
		case math.Abs(mean-value)*lengths[0] <= near*lengths[k]:
			s.moveOrigin(k, value)
		case math.Abs(mean-origin)*lengths[0] > far*lengths[k]:
			s.moveOrigin(k, mean)
		}
	}
}

// moveOrigin subtracts a multiple of the column of ones from column k.
func (s *sums) moveOrigin(k int, origin float64) {
	ones, column := &s.columns[0], &s.columns[k]
	step := exactSum(origin, -column.origin)
	column.origin = origin
	if step.hi == 0 || ones.unit == emptyUnit {
		return
	}
	// The ones are up to 2^topExponent in their unit, and the unit of k must suit the product.
	multiple := s.inUnit(k, step, ones.unit+topExponent).shifted(-topExponent)
	before := s.at(0, k)
	for j := range s.width {
		if j != k {
			s.set(k, j, s.at(k, j).minus(multiple.times(s.at(0, j))))
		}
	}
	s.set(k, k, s.at(k, k).minus(multiple.times(before.plus(s.at(0, k)))))
	column.doubt = square(math.Sqrt(column.doubt) + math.Abs(multiple.hi)*math.Sqrt(ones.doubt))
}

// addDiagonal adds amount to G(k, k) for each column k of x.
func (s *sums) addDiagonal(amount float64) {
	mantissa, exponent := splitSquare(amount)
	multiplier := s.gain.times(wide{hi: mantissa})
	for k := s.first; k < s.width-1; k++ {
		one := s.inUnit(k, wide{hi: 1}, exponent)
		s.set(k, k, s.at(k, k).plus(multiplier.times(one).times(one)))
	}
}

// clearResponse is for sums in which every row with a y other than zero has been removed.
// It replaces the rounding errors that those left by exact zeros. If there is more than
// rounding error, the caller removed a row that it never added, and the sums stay.
func (s *sums) clearResponse() {
	y := s.width - 1
	if s.first == 1 {
		s.moveOrigin(y, 0)
	}
	everHeld := s.columns[y].doubt / wideRounding
	if math.Abs(s.at(y, y).hi) > halfDigits*everHeld {
		return
	}
	s.clearColumn(y)
	for f := range s.outside {
		f.clearResponse()
	}
}

// deleteColumn makes these the sums without column k, which is one of x's.
func (s *sums) deleteColumn(k int) error {
	old := *s
	*s = *newSums(old.width-1, old.first)
	s.gain, s.traces = old.gain, old.traces
	s.ancestor, s.ancestorNoise = old.ancestor, old.ancestorNoise
	s.columns = slices.Delete(old.columns, k, k+1)
	place := func(i int) int { // in the old sums
		if i >= k {
			return i + 1
		}
		return i
	}
	for i := range s.width {
		for j := i; j < s.width; j++ {
			s.set(i, j, old.at(place(i), place(j)))
		}
	}
	for f := range s.outside {
		if err := f.deleteColumn(k); err != nil {
			return err
		}
	}
	return nil
}
