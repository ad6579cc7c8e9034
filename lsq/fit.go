package lsq

import (
	"math"
	"slices"

	"github.com/chol/chol"
)

// mostRows is the most rows that a fit takes at once, which bounds the workspace.
const mostRows = 64

// unitWeights is only read.
var unitWeights = slices.Repeat([]float64{1}, mostRows)

// A fit is the triangular factor of the weighted rows [X y], of order p+1:
//
//	R  z
//	0  ρ
//
// The coefficients solve R·β = z, and ρ² is the least sum of squares.
type fit struct {
	p      int // coefficients
	first  int // the column of x[0]: 1 after an intercept's column of ones, or else 0
	factor *chol.Factor[float64]
	scale  float64 // multiplies every row

	origin    origin
	ridge     ridge
	history   history
	fading    fading
	perColumn []float64 // holds the lists of those, to be copied at once

	work   []float64 // as long as a row
	before []float64 // R's pivots during a removal, and free at other times
}

func newFit(o Options, inputs int) *fit {
	f := &fit{p: inputs, scale: 1, ridge: ridge{root: math.Sqrt(o.Ridge)}}
	if o.Intercept {
		f.p, f.first = inputs+1, 1
	}
	width, lists := f.p+1, f.lists()
	f.perColumn = make([]float64, len(lists)*width)
	for i, list := range lists {
		*list = f.perColumn[i*width:][:width]
	}
	f.factor, f.work, f.before = chol.New[float64](width), make([]float64, width), make([]float64, f.p)
	f.reset()
	return f
}

// lists returns all the state that has a number for each column.
func (f *fit) lists() []*[]float64 {
	lists := []*[]float64{&f.history.columns, &f.history.pivots, &f.fading.ages, &f.fading.marks}
	if f.hasIntercept() {
		return append(lists, &f.origin.point, &f.origin.lag)
	}
	return lists
}

func (f *fit) inputs() int { return f.p - f.first }

func (f *fit) at(i, j int) *float64 { return &f.factor.Data[i*f.factor.Stride+j] }

func (f *fit) rho() float64 { return *f.at(f.p, f.p) }

// block views the factor's rows and columns [from, to).
func (f *fit) block(from, to int) chol.Factor[float64] {
	return chol.Factor[float64]{N: to - from, Stride: f.factor.Stride, Data: f.factor.Data[from*f.factor.Stride+from:]}
}

func (f *fit) reset() {
	clear(f.factor.Data)
	clear(f.perColumn)
	f.history.response, f.history.steps, f.fading.since = 0, 0, 1
	for k := range f.fading.ages {
		f.fading.ages[k] = 1
	}
	f.seedRidge()
}

// copyFrom takes a fit with the same options.
func (f *fit) copyFrom(src *fit) {
	copy(f.factor.Data, src.factor.Data)
	f.scale, f.ridge = src.scale, src.ridge
	f.history.response, f.history.steps, f.fading.since = src.history.response, src.history.steps, src.fading.since
	copy(f.perColumn, src.perColumn)
}

// stage writes an observation of weight root² to row, for add. With an intercept
// the values wait for their origin, and only the column of ones is weighted.
func (f *fit) stage(row, x []float64, y, root float64) {
	root *= f.scale
	if f.hasIntercept() {
		row[0], root = root, 1
	}
	values := row[f.first:][:len(x)+1]
	for k, v := range x {
		values[k] = root * v
	}
	values[len(x)] = root * y
}

// load is stage for remove, which leaves the origin where it is.
func (f *fit) load(row, x []float64, y, root float64) {
	if f.stage(row, x, y, root); f.hasIntercept() {
		f.origin.centre(row)
	}
}

// add takes the first count staged rows, up to mostRows, and overwrites them.
func (f *fit) add(rows []float64, count int) (err error) {
	width := f.p + 1
	if rows = rows[:count*width]; f.hasIntercept() {
		f.followMean(rows)
	}
	f.history.steps += float64(count)
	// A zero pivot slows an update. That of an empty column affects nothing else.
	empty := growLengths(f.history.columns, rows)
	if empty {
		f.setEmptyPivots(1)
	}
	if count == 1 {
		err = f.factor.Update(rows)
	} else {
		err = f.factor.RankK(unitWeights[:count], rows, width)
	}
	if empty {
		f.setEmptyPivots(0)
	}
	f.recordPeaks()
	return err
}

func (f *fit) setEmptyPivots(pivot float64) {
	for k, length := range f.history.columns {
		if length == 0 {
			*f.at(k, k) = pivot
		}
	}
}

// remove takes a loaded row out, and reports whether it could. If not, nothing changes.
func (f *fit) remove(row []float64) bool {
	data, step := f.factor.Data, f.factor.Stride+1
	for k := range f.before {
		f.before[k] = data[k*step]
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
	r, a := f.block(0, f.p), f.work[:f.p]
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

// deleteColumn makes this the fit without coefficient k, which is not the intercept.
func (f *fit) deleteColumn(k int) error {
	if err := f.factor.Delete(k); err != nil {
		return err
	}
	for _, list := range f.lists() {
		*list = slices.Delete(*list, k, k+1)
	}
	f.p--
	f.recordPeaks()
	return nil
}
