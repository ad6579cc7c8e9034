package lsq

import "math"

// How far rounding can have moved a fit.
//
// A fit has two records of its rows: a triangular factor in float64, which answers in O(p²),
// and sums of products in doubled precision, which answer in O(p³). The factor answers if
// estimate (2) below leaves it half of float64's digits. Otherwise the sums answer, if
// estimate (3) leaves them three digits. Otherwise there is no answer. So estimate (2) decides
// only the speed, and may be pessimistic. Columns that are collinear to within the factor's
// rounding are refused at once.
//
// # Notation
//
// G is the exact matrix Σ weight·vvᵀ of the rows v = [x y], with any ridge, and A = RᵀR is
// its leading block, without y. Let b = (β, −1), so that bᵀGb = ρ² is the least sum of squares,
// and the first p elements of Gb are zero. If a record holds G + E in place of G, then to
// first order
//
//	R·δβ = −R⁻ᵀ·(the first p elements of E·b),    δ(ρ²) = bᵀEb.                  (1)
//
// An error must not depend on the columns' units. So each coefficient is multiplied by the
// length of its column, and with L for the diagonal matrix of those lengths, the relative
// error of β is ‖L·δβ‖/‖L·b‖. The condition number is κ = ‖L·R⁻¹‖, so ‖L·δβ‖ ≤ κ·‖R·δβ‖.
//
// # The factor
//
// An update, a downdate or a scaling is exact for a factor F + Δ, where F is the factor at
// that step, and each column of Δ is about ε times as long as that of F. So
//
//	E = Σ (FᵀΔ + ΔᵀF), over the steps.
//
// The Δ's add up like a random walk, to η = ε·(2 + √steps) times the lengths.
//
// Removals matter because an earlier F may be far larger than the present one. Let γ be such
// that ‖F·v‖ ≤ γ·‖(present F)·v‖ for every vector v and every earlier F. Adding a row keeps
// that true. Removing one shrinks the factor in a single direction, by the ratio of the
// determinants, so γ is multiplied by that ratio. The four parts of (1) are then bounded:
//
//	‖F·R⁻¹‖ ≤ γ,    ‖Δ·b‖ ≤ η·‖L·b‖,    ‖Δ·R⁻¹‖ ≤ η·κ,    ‖F·b‖ ≤ γ·ρ.
//
// Here L includes the removed rows, so the present lengths may be γ times shorter. In all,
//
//	the relative error of β ≤ η·γ²·κ·(1 + κ·ρ/‖L·b‖).                            (2)
//
// The first term also bounds the relative error of A, and so of the covariance. If the Δ's all
// had one sign, η would be ε·steps. The gap between half the digits and three covers that for
// 4·10⁹ steps.
//
// # The sums
//
// Each step rounds G(i, j) by about ε²/4·√(G(i, i)·G(j, j)). A column's doubt is the total of
// ε²/4·G(k, k) over the steps. By the Cauchy–Schwarz inequality |E(i, j)| ≤ d(i)·d(j), where
// d is the square root of the doubt, whatever the signs of the errors. Let D = diag(d).
//
// After forgetting, the weight that is given for a removal is rounded, so a trace of the row
// stays. Those errors lie between −TᵀT and TᵀT, where T is the factor of the removed rows, each
// weighted by the uncertainty of its weight. Stack D and T into one matrix W. Then |uᵀEv| is at
// most about ‖W·u‖·‖W·v‖, and by (1)
//
//	the relative error of A ≤ ‖W·R⁻¹‖²,
//	‖R·δβ‖                  ≤ ‖W·R⁻¹‖·‖W·b‖,                                     (3)
//	the error of ρ²         ≤ ‖W·b‖².
//
// Sums that began from a saved factor F also have its error FᵀΔ + ΔᵀF, for which |uᵀEv| is at
// most ‖F·u‖·‖Δ·v‖ + ‖Δ·u‖·‖F·v‖. Each line of (3) gains the two products of that form.

const (
	epsilon = 0x1p-52

	// halfDigits is the error up to which the factor answers.
	halfDigits = 0x1p-26

	// threeDigits is the error up to which the sums answer.
	threeDigits = 1e-3

	// At this γ, estimate (2) leaves no digit, so γ need not be followed further.
	uselessGrowth = 1 / halfDigits

	// Columns are collinear if changing each by 8 times its rounding error could make them
	// exactly so. Columns that are computed from one another come that near.
	collinearMargin = 8
)

// A history holds what estimate (2) needs to know of a factor's past.
type history struct {
	lengths   []float64 // L: the length of each column of [X y], with the removed rows
	steps     float64   // updates, downdates and scalings, each discounted as its rows are
	growth    float64   // γ
	inherited float64   // the relative error of the sums that the factor was made from, if it was
}

