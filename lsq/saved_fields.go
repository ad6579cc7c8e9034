package lsq

import (
	"encoding/binary"
	"math"
)

// The body of a saved state. One list of fields serves to write it and to read it.
// Any change to these lists, or to what a field means, needs a new version.

const wordSize = 8

// A codec appends fields to body, or takes them from its front. It keeps the first error.
type codec struct {
	reading bool
	body    []byte
	err     error
}

func (c *codec) require(ok bool, name string) {
	if !ok && c.err == nil {
		c.err = damaged("%s is out of range", name)
	}
}

func (c *codec) word(v uint64) uint64 {
	if !c.reading {
		c.body = binary.LittleEndian.AppendUint64(c.body, v)
		return v
	}
	if c.require(len(c.body) >= wordSize, "the length"); c.err != nil {
		return 0
	}
	v, c.body = binary.LittleEndian.Uint64(c.body), c.body[wordSize:]
	return v
}

func (c *codec) whole(name string, v, most int64) int64 {
	word := c.word(uint64(v))
	if c.require(word <= uint64(most), name); c.err != nil {
		return 0
	}
	return int64(word)
}

func (c *codec) index(name string, v *int, most int) { *v = int(c.whole(name, int64(*v), int64(most))) }

func (c *codec) flag(name string, v *bool) {
	var word int64
	if *v {
		word = 1
	}
	*v = c.whole(name, word, 1) == 1
}

type interval struct{ least, most float64 }

var (
	finite      = interval{-math.MaxFloat64, math.MaxFloat64}
	nonNegative = interval{0, math.MaxFloat64}
	fraction    = interval{0, 1}
)

func (c *codec) number(name string, v *float64, within interval) {
	value := math.Float64frombits(c.word(math.Float64bits(*v)))
	if c.require(within.least <= value && value <= within.most, name); c.reading {
		*v = value
	}
}

func (c *codec) numbers(name string, list []float64, within interval) {
	for i := range list {
		c.number(name, &list[i], within)
	}
}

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

func (m *model) stateFields(c *codec) {
	f := m.fit
	c.number("total", &m.total, nonNegative)
	if f.hasRidge() {
		c.number("held", &f.ridge.held, fraction)
	}
	for i := range f.p + 1 {
		c.number("a pivot", f.at(i, i), nonNegative)
		for j := i + 1; j <= f.p; j++ {
			c.number("the factor", f.at(i, j), finite)
		}
	}
	if f.hasIntercept() {
		c.numbers("origin", f.origin.point[1:], finite)
		c.numbers("lag", f.origin.lag[1:], finite)
	}
	c.numbers("lengths", f.history.columns, nonNegative)
	c.numbers("peaks", f.history.pivots, nonNegative)
	c.number("response", &f.history.response, nonNegative)
	c.number("steps", &f.history.steps, nonNegative)
	c.numbers("ages", f.fading.ages, fraction)
	c.numbers("marks", f.fading.marks, nonNegative)
	c.number("since", &f.fading.since, fraction)
}

func (r *Regression) fields(c *codec) {
	if s, construct := r.shapeFields(c, regressionKind, 0); construct {
		*r = *s.options.New(s.inputs)
	}
	if c.require(r.fit != nil, "p"); c.err != nil {
		return
	}
	r.stateFields(c)
	r.count = c.whole("count", r.count, math.MaxInt64/2)
	t := &r.tally
	c.number("oldest", &t.oldest, fraction)
	c.number("others", &t.others, nonNegative)
	c.number("mean weight", &t.meanWeight, nonNegative)
	c.number("clock", &t.clock, interval{math.SmallestNonzeroFloat64, 1})
	c.index("noted", &t.noted, recentRows)
	for i := range t.noted {
		row := t.latest(i)
		if word := c.word(row.fingerprint); c.reading {
			row.fingerprint = word
		}
		c.number("a noted weight", &row.weight, nonNegative)
		c.number("a noted share", &row.share, nonNegative)
	}
}

func (w *Window) fields(c *codec) {
	if s, construct := w.shapeFields(c, windowKind, w.rows.size); construct {
		*w = *s.options.NewWindow(s.inputs, s.size)
	}
	if c.require(w.fit != nil, "p or size"); c.err != nil {
		return
	}
	w.stateFields(c)
	c.index("removals", &w.removals, w.rows.size)
	c.number("scale", &w.fit.scale, fraction)
	c.require(w.fit.scale == 1 || w.fit.scale == shrink, "scale")
	if c.flag("collinear", &w.collinear); w.collinear {
		c.numbers("lingering", w.lingering, nonNegative)
	}
	for i := range w.rows.size {
		place := w.rows.place(i)
		values, weight := place[:len(place)-1], &place[len(place)-1]
		c.numbers("a row", values, finite)
		if c.number("a weight", weight, nonNegative); c.reading && *weight > 0 {
			w.count++
		}
	}
}
