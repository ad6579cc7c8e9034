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
// To see why that solves the problem, write [X y] = Q·F, where F is this triangle and Q has
// orthonormal columns. Then ‖X·β − y‖² = ‖F·(β, −1)‖² = ‖R·β − z‖² + ρ². So the coefficients
// solve R·β = z, and ρ² is the least sum of squares. Q is never needed: FᵀF is the sum of vvᵀ
// over the rows v, so F is a Cholesky factor, and adding or removing a row is an update or
// a downdate of it.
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
	before []float64 // the factor's pivots during a removal, and free at other times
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
	f.factor = chol.New[float64](width)
	f.work, f.before = make([]float64, width), make([]float64, width)
	f.reset()
	return f
}

// lists returns all the state that has a number for each column.
func (f *fit) lists() []*[]float64 {
	lists := []*[]float64{&f.history.lengths, &f.fading.ages, &f.fading.marks, &f.origin.point, &f.origin.lag}
	if f.hasIntercept() {
		return lists
	}
	return lists[:3]
}

// holdsRows reports whether f, which may be nil, holds anything but zeros.
func (f *fit) holdsRows() bool { return f != nil && largest(f.history.lengths, 0) > 0 }

func (f *fit) inputs() int { return f.p - f.first }

func (f *fit) at(i, j int) *float64 { return &f.factor.Data[i*f.factor.Stride+j] }

// pivot is diagonal element k of the factor.
func (f *fit) pivot(k int) float64 { return *f.at(k, k) }

func (f *fit) rho() float64 { return f.pivot(f.p) }

// factorRow is row i of the factor, from column 0.
func (f *fit) factorRow(i int) []float64 { return f.factor.Data[i*f.factor.Stride:][:f.p+1] }

// columnLength is the length of column k of [X y], without the removed rows.
func (f *fit) columnLength(k int) float64 {
	return stridedNorm(f.factor.Data[k:k*f.factor.Stride+k+1], f.factor.Stride)
}

// responseSize is the length of y, about its mean if there is an intercept, to
// within a factor √(p+1).
func (f *fit) responseSize() float64 {
	data, stride, most := f.factor.Data[f.p:], f.factor.Stride, uint64(0)
	for k := f.first; k <= f.p; k++ {
		most = max(most, magnitudeBits(data[k*stride]))
	}
	return math.Float64frombits(most)
}

// block views the factor's rows and columns [from, to).
func (f *fit) block(from, to int) chol.Factor[float64] {
	return chol.Factor[float64]{N: to - from, Stride: f.factor.Stride, Data: f.factor.Data[from*f.factor.Stride+from:]}
}

func (f *fit) reset() {
	clear(f.factor.Data)
	clear(f.perColumn)
	f.history.restart(0)
	f.fading.since = 1
	for k := range f.fading.ages {
		f.fading.ages[k] = 1
	}
	f.seedRidge()
}

// copyFrom takes a fit with the same options.
func (f *fit) copyFrom(src *fit) {
	copy(f.factor.Data, src.factor.Data)
	copy(f.perColumn, src.perColumn)
	f.copyScalars(src)
}

func (f *fit) copyScalars(src *fit) {
	f.scale, f.ridge, f.fading.since = src.scale, src.ridge, src.fading.since
	f.history.steps, f.history.growth, f.history.inherited = src.history.steps, src.history.growth, src.history.inherited
}

// stage writes an observation of weight root² to row, for add. With an intercept, the values
// stay unweighted until add has subtracted the origin, and row[0] holds root for that.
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
	f.stage(row, x, y, root)
	if f.hasIntercept() {
		f.origin.centre(row)
	}
}

// add takes the first count staged rows, up to mostRows, and overwrites them.
func (f *fit) add(rows []float64, count int) (err error) {
	width := f.p + 1
	rows = rows[:count*width]
	if f.hasIntercept() {
		f.followMean(rows)
	}
	f.history.steps += float64(count)
	// A zero pivot slows an update, so an empty column, which is all zeros, gets a pivot of 1
	// meanwhile. That affects no other column.
	empty := growLengths(f.history.lengths, rows)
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
	return err
}

func (f *fit) setEmptyPivots(pivot float64) {
	for k, length := range f.history.lengths {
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
	f.history.steps++
	return true
}

// removeLastResidual is remove where the rest fit perfectly, which makes the whole
// factor singular. R and z do not depend on ρ, so a larger one stands in for it.
//
// With a = R⁻ᵀx, the row's residual is y − aᵀz. Removing the row takes share² from ρ², where
// share = |residual|/√(1 − aᵀa).
func (f *fit) removeLastResidual(row []float64) bool {
	r, a := f.block(0, f.p), f.work[:f.p]
	copy(a, row)
	if r.Forward(a) != nil {
		return false
	}
	margin, residual := 1.0, row[f.p]
	for k, v := range a {
		margin, residual = margin-v*v, residual-v*(*f.at(k, f.p))
	}
	rho, response := f.rho(), f.history.lengths[f.p]
	share := math.Abs(residual) / math.Sqrt(margin)
	// A row of the fit has a share of at most ρ. The allowance for rounding is generous, since
	// this test has only to catch a row that was never added.
	if !(share <= rho+1e-6*response/math.Sqrt(margin)) {
		return false
	}
	*f.at(f.p, f.p) = max(2*share, response, negligible)
	ok := f.factor.Downdate(row) == nil
	if ok {
		rho = math.Sqrt(max(0, rho-share)) * math.Sqrt(rho+share)
	}
	*f.at(f.p, f.p) = rho
	return ok
}

// clearResponse makes y zero in every row.
func (f *fit) clearResponse() {
	for i := range f.p + 1 {
		*f.at(i, f.p) = 0
	}
	for _, list := range f.lists() {
		(*list)[f.p] = 0
	}
	f.fading.ages[f.p] = 1
}

// deleteColumn makes this the fit without coefficient k, which is not the intercept.
func (f *fit) deleteColumn(k int) error {
	if err := f.factor.Delete(k); err != nil {
		return err
	}
	smaller := newFit(Options{Intercept: f.hasIntercept()}, f.inputs()-1)
	smaller.copyScalars(f)
	for i := range smaller.p + 1 {
		copy(smaller.factorRow(i)[i:], f.factor.Data[i*f.factor.Stride+i:])
	}
	lists := smaller.lists()
	for i, list := range f.lists() {
		copy(*lists[i], slices.Delete(*list, k, k+1))
	}
	*f = *smaller
	return nil
}