// restart is for a new factor, with the given relative error.
func (h *history) restart(inherited float64) { h.steps, h.growth, h.inherited = 0, 1, inherited }

// forget follows a scaling of all weights by lambda, which is root².
func (h *history) forget(lambda, root float64) {
	for k := range h.lengths {
		h.lengths[k] *= root
	}
	h.steps = lambda*h.steps + 1
	h.inherited = flushed(root*h.inherited, negligible)
}

// noise is η.
func (f *fit) noise() float64 { return epsilon * (2 + math.Sqrt(f.history.steps)) }

// recordGrowth multiplies γ by the ratio of the determinants before and after a removal.
func (f *fit) recordGrowth() {
	growth := f.history.growth
	for k, before := range f.before[:f.p] {
		growth *= before / f.pivot(k)
	}
	// The ρ of a perfect fit is only rounding error, whose ups and downs mean nothing. Below
	// this floor, ρ is too small for the second term of (2) to exceed the first.
	rho := max(f.rho(), halfDigits*f.responseSize())
	if before := f.before[f.p]; before > rho {
		growth *= before / rho
	}
	f.history.growth = min(growth, uselessGrowth)
}

// condition estimates ‖diag(lengths)·R⁻¹‖ for the leading block of R that is as large as
// lengths, by one step of inverse iteration.
func (f *fit) condition(lengths []float64) float64 {
	r, v := f.block(0, len(lengths)), f.work[:len(lengths)]
	// A start with a pattern could be orthogonal to a dependence with the same one, so
	// the start is pseudo-random, in [−1, 1).
	random := uint32(1)
	for k := range v {
		random = random*1664525 + 1013904223
		v[k] = lengths[k] * (float64(int32(random)) * 0x1p-31)
	}
	if r.Forward(v) != nil {
		return math.Inf(1)
	}
	// The next solution may be as large as the condition over a column's length. A factor of
	// 2⁻³² keeps that in range for lengths from 2⁻¹⁰⁰⁰ to 2¹⁰²⁰.
	length := norm(v)
	if length == 0 {
		return 0
	}
	size := 0x1p-32 / length
	for k := range v {
		v[k] *= size
	}
	if r.Backward(v) != nil {
		return math.Inf(1)
	}
	for k := range v {
		v[k] = v[k] * lengths[k] * 0x1p32
	}
	return norm(v)
}

// leadingCondition is κ for the first n columns.
//
// With an intercept, the lengths are about the mean, but each value was rounded relative to
// its distance from zero before it came. A column that is computed from others differs from
// their combination by that much, so the lengths are raised until η·L covers it. Under a
// ridge, such columns have an answer anyway.
func (f *fit) leadingCondition(n int) float64 {
	lengths := f.history.lengths[:n]
	if !f.hasIntercept() || f.hasRidge() {
		return f.condition(lengths)
	}
	raised := f.before[:n]
	share := epsilon / 2 / f.noise() * f.pivot(0)
	for k, length := range lengths {
		raised[k] = length + share*math.Abs(f.origin.point[k])
	}
	return f.condition(raised)
}

// meansCollinear reports whether columns with the given κ are collinear to within rounding.
func (f *fit) meansCollinear(condition float64) bool {
	return !(collinearMargin*f.noise()*condition < 1)
}

func (f *fit) isCollinear() bool { return f.meansCollinear(f.leadingCondition(f.p)) }

// A standing says what a factor is good for.
type standing int

const (
	accurate   standing = iota // Its answers have half the digits.
	inaccurate                 // The sums must answer, if they can.
	collinear                  // There is no answer.
)

// standing applies estimate (2), in O(p²).
func (f *fit) standing() standing {
	if f.hasFaded() {
		return inaccurate
	}
	condition := f.leadingCondition(f.p)
	if f.meansCollinear(condition) {
		return collinear
	}
	h := &f.history
	// This is η·γ²·κ as a share of what is allowed.
	share := (f.noise() + h.inherited) * h.growth * h.growth * condition / halfDigits
	if !(share <= 1) {
		return inaccurate
	}
	// The second term of (2) needs ‖L·b‖ to be at least this. The length of y is a part of
	// ‖L·b‖, and mostly enough.
	needed := share * condition * f.rho()
	if needed <= h.lengths[f.p] {
		return accurate
	}
	terms, err := f.solve()
	if err != nil {
		return inaccurate
	}
	for k := range terms {
		terms[k] *= h.lengths[k]
	}
	if needed <= norm(terms) {
		return accurate
	}
	return inaccurate
}

// productNorm returns ‖diag(d)·v‖.
func (f *fit) productNorm(d, v []float64) float64 {
	for k := range d {
		f.work[k] = d[k] * v[k]
	}
	return norm(f.work[:len(d)])
}
