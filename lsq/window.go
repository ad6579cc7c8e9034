package lsq

import "math"

// A window that holds a weighted value above huge fits its rows scaled by shrink,
// so that the factor cannot overflow.
const huge, shrink = 0x1p980, 0x1p-64

// reviewPeriod is the number of pushes after which a window looks whether it needs to keep
// sums. A look costs as much as a query.
const reviewPeriod = 128

// A Window is the least-squares fit to the last size observations. It stores them, and
// stays at least about as accurate as a fresh QR factorization of them, however large the
// rows that have left were. Make one with [NewWindow] or [Options.NewWindow], or load a saved
// one into the zero value.
type Window struct {
	model
	peaks      peaks
	decay      windowDecay
	removals   int // since the last rebuild
	unreviewed int // pushes since the last look at whether sums are needed

	// A collinear factor cannot be downdated, so while collinear is set, the rows that leave
	// the window linger in the factor. That does no harm: if the columns are collinear with
	// those rows, they are collinear without them too. lingering holds the lengths of the
	// columns in those rows.
	collinear bool
	lingering []float64

	staged   []float64 // rows on their way into the fit
	outgoing []float64 // and out of it
}

// A windowDecay holds the powers of Decay that a window needs.
type windowDecay struct {
	leaving float64 // the discount of a row as it leaves
	quarter float64 // its fourth root, which does not underflow while the row can matter

	// roots[i] is √Decayⁱ. A rebuild takes len(roots)−1 rows at once. They shrink by no more
	// than reviewAfter, so it follows the columns' ages as closely as pushes do.
	roots []float64
}

func newWindow(m model, size int) *Window {
	decay, width := m.options.Decay, m.fit.p+1
	d := windowDecay{roots: []float64{1, math.Sqrt(decay)}}
	d.leaving = flushed(math.Pow(decay, float64(size)), negligible)
	d.quarter = flushed(math.Pow(d.roots[1], float64(size)/2), negligible)
	for n := 1; n < min(size, mostRows) && d.roots[n]*d.roots[1] >= reviewAfter; n++ {
		d.roots = append(d.roots, d.roots[n]*d.roots[1])
	}
	m.rows = newRing(m.fit.inputs(), size)
	return &Window{
		model: m, decay: d, peaks: peaks{pivots: make([]float64, width)},
		lingering: make([]float64, width), staged: make([]float64, (len(d.roots)-1)*width), outgoing: make([]float64, width),
	}
}

// Push adds the observation y ≈ x·β, and drops the oldest if the window is full. It fails
// only if x has the wrong length, if a value is NaN or Inf, or if the window has an
// intercept and a value is above 10³⁰⁷.
//
// It costs O(p²) on average. Some pushes rebuild the fit from the stored rows, in
// O(size·p²): one in every size, and any that drops a row which dominated the fit.
func (w *Window) Push(x []float64, y float64) error { return w.PushWeighted(x, y, 1) }

// PushWeighted is [Window.Push] with a weight, as in [Regression.AddWeighted].
// A weight of 0 marks a missing row. It takes a place in the window, and its values may be
// NaN. PushWeighted also fails if a value overflows when it is multiplied by √weight.
func (w *Window) PushWeighted(x []float64, y, weight float64) error {
	size, err := w.checkRow(x, y, weight)
	if err != nil {
		return err
	}
	size *= math.Sqrt(weight)
	if !isFinite(size) {
		return errOverflow
	}
	w.changed()
	trusted := w.options.Decay == 1 || w.forgetOnce()
	if w.fit.scale*size > huge {
		w.fit.scale = shrink
		trusted = false
	}
	if weight > 0 && trusted {
		trusted = w.add(w.staged, x, y, weight) == nil
		w.peaks.record(w.fit)
	}
	trusted = trusted && w.dropOldest() && (!w.collinear || w.isStillCollinear())
	w.rows.push(x, y, weight)
	if !trusted {
		return w.rebuild()
	}
	w.unreviewed++
	if w.unreviewed < reviewPeriod {
		return nil
	}
	return w.reviewSums()
}

// reviewSums begins to keep sums if queries need them. Until then, each such query makes
// them from the rows. Queries do not decide this, so that they never change a later answer.
func (w *Window) reviewSums() error {
	w.unreviewed = 0
	if w.keepsSums || w.collinear {
		return nil
	}
	f, err := w.withWholeRidge()
	if err != nil || f.standing() != inaccurate {
		return err
	}
	if w.sums == nil {
		w.sums = newSums(w.fit.p+1, w.fit.first)
	}
	err = w.copySums(w.sums)
	w.keepsSums = err == nil
	return err
}

// forgetOnce applies Decay. It reports false if the fit must be rebuilt.
func (w *Window) forgetOnce() bool {
	if w.collinear {
		for k, length := range w.lingering {
			w.lingering[k] = flushed(w.decay.roots[1]*length, negligible)
		}
	}
	w.peaks.forget(w.decay.roots[1])
	return w.forget(w.options.Decay) == nil
}

