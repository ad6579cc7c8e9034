package rankk

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
)

// Vectors are the checked arguments of a rank-k change.
type Vectors[T num.Float] struct {
	Alpha, X           []T
	N, Ldx             int
	Updates, Downdates int // the number of weights of each sign

	// Rest takes what a trapezoid leaves of the vectors, unless it is nil.
	Rest   []T
	Ldrest int
}

// CountSigns sets Updates and Downdates, and reports whether the weights are finite.
func (v *Vectors[T]) CountSigns() bool {
	for _, alpha := range v.Alpha {
		switch {
		case !num.IsFinite(alpha):
			return false
		case alpha > 0:
			v.Updates++
		case alpha < 0:
			v.Downdates++
		}
	}
	return true
}

// At returns vector i.
func (v *Vectors[T]) At(i int) []T { return v.X[i*v.Ldx:][:v.N] }

// Fault returns the error for the vectors if any is not finite once weighted.
func (v *Vectors[T]) Fault() (err error) {
	for i, alpha := range v.Alpha {
		if num.IsFinite(alpha * num.SumOfSquares(v.At(i))) {
			continue
		}
		for _, element := range v.At(i) {
			if num.IsFinite(num.WeightOf(alpha) * element) {
				continue
			}
			if alpha >= 0 || !num.IsFinite(element) {
				return fault.ErrNotFinite
			}
			err = fault.ErrNotPositiveDefinite // A downdate that overflows outweighs any factor.
		}
	}
	return err
}
