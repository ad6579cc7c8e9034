package lsq

import (
	"math"

	"github.com/chol/chol"
)

// leastFreedom is more than the rounding error in a sum of discounts.
const leastFreedom = 0x1p-30

// A fit is the triangular factor of the rows [X y], of order p+1:
//
//	R  z
//	0  ρ
//
// The coefficients solve R·β = z, and ρ² is the residual sum of squares.
type fit struct {
	p       int
	factor  *chol.Factor[float64]
	history history
	fading  fading
	work    []float64
	before  []float64 // R's pivots, during a removal
}

func newFit(p int) fit {
	if p < 1 {
		return fit{p: p}
	}
	return fit{p: p, factor: chol.New[float64](p + 1), history: newHistory(p), fading: newFading(p), work: make([]float64, p), before: make([]float64, p)}
}

func (f *fit) at(i, j int) *float64 { return &f.factor.Data[i*f.factor.Stride+j] }

func (f *fit) rho() float64 { return *f.at(f.p, f.p) }

// regressors views R from row and column k on.
func (f *fit) regressors(k int) chol.Factor[float64] {
	return chol.Factor[float64]{N: f.p - k, Stride: f.factor.Stride, Data: f.factor.Data[k*f.factor.Stride+k:]}
}

func (f *fit) reset() {
	if f.factor != nil {
		clear(f.factor.Data)
		f.history.reset()
		f.fading.reset()
	}
}

func (f *fit) copyFrom(src *fit) {
	copy(f.factor.Data, src.factor.Data)
	copy(f.history.columns, src.history.columns)
	copy(f.history.pivots, src.history.pivots)
	f.history.response, f.history.steps = src.history.response, src.history.steps
	copy(f.fading.ages, src.fading.ages)
	copy(f.fading.marks, src.fading.marks)
	f.fading.since = src.fading.since
}

// add takes a row [x y].
func (f *fit) add(row []float64) error {
	f.history.steps++
	growLengths(f.history.columns, row)
	// A zero pivot slows an update. That of an empty column affects nothing else.
	empty := f.setEmptyPivots(1)
	err := f.factor.Update(row)
	if empty {
		f.setEmptyPivots(0)
	}
	f.recordPeaks()
	return err
}

func (f *fit) setEmptyPivots(pivot float64) (found bool) {
	for k, length := range f.history.columns {
		if length == 0 {
			*f.at(k, k), found = pivot, true
		}
	}
	return found
}

// remove takes a row out, and reports whether it could. If not, nothing changes.
func (f *fit) remove(row []float64) bool {
	for k := range f.before {
		f.before[k] = *f.at(k, k)
	}
	if f.factor.Downdate(row) != nil && !f.removeLastResidual(row) {
		return false
	}
	f.recordRemoval()
	return true
}

// removeLastResidual is remove where the rest fit perfectly, which makes the whole
// factor singular. R and z do not depend on ρ, so a larger one stands in for it.
func (f *fit) removeLastResidual(row []float64) bool {
	r, a := f.regressors(0), f.work
	copy(a, row)
	if r.Forward(a) != nil {
		return false
	}
	margin, residual := 1.0, row[f.p]
	for k, v := range a {
		margin, residual = margin-v*v, residual-v**f.at(k, f.p)
	}
	rho, response := f.rho(), f.history.columns[f.p]
	share := math.Abs(residual) / math.Sqrt(margin)
	// A row of the fit has a share of at most ρ, apart from rounding.
	if !(share <= rho+1e-6*response/math.Sqrt(margin)) {
		return false
	}
	*f.at(f.p, f.p) = max(2*share, response, 0x1p-1000)
	ok := f.factor.Downdate(row) == nil
	if ok {
		rho = math.Sqrt(max(0, rho-share)) * math.Sqrt(rho+share)
	}
	*f.at(f.p, f.p) = rho
	return ok
}

// determined reports why a fit to count rows has no answer, if it has none.
func (f *fit) determined(count int) error {
	if err := f.checkOrder(); err != nil {
		return err
	}
	if count < f.p {
		return errTooFewRows
	}
	return f.defect()
}

func (f *fit) coefficients(dst []float64, count int) error {
	if err := f.checkLength("dst", len(dst)); err != nil {
		return err
	}
	if err := f.determined(count); err != nil {
		return err
	}
	for k := range f.work {
		f.work[k] = *f.at(k, f.p)
	}
	if r := f.regressors(0); r.Backward(f.work) != nil {
		return errOverflow
	}
	copy(dst, f.work)
	return nil
}

// rss takes the factor by which the rows were scaled.
func (f *fit) rss(count int, scale float64) (float64, error) {
	if err := f.determined(count); err != nil {
		return 0, err
	}
	rho := f.rho() / scale
	if math.IsInf(rho*rho, 0) {
		return 0, errOverflow
	}
	return rho * rho, nil
}

// stdErrors multiplies σ by the length of each row of R⁻¹.
func (f *fit) stdErrors(dst []float64, count int, freedom float64) error {
	if err := f.checkLength("dst", len(dst)); err != nil {
		return err
	}
	if err := f.determined(count); err != nil {
		return err
	}
	if !(freedom > leastFreedom) {
		return errNoFreedom
	}
	sigma := f.rho() / math.Sqrt(freedom)
	for k := range f.p {
		r, row := f.regressors(k), f.work[k:]
		clear(row)
		row[0] = *f.at(k, k) // This keeps the solution free of the columns' units.
		if r.Forward(row) != nil {
			return errOverflow
		}
		row[0] = sigma / *f.at(k, k) * norm(row)
	}
	if !allFinite(f.work) {
		return errOverflow
	}
	copy(dst, f.work)
	return nil
}
