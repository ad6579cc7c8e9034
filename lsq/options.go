package lsq

import (
	"fmt"
	"math"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
)

// Options describe a fit. They can be combined freely, and the zero value is ordinary
// least squares.
//
// The constructors return no error. If an option or a size is out of range, each method of
// the fit returns a [chol.ErrShape] that names it.
type Options struct {
	// Intercept fits a constant too. x stays p long, and p may be 0. There are then p+1
	// coefficients, the constant first. Prefer this to a column of ones: the fit subtracts
	// the mean from each column, so it loses no digits to data far from zero, such as timestamps.
	Intercept bool

	// Ridge adds Ridge·‖β‖² to the sum of squares that is minimised, where β leaves out the
	// constant. A fit with a ridge has an answer from its first row on. Forgetting does not
	// weaken the penalty, but it makes the first query after each new row cost O(p³).
	Ridge float64

	// Decay, from 0 to 1, multiplies the weights of all earlier rows before each new row,
	// even if the new row is missing. 0 means no decay, as 1 does.
	//
	// A fit with Decay remembers about n = 1/(1 − Decay) rows. With q coefficients, its
	// estimate of σ² is too high by a factor of about (n − q/(1 + Decay))/(n − q), which
	// passes 5% when n is below 10·q.
	Decay float64
}

// New returns an empty regression with these options, for rows whose x is p long.
func (o Options) New(p int) *Regression {
	if err := o.check(p, 1); err != nil {
		return &Regression{model: model{invalid: err}}
	}
	m := newModel(o, p)
	m.sums, m.keepsSums = newSums(m.fit.p+1, m.fit.first), true
	return &Regression{model: m, row: make([]float64, m.fit.p+1), tally: newTally()}
}

// NewWindow returns an empty window with these options, which will hold the last size
// rows. Each row's x is p long.
func (o Options) NewWindow(p, size int) *Window {
	if err := o.check(p, size); err != nil {
		return &Window{model: model{invalid: err}}
	}
	return newWindow(newModel(o, p), size)
}

// New returns an empty regression with p coefficients and no options. If p < 1,
// its methods return [chol.ErrShape].
func New(p int) *Regression { return Options{}.New(p) }

// NewWindow returns an empty window with p coefficients and no options. If p < 1
// or size < 1, its methods return [chol.ErrShape].
func NewWindow(p, size int) *Window { return Options{}.NewWindow(p, size) }

func (o Options) check(p, size int) error {
	const numberBytes = 8
	switch {
	case p < 0 || p == 0 && !o.Intercept:
		return fmt.Errorf("lsq: p = %d, but a fit needs a coefficient: %w", p, chol.ErrShape)
	case size < 1:
		return fmt.Errorf("lsq: size = %d, but a window needs a row: %w", size, chol.ErrShape)
	case p > math.MaxInt-2 || !fault.CanAllocate(2*numberBytes, p+2, p+2): // The sums take two numbers each.
		return fmt.Errorf("lsq: %w", fault.TooLarge("p", p))
	case !fault.CanAllocate(numberBytes, p+2, size):
		return fmt.Errorf("lsq: with p = %d: %w", p, fault.TooLarge("size", size))
	case !isFinite(o.Ridge) || !isFinite(o.Decay):
		return fmt.Errorf("lsq: Ridge = %g and Decay = %g: %w: %w", o.Ridge, o.Decay, chol.ErrShape, chol.ErrNotFinite)
	case o.Ridge < 0:
		return fmt.Errorf("lsq: Ridge = %g is negative: %w", o.Ridge, chol.ErrShape)
	case o.Decay < 0 || o.Decay > 1:
		return fmt.Errorf("lsq: Decay = %g is outside [0, 1]: %w", o.Decay, chol.ErrShape)
	}
	return nil
}
