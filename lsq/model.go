package lsq

import "math"

// A model is what a Regression and a Window have in common.
type model struct {
	options Options // with Decay 1 for 0
	invalid error   // why there is no fit, if its constructor was called
	fit     *fit

	count int64   // rows, less the missing ones
	total float64 // their discounts, each the product of the lambdas that its row has seen

	spare   *fit // where a removal is tried, or the ridge restored
	inverse inverse
	cache   cache
}

// A cache keeps what took O(p³), from one query to the next. A step empties it.
type cache struct {
	hasSpare, hasScatter bool
	scatter              scatter
}

func newModel(o Options, inputs int) model {
	if o.Decay == 0 {
		o.Decay = 1
	}
	return model{options: o, fit: newFit(o, inputs)}
}

// copyToSpare returns a copy of the fit, which lasts until the next call.
func (m *model) copyToSpare() *fit {
	if m.spare == nil {
		m.spare = newFit(m.options, m.fit.inputs())
	}
	m.cache.hasSpare = false
	m.spare.copyFrom(m.fit)
	return m.spare
}

func (m *model) changed() { m.cache.hasSpare, m.cache.hasScatter = false, false }

func (m *model) reset() {
	m.changed()
	m.fit.reset()
	m.count, m.total = 0, 0
}

// forget multiplies the weights of all the rows by lambda, which is in (0, 1].
func (m *model) forget(lambda float64) error {
	m.changed()
	m.total = flushed(lambda*m.total, negligible)
	return m.fit.forget(lambda)
}

func (m *model) rowCount() int { return int(min(m.count, math.MaxInt)) }

// withWholeRidge returns the fit that queries are answered from.
func (m *model) withWholeRidge() (*fit, error) {
	if !m.fit.lacksRidge() {
		return m.fit, nil
	}
	if !m.cache.hasSpare {
		if err := m.copyToSpare().restoreRidge(); err != nil {
			return nil, err
		}
		m.cache.hasSpare = true
	}
	return m.spare, nil
}

// determined is withWholeRidge for a fit that has an answer.
func (m *model) determined() (*fit, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.count < int64(m.fit.unpenalised(m.fit.p)) {
		return nil, errTooFewRows
	}
	f, err := m.withWholeRidge()
	if err != nil {
		return nil, err
	}
	return f, f.defect(f.p)
}
