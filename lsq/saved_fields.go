package lsq

import "math"

// The body of a saved state. One list of fields serves to write it and to read it.
// Any change to these lists, or to what a field means, needs a new version.

// A shape is what a constructor takes. A Regression has size 0.
type shape struct {
	options      Options
	inputs, size int
}

// shapeFields reports whether a fit of the shape is now to be made. The body is then
// long enough for its factor and its rows, so a false size allocates nothing.
func (m *model) shapeFields(c *codec, k kind, size int) (s shape, construct bool) {
	if !c.reading {
		s = shape{m.options, m.fit.inputs(), size}
	}
	c.index("p", &s.inputs, math.MaxInt)
	if k == windowKind {
		c.index("size", &s.size, math.MaxInt)
	}
	c.flag("Intercept", &s.options.Intercept)
	c.number("Ridge", &s.options.Ridge, nonNegative)
	c.number("Decay", &s.options.Decay, interval{math.SmallestNonzeroFloat64, 1})
	if c.reading {
		width := float64(s.inputs) + 2
		c.require(width*(width/2+float64(s.size)) <= float64(len(c.body)/wordSize), "p or size")
	}
	return s, c.reading && c.err == nil
}

// modelFields are the fields that follow the shape in both types. It fills in the peaks
// only from version 1, where both types had them.
func (m *model) modelFields(c *codec, oldPeaks *peaks) {
	f := m.fit
	c.number("total", &m.total, nonNegative)
	if f.hasRidge() {
		c.number("held", &f.ridge.held, fraction)
	}
	f.fields(c, oldPeaks)
}

func (f *fit) fields(c *codec, oldPeaks *peaks) {
	for i := range f.p + 1 {
		c.number("a pivot", f.at(i, i), nonNegative)
		c.numbers("the factor", f.factorRow(i)[i+1:], finite)
	}
	if f.hasIntercept() {
		c.numbers("origin", f.origin.point[1:], finite)
		c.numbers("lag", f.origin.lag[1:], finite)
	}
	c.numbers("lengths", f.history.lengths, nonNegative)
	if c.version == 1 {
		oldPeaks.fields(c)
	} else {
		c.number("growth", &f.history.growth, atLeastOne)
		c.number("inherited", &f.history.inherited, nonNegative)
	}
	c.number("steps", &f.history.steps, nonNegative)
	c.numbers("ages", f.fading.ages, fraction)
	c.numbers("marks", f.fading.marks, nonNegative)
	c.number("since", &f.fading.since, fraction)
}

func (s *peaks) fields(c *codec) {
	c.numbers("peaks", s.pivots, nonNegative)
	c.number("response", &s.response, nonNegative)
}

func (s *sums) fields(c *codec) {
	c.number("gain", &s.gain.hi, interval{1, 4})
	c.number("gain", &s.gain.lo, interval{-1, 1})
	for k := range s.columns {
		column := &s.columns[k]
		aboveEmpty := column.unit - emptyUnit
		c.index("a unit", &aboveEmpty, -2*emptyUnit)
		column.unit = aboveEmpty + emptyUnit
		c.index("idle", &column.idle, mostIdle)
		c.number("a doubt", &column.doubt, nonNegative)
		if s.first == 1 && k > 0 {
			c.number("the origin of the sums", &column.origin, finite)
		}
	}
	for k := range s.width {
		row := s.fromDiagonal(k)
		c.numbers("a sum", row.hi, finite)
		c.numbers("a sum", row.lo, finite)
	}
	for _, f := range []**fit{&s.traces, &s.ancestor} {
		present := *f != nil
		c.flag("present", &present)
		if present {
			s.need(f).fields(c, nil)
		}
	}
	if s.ancestor != nil {
		c.number("the ancestor's noise", &s.ancestorNoise, fraction)
	}
}

func (r *Regression) fields(c *codec) {
	if s, construct := r.shapeFields(c, regressionKind, 0); construct {
		*r = *s.options.New(s.inputs)
	}
	c.require(r.fit != nil, "p")
	if c.err != nil {
		return
	}
	oldPeaks := peaks{pivots: make([]float64, r.fit.p+1)}
	r.modelFields(c, &oldPeaks)
	r.count = c.whole("count", r.count, math.MaxInt64/2)
	r.tally.fields(c)
	if c.version > 1 {
		c.number("scalings", &r.tally.scalings, nonNegative)
		r.responses = c.whole("responses", r.responses, math.MaxInt64/2)
		r.sums.fields(c)
	} else if c.err == nil {
		r.migrate(&oldPeaks)
	}
}

func (t *tally) fields(c *codec) {
	c.number("oldest", &t.oldest, fraction)
	c.number("others", &t.others, nonNegative)
	c.number("mean weight", &t.meanWeight, nonNegative)
	c.number("clock", &t.clock, interval{math.SmallestNonzeroFloat64, 1})
	c.index("noted", &t.noted, recentRows)
	for i := range t.noted {
		row := t.latest(i)
		row.fingerprint = c.word(row.fingerprint)
		c.number("a noted weight", &row.weight, nonNegative)
		c.number("a noted share", &row.share, nonNegative)
	}
}

func (w *Window) fields(c *codec) {
	if s, construct := w.shapeFields(c, windowKind, w.rows.size); construct {
		*w = *s.options.NewWindow(s.inputs, s.size)
	}
	c.require(w.fit != nil, "p or size")
	if c.err != nil {
		return
	}
	w.modelFields(c, &w.peaks)
	c.index("removals", &w.removals, w.rows.size)
	c.number("scale", &w.fit.scale, fraction)
	c.require(w.fit.scale == 1 || w.fit.scale == shrink, "scale")
	c.flag("collinear", &w.collinear)
	if w.collinear {
		c.numbers("lingering", w.lingering, nonNegative)
	}
	for i := range w.rows.size {
		place := w.rows.place(i)
		values, weight := place[:len(place)-1], &place[len(place)-1]
		c.numbers("a row", values, finite)
		c.number("a weight", weight, nonNegative)
		if c.reading && *weight > 0 {
			w.count++
		}
	}
	if c.version > 1 {
		w.laterFields(c)
	} else if c.err == nil {
		w.migrate()
	}
}

// laterFields are the fields that version 2 added at the end of a window.
func (w *Window) laterFields(c *codec) {
	w.peaks.fields(c)
	c.index("unreviewed", &w.unreviewed, reviewPeriod-1)
	c.flag("keeps sums", &w.keepsSums)
	if !w.keepsSums {
		return
	}
	if c.reading {
		w.sums = newSums(w.fit.p+1, w.fit.first)
	}
	w.sums.fields(c)
}
