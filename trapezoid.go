package chol

import (
	"fmt"

	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/rankk"
	"github.com/chol/chol/internal/tile"
)

// Trapezoid is the first N rows of an R of order Cols, or with Lower the first N
// columns of an L. Like a [Factor], it is a view of the caller's memory: element
// (i, j) is Data[i*Stride+j]. So Data holds N rows of Cols, or with Lower Cols rows of N.
type Trapezoid[T Float] struct {
	N, Cols, Stride int
	Data            []T
	Lower           bool

	// Workers is as in [Factor].
	Workers int
}

// RankK is [Factor.RankK] for the rows that the trapezoid holds. Each xᵢ has Cols elements.
// The first N are eliminated. What becomes of the other Cols−N is written to
// rest[i*ldrest:] unless rest is nil. To complete the change, call RankK on the factor's
// trailing block with the same alpha and those vectors. They have been mixed with each
// other, so only the sum Σ alpha[i]·restᵢrestᵢᵀ has a meaning.
//
// rest may overlap x: x[N:], with ldrest = ldx, works in place. Only the first N rows
// and columns of the sum must be positive definite, so a call on the trailing block
// can still be refused. A refusal changes neither the trapezoid nor rest.
func (t *Trapezoid[T]) RankK(alpha, x []T, ldx int, rest []T, ldrest int) error {
	if err := t.checkShape(); err != nil || len(alpha) == 0 {
		return err
	}
	if err := fault.CheckRows("x", "ldx", "Cols", len(x), len(alpha), t.Cols, ldx); err != nil {
		return err
	}
	if t.N == t.Cols {
		whole := Factor[T]{N: t.N, Stride: t.Stride, Data: t.Data, Lower: t.Lower, Workers: t.Workers}
		return whole.RankK(alpha, x, ldx)
	}
	if rest != nil {
		if err := fault.CheckRows("rest", "ldrest", "Cols−N", len(rest), len(alpha), t.Cols-t.N, ldrest); err != nil {
			return err
		}
	}
	var v rankk.Vectors[T]
	v.Alpha, v.X, v.N, v.Ldx, v.Rest, v.Ldrest = alpha, x, t.Cols, ldx, rest, ldrest
	if !v.CountSigns() {
		return ErrNotFinite
	}
	var m tile.Matrix[T]
	m.View(t.Data, t.Stride, t.Lower)
	return rankk.RankK(&m, t.N, &v, t.Workers)
}

func (t *Trapezoid[T]) checkShape() error {
	switch {
	case t.N < 0:
		return fmt.Errorf("%w: N = %d is negative", ErrShape, t.N)
	case t.Cols < t.N:
		return fmt.Errorf("%w: Cols = %d is less than N = %d", ErrShape, t.Cols, t.N)
	case len(t.Data) == 0 && !fault.CanAllocate(num.SizeOf[T](), t.N, t.Cols):
		return fault.TooLarge("Cols", t.Cols)
	case t.Lower:
		return fault.CheckRows("Data", "Stride", "N", len(t.Data), t.Cols, t.N, t.Stride)
	}
	return fault.CheckRows("Data", "Stride", "Cols", len(t.Data), t.N, t.Cols, t.Stride)
}
