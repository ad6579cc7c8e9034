package lsq

import "math"

// Remove takes out an observation that was added, and whose weight is still 1.
//
// It returns [ErrCancellation], and changes nothing, if the other rows do not determine
// the fit, or if rounding errors would leave it fewer than three digits. The errors that a
// row caused stay when it goes, so a row is refused if it is more than about 10¹³ times as
// large as the others. After a refusal, fit the remaining rows afresh.
//
// Remove usually costs O(p²). When rounding errors have built up, it clears them in O(p³).
func (r *Regression) Remove(x []float64, y float64) error { return r.RemoveWeighted(x, y, 1) }

// RemoveWeighted is [Regression.Remove] for an observation that now has the given weight.
// That is the weight it was added with, multiplied by each lambda or Decay since then.
//
// That product is rounded, so a trace of the row stays behind. A row whose weight has changed
// is therefore refused if it is more than about 10⁶ times as large as the others.
func (r *Regression) RemoveWeighted(x []float64, y, weight float64) error {
	if _, err := r.checkRow(x, y, weight); err != nil || weight == 0 {
		return err
	}
	if r.count <= int64(r.fit.unpenalised(r.fit.p)) {
		return errLastRows
	}
	if !r.removeIntoSpare(x, y, weight) {
		return errNotInFit
	}
	r.count--
	if r.count == 0 {
		r.Reset()
		return nil
	}
	r.fit, r.spare = r.spare, r.fit
	r.removeFromSums(r.sums, x, y, weight)
	if y != 0 && r.responses > 0 {
		r.responses--
	}
	count := float64(r.count)
	r.total -= r.tally.remove(x, y, weight)
	r.total = min(max(r.total, r.tally.oldest*count), count)
	return nil
}

// removeIntoSpare leaves the fit without the observation in r.spare, and reports whether it
// could. It downdates the factor, and if the result is not accurate, makes it from the sums.
func (r *Regression) removeIntoSpare(x []float64, y, weight float64) bool {
	trial := r.copyToSpare()
	trial.load(r.row, x, y, math.Sqrt(weight))
	downdated := trial.remove(r.row)
	if downdated && r.count == 1 {
		return true // Nothing is left whose digits could be wrong.
	}
	if downdated && !r.isLastResponse(y) {
		trial.recordGrowth()
		if trial.standing() == accurate {
			return true
		}
	}

	anew, err := r.beginRefactoring()
	if err != nil {
		return false
	}
	r.removeFromSums(anew.sums, x, y, weight)
	if anew.run(trial, r.options.Ridge) != nil || !(anew.errors.rss <= threeDigits) {
		return false
	}
	if downdated && !r.isLastResponse(y) && anew.confirms(trial) {
		return true
	}
	trial.copyFrom(anew.fit)
	trial.restartFading(r.isLastResponse(y))
	// A sum of squares that is negative, by far more than its error, shows that the row was
	// never added. A downdate that succeeded has made the same test.
	return downdated || -anew.rss*threeDigits <= anew.errors.absoluteRSS
}

// isLastResponse reports whether removing an observation with this y leaves only zeros in y.
// No relative error can be claimed for the coefficients then, unless they are exactly zero.
func (r *Regression) isLastResponse(y float64) bool { return y != 0 && r.responses == 1 }

// removeFromSums takes the observation out of s, which is r.sums or a copy of it.
func (r *Regression) removeFromSums(s *sums, x []float64, y, weight float64) {
	s.add(x, y, -weight, 0)
	if !r.tally.isUndiscounted(weight) {
		// The caller's product of lambdas was rounded about as often as the factor was scaled.
		uncertainty := epsilon * (2 + math.Sqrt(r.tally.scalings))
		traces := s.need(&s.traces)
		traces.stage(r.row, x, y, math.Sqrt(uncertainty)*math.Sqrt(weight))
		_ = traces.add(r.row, 1) // It is far smaller than the fit was, so it cannot overflow.
	}
	if r.isLastResponse(y) {
		s.clearResponse()
	}
}
