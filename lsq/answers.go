package lsq

import (
	"math"

	"github.com/chol/chol"
)

// leastFreedom is well above the rounding error in the degrees of freedom.
const leastFreedom = 0x1p-20

// A scatter describes the residuals. Its lengths are in the fit's scale.
type scatter struct {
	residual, penalty   float64 // ρ² = residual² + penalty², where the second is the ridge's term
	parameters, freedom float64 // q and DF, which add up to the number of rows
}

func (s scatter) hasFreedom() bool { return s.freedom > leastFreedom }

func (s scatter) sigma() float64 { return s.residual / math.Sqrt(s.freedom) }

// response copies z to the work space.
func (f *fit) response() []float64 {
	z, column, stride := f.work[:f.p], f.factor.Data[f.p:], f.factor.Stride
	for k := range z {
		z[k] = column[k*stride]
	}
	return z
}

// solve returns the coefficients about the origin, in the work space.
func (f *fit) solve() ([]float64, error) {
	r, beta := f.block(0, f.p), f.response()
	if r.Backward(beta) != nil {
		return nil, errOverflow
	}
	return beta, nil
}

// coefficients writes the coefficients about zero to dst. The constant may overflow.
func (f *fit) coefficients(dst []float64) error {
	beta, err := f.solve()
	if err != nil {
		return err
	}
	copy(dst, beta)
	if f.hasIntercept() {
		constant := f.origin.point[f.p]
		for k := 1; k < f.p; k++ {
			constant -= f.origin.point[k] * beta[k]
		}
		dst[0] += constant
	}
	return nil
}

// splitRho returns the parts of ρ that are the residual's and the ridge's, for the fit
// that determined returned.
func (m *model) splitRho(f *fit) (residual, penalty float64, err error) {
	rho := f.rho()
	if !f.hasRidge() {
		return rho, 0, nil
	}
	penalised := m.cache.coefficients[f.first:]
	if !allFinite(penalised) {
		return 0, 0, errOverflow
	}
	penalty = min(rho, f.scale*f.ridge.root*norm(penalised))
	return math.Sqrt(rho-penalty) * math.Sqrt(rho+penalty), penalty, nil
}

// An inverse is (RᵀR)⁻¹ for an origin of zero, with row and column k multiplied by pivot k.
// That keeps it free of the columns' units, and so in range.
type inverse struct {
	unit     *chol.Factor[float64]
	elements []float64
}

// of returns the elements, row-major, in O(p³).
func (v *inverse) of(f *fit) ([]float64, error) {
	p := f.p
	if v.unit == nil {
		v.unit, v.elements = chol.New[float64](p), make([]float64, p*p)
	}
	// The elements are free to hold the pivots' reciprocals until they are found.
	reciprocals := v.elements[:p]
	for k := range reciprocals {
		reciprocals[k] = 1 / f.pivot(k)
	}
	for i := range p {
		row, unit := f.factor.Data[i*f.factor.Stride:][:p], v.unit.Data[i*v.unit.Stride:][:p]
		for j := i; j < p; j++ {
			unit[j] = row[j] * reciprocals[j]
		}
	}
	if f.hasIntercept() {
		for j, reciprocal := range reciprocals {
			v.unit.Data[j] = f.uncentred(j) * reciprocal
		}
	}
	if v.unit.Inverse(v.elements, p) != nil {
		return nil, errOverflow
	}
	return v.elements, nil
}

// parameters is the trace of the hat matrix: p, less what the ridge determines.
func (m *model) parameters(f *fit) (float64, error) {
	trace := float64(f.p)
	if !f.hasRidge() {
		return trace, nil
	}
	elements, err := m.inverse.of(f)
	if err != nil {
		return 0, err
	}
	for k := f.first; k < f.p; k++ {
		share := f.scale * f.ridge.root / f.pivot(k)
		trace -= share * share * elements[k*f.p+k]
	}
	return max(trace, float64(f.first)), nil
}

// withScatter returns what [model.determined] does, and that fit's scatter.
func (m *model) withScatter() (*fit, scatter, error) {
	f, err := m.determined()
	if err != nil || m.cache.hasScatter {
		return f, m.cache.scatter, err
	}
	var s scatter
	s.residual, s.penalty, err = m.splitRho(f)
	if err != nil {
		return nil, s, err
	}
	s.parameters, err = m.parameters(f)
	if err != nil {
		return nil, s, err
	}
	s.freedom = m.total - s.parameters
	m.cache.scatter, m.cache.hasScatter = s, true
	return f, s, nil
}

// deliver copies an answer to dst, if it is finite.
func deliver(dst, answer []float64) error {
	if !allFinite(answer) {
		return errOverflow
	}
	copy(dst, answer)
	return nil
}

func (m *model) coefficients(dst []float64) error {
	if err := m.checkAnswer(dst, 1); err != nil {
		return err
	}
	if _, err := m.determined(); err != nil {
		return err
	}
	return deliver(dst, m.cache.coefficients)
}

func (m *model) rss() (float64, error) {
	f, err := m.determined()
	if err != nil {
		return 0, err
	}
	residual, _, err := m.splitRho(f)
	residual /= f.scale
	if err != nil || !isFinite(residual*residual) {
		return 0, errOverflow
	}
	return residual * residual, nil
}

// covarianceParts returns the covariance as diag(units)·elements·diag(units).
func (m *model) covarianceParts() (units, elements []float64, err error) {
	f, s, err := m.withScatter()
	if err != nil {
		return nil, nil, err
	}
	if !s.hasFreedom() {
		return nil, nil, errNoFreedom
	}
	units, sigma := f.work[:f.p], s.sigma()
	for k := range units {
		units[k] = sigma / f.pivot(k)
	}
	elements, err = m.inverse.of(f)
	return units, elements, err
}

func (m *model) stdErrors(dst []float64) error {
	if err := m.checkAnswer(dst, 1); err != nil {
		return err
	}
	units, elements, err := m.covarianceParts()
	if err != nil {
		return err
	}
	for k := range units {
		units[k] *= math.Sqrt(elements[k*len(units)+k])
	}
	return deliver(dst, units)
}

func (m *model) covariance(dst []float64) error {
	if err := m.checkAnswer(dst, 2); err != nil {
		return err
	}
	units, elements, err := m.covarianceParts()
	if err != nil {
		return err
	}
	for i, p := 0, len(units); i < p; i++ {
		for j := i; j < p; j++ {
			element := units[i] * elements[i*p+j] * units[j]
			elements[i*p+j], elements[j*p+i] = element, element
		}
	}
	return deliver(dst, elements)
}

// predict solves Rᵀa = x. Then x·β = a·z, and its variance is σ²·‖a‖².
func (m *model) predict(x []float64) (y, stdErr float64, err error) {
	if _, err := m.checkRow(x, 0, 1); err != nil {
		return 0, 0, err
	}
	f, s, err := m.withScatter()
	if err != nil {
		return 0, 0, err
	}
	f.load(f.work, x, 0, 1/f.scale)
	r, a := f.block(0, f.p), f.work[:f.p]
	if r.Forward(a) != nil {
		return 0, 0, errOverflow
	}
	for k, v := range a {
		y += v * (*f.at(k, f.p))
	}
	if f.hasIntercept() {
		y += f.origin.point[f.p]
	}
	stdErr = math.Inf(1)
	if s.hasFreedom() {
		stdErr = s.sigma() * norm(a)
	}
	if !isFinite(y) || s.hasFreedom() && !isFinite(stdErr) {
		return 0, 0, errOverflow
	}
	return y, stdErr, nil
}
