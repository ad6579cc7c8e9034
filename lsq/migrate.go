package lsq

import "math"

// What a state of version 1 needs after it has been read. That version had no sums, and its
// ages followed the pivots of the factor where they now follow the lengths of the columns.

// migrateFading converts the ages and marks. It returns the columns that had been given up,
// because they had rested until the factor no longer held their coefficients. It also reports
// whether a pivot was sinking: fading while its column did not.
// Version 1 refused such a fit unless estimate (2) was small.
func (f *fit) migrateFading(old *peaks) (givenUp []int, sinking bool) {
	d := &f.fading
	for k, length := range f.history.lengths {
		strength, margin := old.pivots[k], 2.0
		if k == f.p {
			strength = length
		}
		if d.ages[k] == 0 {
			margin = 0x1p30
		}
		renewed := strength > margin*d.since*d.marks[k]
		sinking = sinking || k < f.p && !renewed && d.ages[k] < 0x1p-5 && strength < 0.999*length
		// A pivot far below the length shows that the column itself did not rest, but only
		// its difference from the others. The condition number takes care of that.
		resting := !renewed && length > 0 && strength > halfDigits*length
		if !resting {
			d.ages[k] = 1
		} else if d.ages[k] == 0 {
			givenUp = append(givenUp, k)
		}
		d.marks[k] = length
	}
	return givenUp, sinking
}

// migrate needs to do little for a window, whose rows can give it sums at any time.
func (w *Window) migrate() {
	w.fit.migrateFading(&w.peaks)
	w.fit.history.growth = min(w.peaks.growth(w.fit), mostGrowth)
	if w.collinear && !w.fit.isCollinear() {
		// Version 1 counted faded columns as collinear sooner. The factor holds rows that have left.
		w.removals = w.rows.size
		_ = w.rebuild() // Only a forged state can overflow, and its queries then report that.
	}
}

// migrate starts a regression's sums from its factor F, as FᵀF. F stays with the sums as their
// ancestor, so that estimate (3) can allow for its errors.
func (r *Regression) migrate(old *peaks) {
	f, s := r.fit, r.sums
	givenUp, sinking := f.migrateFading(old)
	s.need(&s.ancestor).copyFrom(f)
	s.ancestor.ridge = ridge{held: 1}
	s.ancestorNoise = r.ancestorNoise(old, sinking)
	r.tally.scalings = f.history.steps
	if f.history.lengths[f.p] > 0 || f.hasIntercept() && f.origin.point[f.p] != 0 {
		r.responses = r.count
	}

	for k, point := range f.origin.point {
		s.columns[k].origin = point
	}
	for i := range s.width {
		clear(s.row.hi)
		clear(s.row.lo)
		copy(s.row.hi[i:], f.factorRow(i)[i:])
		s.addRow(1, 0)
	}
	if held := f.ridge.held * r.options.Ridge; held > 0 {
		s.addDiagonal(-held)
	}

	growth := old.growth(f)
	for k, length := range f.history.lengths {
		growth = raisedToRatio(growth, length, f.columnLength(k))
	}
	f.history.growth = min(growth, uselessGrowth)

	for _, k := range givenUp {
		s.columns[k].idle = mostIdle
	}
}

// ancestorNoise returns η·γ for the factor that was loaded.
//
// Estimate (2) can be far too high, and there are no sums to check it against. A state that
// had an answer when it was saved must keep it, so its noise is lowered until the estimate is
// a hundredth of what is allowed, which leaves room for later steps.
func (r *Regression) ancestorNoise(old *peaks, sinking bool) float64 {
	noise := min(r.fit.noise()*min(old.pivotGrowth(r.fit), uselessGrowth), 1)
	f, err := r.withWholeRidge()
	condition := max(f.condition(f.history.lengths[:f.p]), 1)
	if err != nil || !(collinearMargin*noise*condition < 1) || f.coefficients(r.cache.coefficients) != nil {
		return noise
	}
	lengths := f.history.lengths
	size := math.Hypot(lengths[f.p], f.productNorm(lengths[f.first:f.p], r.cache.coefficients[f.first:]))
	estimate := noise * condition * (1 + condition*ratio(f.rho(), size))
	hadAnswer := !sinking
	if f.hasRidge() {
		hadAnswer = collinearMargin*estimate < 1
	}
	if most := threeDigits / 100; hadAnswer && most < estimate && isFinite(estimate) {
		noise *= most / estimate
	}
	return noise
}
