package cchol

import (
	"math"
	"math/cmplx"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// A matrix is a factor of order n seen as an upper triangle, whichever triangle holds it.
// Below this point "R" means that view. For a lower factor it is Lᵀ, which is the R of
// conj(A). So the kernels never conjugate: vectors are conjugated on their way in and out.
type matrix[F num.Float] struct {
	tile.Storage[number[F]]
	n int
}

// viewOf returns f, whose shape has been checked, as a matrix.
func viewOf[F num.Float, T Complex](f *Factor[T]) (m matrix[F]) {
	m.View(nil, f.Stride, f.Lower)
	m.Data, m.n = recast[number[F]](f.Data), f.N // Passed to View, Data would escape to the heap.
	return m
}

// dropLeading narrows the view to the triangle that starts at R(count, count), for count < n.
func (m *matrix[F]) dropLeading(count int) {
	m.Data = m.Data[m.Index(count, count):]
	m.n -= count
}

// transpose exchanges the view's rows and columns. Only the solve kernel is used on the
// result, in tiles left of the diagonal.
func (m *matrix[F]) transpose() { m.RowStep, m.ColStep = m.ColStep, m.RowStep }

// storedRow returns the triangle's part of row i of the storage.
func (m *matrix[F]) storedRow(i int) []number[F] {
	row, _ := m.Run(tile.Triangle(m.n), i)
	return row
}

// packedLength is the number of elements in the triangle.
func (m *matrix[F]) packedLength() int { return m.n * (m.n + 1) / 2 }

// save copies the rows of the storage to packed, end to end.
func (m *matrix[F]) save(packed []number[F]) {
	for i := range m.n {
		copied := copy(packed, m.storedRow(i))
		packed = packed[copied:]
	}
}

// exchange swaps the triangle with one that save has packed.
func (m *matrix[F]) exchange(packed []number[F]) {
	for i := range m.n {
		row := m.storedRow(i)
		for j := range row {
			row[j], packed[j] = packed[j], row[j]
		}
		packed = packed[len(row):]
	}
}

// isFinite reports whether the triangle is free of NaN and Inf.
func (m *matrix[F]) isFinite() bool {
	if num.IsFinite(m.scan()) {
		return true
	}
	// Finite elements may have overflowed the sum alone.
	for i := range m.n {
		if !allFinite(m.storedRow(i)) {
			return false
		}
	}
	return true
}

// checkResult takes a sum of all that was written, and looks at the elements only if that
// is not finite.
func (m *matrix[F]) checkResult(sum float64) error {
	if !num.IsFinite(sum) && !m.isFinite() {
		return chol.ErrNotFinite
	}
	return nil
}

// refusal is the error for a pivot that came out as the unusable value given.
func (m *matrix[F]) refusal(pivot float64) error {
	if err := m.checkResult(pivot); err != nil {
		return err
	}
	return chol.ErrNotPositiveDefinite
}

// phases gathers the bits of some pivots, to tell without a branch on each whether any has
// an imaginary part or a minus sign.
type phases struct{ re, im uint64 }

func (p phases) with(pivot complex128) phases {
	return phases{p.re | math.Float64bits(real(pivot)), p.im | math.Float64bits(imag(pivot))}
}

// found looks at the sign bit of the real parts, and at all but that of the imaginary parts.
func (p phases) found() bool { return p.re>>63|p.im<<1 != 0 }

// hasPhases reports whether some pivot has an imaginary part or a minus sign.
func (m *matrix[F]) hasPhases() bool {
	var seen phases
	step := uint(m.RowStep + m.ColStep)
	data := m.Data[:uint(m.n-1)*step+1]
	for at := uint(0); at < uint(len(data)); at += step {
		seen = seen.with(data[at].wide())
	}
	return seen.found()
}

// removePhases multiplies each row by the phase that makes its pivot real and non-negative,
// which leaves RᴴR alone. One part of an element can overflow on the way, and the result
// says whether any did.
func (m *matrix[F]) removePhases() error {
	var sum F
	for k := range m.n {
		pivot := m.At(k, k)
		if pivot.im == 0 && !math.Signbit(float64(pivot.re)) {
			continue
		}
		size, phase := polar(pivot.wide())
		*pivot = number[F]{re: F(size)}
		sum += pivot.re
		for j := k + 1; j < m.n; j++ {
			r := m.At(k, j)
			*r = narrow[F](cmplx.Conj(phase) * r.wide())
			sum += r.re + r.im
		}
	}
	return m.checkResult(float64(sum))
}

// inspectDiagonal refuses a pivot that is zero or not finite. It reports whether the solve
// kernel can divide by them all: each must be real, and large enough to have a reciprocal.
func (m *matrix[F]) inspectDiagonal() (invertible bool, err error) {
	invertible = true
	for k := range m.n {
		switch r := *m.At(k, k); {
		case !num.IsFinite(r.re) || !num.IsFinite(r.im):
			return false, chol.ErrNotFinite
		case r == number[F]{}:
			err = chol.ErrNotPositiveDefinite
		case r.im != 0 || num.Abs(r.re) < num.LeastNormal[F]():
			invertible = false
		}
	}
	return invertible, err
}
