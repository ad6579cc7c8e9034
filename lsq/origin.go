package lsq

import (
	"math"
	"slices"
)

// With an intercept, the factor is that of the rows less an origin. Moving the
// origin adds multiples of the column of ones to the others, which changes only the
// factor's first row.

// farthest is the largest value whose distance from any origin is finite.
const farthest = 0x1p1022

// An origin follows the weighted mean of each column of [X y]. Removed rows stay
// in that mean, as their rounding errors stay in the factor. The column of ones
// has origin 0.
type origin struct {
	point []float64

	// lag is the mean less point: the part of the mean that point is too coarse to hold.
	// Without it, point would stop short of the constant at which a regressor rests, once
	// its steps were below half a unit in the last place. The regressor would then never
	// be exactly zero about the origin, and rounding would leak into its coefficient.
	lag []float64
}

func (f *fit) hasIntercept() bool { return f.first == 1 }

// centre subtracts the origin from a staged row, and weights it.
func (o *origin) centre(row []float64) {
	root, values := row[0], row[1:len(o.point)]
	for k, point := range o.point[1:] {
		values[k] = root * (values[k] - point)
	}
}

// follow takes a staged row into the mean. mass is the square root of the total
// weight, before and after.
func (o *origin) follow(row []float64, mass float64) float64 {
	root, total := row[0], norm([]float64{mass, row[0]})
	// Starting from the heavier side keeps its digits.
	share, heavier := square(min(root, mass)/total), root > mass
	point, lag := o.point[:len(row)], o.lag[:len(row)]
	for k := 1; k < len(row); k++ {
		from, gap := point[k], row[k]-point[k]-lag[k]
		step := lag[k] + share*gap
		if heavier {
			from, step = row[k], -share*gap
		}
		to := from + step
		point[k], lag[k] = to, step-(to-from)
	}
	return total
}

// followMean moves the origin to where the mean will be with the staged rows, and
// centres them about it.
func (f *fit) followMean(rows []float64) {
	o, shift, lengths := &f.origin, f.work, f.history.lengths
	copy(shift, o.point)
	mass := lengths[0]
	for row := range slices.Chunk(rows, len(shift)) {
		mass = o.follow(row, mass)
	}
	top := f.factor.Data[:len(shift)]
	for k, old := range shift {
		top[k] += top[0] * (old - o.point[k])
		shift[k] = lengths[0] * math.Abs(old-o.point[k])
	}
	growLengths(lengths, shift)
	for row := range slices.Chunk(rows, len(shift)) {
		o.centre(row)
	}
}

// flushOrigin is for the mean of a resting column, which fades as the square of
// its length. An origin of zero serves as well.
func (f *fit) flushOrigin() {
	for k, point := range f.origin.point {
		f.origin.lag[k] = flushed(f.origin.lag[k], negligible)
		if point != 0 && math.Abs(point) < negligible {
			*f.at(0, k), f.origin.point[k] = f.uncentred(k), 0
		}
	}
}

// uncentred is element k of the factor's first row, as it would be about zero.
func (f *fit) uncentred(k int) float64 { return *f.at(0, k) + f.pivot(0)*f.origin.point[k] }