// dropOldest takes the oldest row out of the fit. It reports false if the fit must be rebuilt.
func (w *Window) dropOldest() bool {
	x, y, weight := w.rows.at(0)
	if weight == 0 {
		return true
	}
	w.count--
	w.total = max(w.total-w.decay.leaving, 0)
	w.fit.load(w.outgoing, x, y, math.Sqrt(weight)*w.decay.quarter)
	if w.options.Decay < 1 && !w.discountOldest() {
		return true
	}
	w.removals++
	if w.removals > w.rows.size {
		return false
	}
	if w.collinear {
		growLengths(w.lingering, w.outgoing)
		return true
	}
	if !w.fit.remove(w.outgoing) {
		return false
	}
	if w.keepsSums {
		// The discount is quarter⁴, which may underflow.
		mantissa, exponent := math.Frexp(w.decay.quarter)
		weightMantissa, shift := splitSquare(weight)
		w.sums.add(x, y, -weightMantissa*square(square(mantissa)), shift+2*exponent)
	}
	w.peaks.recordRemoval(w.fit)
	w.fit.history.growth = w.peaks.growth(w.fit)
	return w.fit.history.growth <= mostGrowth
}

// discountOldest finishes the outgoing row. A row is multiplied by the square root of its
// discount, which is quarter², and outgoing has had one of those two factors. If the row
// would be too light to change any digit, discountOldest reports false instead.
func (w *Window) discountOldest() (matters bool) {
	// 2⁻⁶⁴ of a pivot is far below its last digit.
	faint := 0x1p-64 / max(w.decay.quarter, negligible)
	for k, v := range w.outgoing {
		matters = matters || math.Abs(v) > faint*w.fit.pivot(k)
	}
	if matters {
		for k := range w.outgoing {
			w.outgoing[k] *= w.decay.quarter
		}
	}
	return matters
}

func (w *Window) isStillCollinear() bool {
	// Large rows that have left could make the others look collinear. At 0.7 of a column's
	// length, they are half of its sum of squares.
	for k, length := range w.lingering[:w.fit.p] {
		if length > 0.7*w.fit.history.lengths[k] {
			return false
		}
	}
	return w.fit.isCollinear()
}

// rebuild makes the factor anew from the rows.
func (w *Window) rebuild() error {
	if w.fit.scale == shrink && w.rows.largest() <= huge {
		w.fit.scale = 1
	}
	keptSums := w.keepsSums
	w.keepsSums = false
	if err := w.refit(&w.model); err != nil {
		return err
	}
	w.peaks.reset()
	w.peaks.record(w.fit)
	w.removals = 0
	w.collinear = !w.fit.hasRidge() && w.fit.isCollinear()
	clear(w.lingering)
	if keptSums {
		return w.reviewSums()
	}
	return nil
}

// refit fills m afresh from the rows.
func (w *Window) refit(m *model) error {
	m.reset()
	roots, width := w.decay.roots, m.fit.p+1
	for start, n := 0, 0; start < w.rows.size; start += n {
		n = min(len(roots)-1, w.rows.size-start)
		if m.count > 0 && roots[n] < 1 {
			if err := m.forget(roots[n] * roots[n]); err != nil {
				return err
			}
		}
		count := 0
		for i := range n {
			if x, y, weight := w.rows.at(start + i); weight > 0 {
				root := roots[n-1-i]
				m.fit.stage(w.staged[count*width:], x, y, root*math.Sqrt(weight))
				count, m.total = count+1, m.total+root*root
			}
		}
		m.count += int64(count)
		if count > 0 {
			if err := m.fit.add(w.staged, count); err != nil {
				return err
			}
		}
	}
	return m.fit.restoreRidge()
}

// Count returns the number of rows in the window. Missing rows do not count.
func (w *Window) Count() int { return w.rowCount() }

// Coefficients sets dst to the β that fits best, as [Regression.Coefficients] does.
func (w *Window) Coefficients(dst []float64) error { return w.coefficients(dst) }

// RSS returns the weighted residual sum of squares, as [Regression.RSS] does.
func (w *Window) RSS() (float64, error) { return w.rss() }

// StdErrors sets dst to the coefficients' standard errors, as [Regression.StdErrors] does.
func (w *Window) StdErrors(dst []float64) error { return w.stdErrors(dst) }

// Covariance sets dst to the coefficients' covariance, as [Regression.Covariance] does.
func (w *Window) Covariance(dst []float64) error { return w.covariance(dst) }

// Predict returns the fitted mean at x and its standard error, as [Regression.Predict] does.
func (w *Window) Predict(x []float64) (y, stdErr float64, err error) { return w.predict(x) }

// Summary returns the usual statistics, as [Regression.Summary] does. With collinear
// columns it costs O(size·p²) more.
func (w *Window) Summary() (*Summary, error) {
	if !w.collinear {
		return w.summary()
	}
	fresh := newModel(w.options, w.fit.inputs())
	fresh.rows = w.rows
	fresh.fit.scale = w.fit.scale
	if err := w.refit(&fresh); err != nil {
		return nil, err
	}
	return fresh.summary()
}
