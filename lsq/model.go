package lsq

import "math"

// A model is what a Regression and a Window have in common.
type model struct {
	options Options // with Decay 1 for 0
	invalid error   // why there is no fit, if its constructor was called
	fit     *fit

	// A Regression always keeps sums, and has no rows. A Window keeps sums only while its
	// factor is inaccurate, and can make them from its rows at any time.
	sums      *sums
	keepsSums bool
	rows      ring

	count int64   // rows, less the missing ones
	total float64 // their discounts, each the product of the lambdas that its row has seen

	// Work space, made when it is first needed.
	spare       *fit // where a removal is tried, or the ridge restored
	refactoring *refactoring
	inverse     inverse

	cache cache
}

// A cache keeps what one query found for the next. A step empties it.
type cache struct {
	answering    *fit      // the fit that queries are answered from, or nil if that is not yet known
	refusal      error     // why there is no answer, if there is none
	coefficients []float64 // those of answering. They may have overflowed.

	hasScatter bool
	scatter    scatter
}

func newModel(o Options, inputs int) model {
	if o.Decay == 0 {
		o.Decay = 1
	}
	f := newFit(o, inputs)
	return model{options: o, fit: f, cache: cache{coefficients: make([]float64, f.p)}}
}

// changed empties the cache.
func (m *model) changed() { m.cache.answering, m.cache.hasScatter = nil, false }

func (m *model) reset() {
	m.changed()
	m.fit.reset()
	m.count, m.total = 0, 0
	if m.keepsSums {
		m.sums.reset()
	}
}

// forget multiplies the weights of all the rows by lambda, which is in (0, 1].
func (m *model) forget(lambda float64) error {
	m.changed()
	m.total = flushed(lambda*m.total, negligible)
	if m.keepsSums {
		if err := m.sums.forget(lambda); err != nil {
			return err
		}
	}
	return m.fit.forget(lambda)
}

// add adds an observation of positive weight. It overwrites row, which is work space.
func (m *model) add(row, x []float64, y, weight float64) error {
	m.changed()
	m.count++
	m.total++
	m.fit.stage(row, x, y, math.Sqrt(weight))
	err := m.fit.add(row, 1)
	if m.keepsSums {
		m.sums.followOrigin(m.fit, x, y)
		m.sums.add(x, y, weight, 0)
	}
	return err
}

func (m *model) rowCount() int { return int(min(m.count, math.MaxInt)) }

// copyToSpare returns a copy of the fit, which lasts until the next call.
func (m *model) copyToSpare() *fit {
	if m.spare == nil {
		m.spare = newFit(m.options, m.fit.inputs())
	}
	m.changed()
	m.spare.copyFrom(m.fit)
	return m.spare
}

// copySums sets dst to the sums of the rows in the fit.
func (m *model) copySums(dst *sums) error {
	if m.keepsSums {
		dst.copyFrom(m.sums)
		return nil
	}
	dst.reset()
	for k, point := range m.fit.origin.point {
		dst.columns[k].origin = point
	}
	for i := range m.rows.size {
		if m.options.Decay < 1 {
			if err := dst.forget(m.options.Decay); err != nil {
				return err
			}
		}
		if x, y, weight := m.rows.at(i); weight > 0 {
			dst.add(x, y, weight, 0)
		}
	}
	return nil
}

// beginRefactoring returns the work space, with a copy of the sums in it.
func (m *model) beginRefactoring() (*refactoring, error) {
	if m.refactoring == nil {
		m.refactoring = newRefactoring(m.fit)
	}
	return m.refactoring, m.copySums(m.refactoring.sums)
}

// withWholeRidge returns the fit, or a copy to which the forgotten part of the ridge is restored.
func (m *model) withWholeRidge() (*fit, error) {
	if !m.fit.lacksRidge() {
		return m.fit, nil
	}
	f := m.copyToSpare()
	return f, f.restoreRidge()
}

// determined returns the fit that queries are answered from, or why there is no answer.
func (m *model) determined() (*fit, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.count < int64(m.fit.unpenalised(m.fit.p)) {
		return nil, errTooFewRows
	}
	if m.cache.answering == nil {
		m.cache.answering, m.cache.refusal = m.findAnswer()
	}
	return m.cache.answering, m.cache.refusal
}

// findAnswer fills in the cached coefficients, from the factor if it is accurate and from
// the sums if it is not.
func (m *model) findAnswer() (*fit, error) {
	f, err := m.withWholeRidge()
	if err != nil {
		return f, err
	}
	switch f.standing() {
	case collinear:
		return f, errCollinear
	case accurate:
		if f.coefficients(m.cache.coefficients) == nil {
			return f, nil
		}
	case inaccurate:
	}
	r, err := m.beginRefactoring()
	if err != nil {
		return f, err
	}
	if err := r.run(f, m.options.Ridge); err != nil {
		return f, err
	}
	if r.confirms(f) {
		return f, f.coefficients(m.cache.coefficients)
	}
	copy(m.cache.coefficients, r.coefficients)
	return r.fit, nil
}
