package cchol

import (
	"math"
	"math/cmplx"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/num"
)

// A matrix is a factor of order n seen as R, whichever triangle holds it. For a lower
// factor that is Lᵀ, which is the R of conj(A), so the kernels never conjugate.
type matrix[F num.Float] struct {
	Data             []number[F]
	RowStep, ColStep int
	n                int
}

// storedRow returns the triangle's part of row i of the storage.
func storedRow[Element any](data []Element, n, stride int, lower bool, i int) []Element {
	if lower {
		return data[i*stride:][:i+1]
	}
	return data[i*stride+i:][:n-i]
}

// view sets each field in place, as tile.Matrix.View does.
func (m *matrix[F]) view(data []number[F], n, stride int, lower bool) {
	m.Data, m.n, m.RowStep, m.ColStep = data, n, stride, 1
	if lower {
		m.RowStep, m.ColStep = 1, stride
	}
}

func (m *matrix[F]) at(i, j int) *number[F] { return &m.Data[i*m.RowStep+j*m.ColStep] }

// isLower reports whether R's columns are contiguous, and not its rows.
func (m *matrix[F]) isLower() bool { return m.ColStep != 1 }

func (m *matrix[F]) storedRow(i int) []number[F] {
	return storedRow(m.Data, m.n, max(m.RowStep, m.ColStep), m.isLower(), i)
}

// eachRow pairs the rows of the storage with their places in a packed triangle.
func (m *matrix[F]) eachRow(packed []number[F], visit func(row, place []number[F])) {
	for i := range m.n {
		row := m.storedRow(i)
		visit(row, packed[:len(row)])
		packed = packed[len(row):]
	}
}

func (m *matrix[F]) save(packed []number[F]) {
	m.eachRow(packed, func(row, place []number[F]) { copy(place, row) })
}

func (m *matrix[F]) exchange(packed []number[F]) {
	m.eachRow(packed, func(row, place []number[F]) {
		for j := range row {
			row[j], place[j] = place[j], row[j]
		}
	})
}

func (m *matrix[F]) isFinite() bool {
	for i := range m.n {
		if !allFinite(m.storedRow(i)) {
			return false
		}
	}
	return true
}

// checkResult takes a sum of all that was written. A finite sum proves a finite
// factor, but finite elements may also have overflowed the sum alone.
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

// hasPhases reports whether some diagonal element has an imaginary part or a minus sign.
func (m *matrix[F]) hasPhases() bool {
	var re, im uint64
	step := uint(m.RowStep + m.ColStep)
	data := m.Data[:uint(m.n-1)*step+1]
	for at := uint(0); at < uint(len(data)); at += step {
		re |= math.Float64bits(float64(data[at].re))
		im |= math.Float64bits(float64(data[at].im))
	}
	return re>>63|im<<1 != 0
}

// removePhases turns each row until its diagonal is real and non-negative, which
// leaves RᴴR alone.
func (m *matrix[F]) removePhases() {
	for k := range m.n {
		r := m.at(k, k)
		if r.im == 0 && !math.Signbit(float64(r.re)) {
			continue
		}
		size, phase := polar(r.wide())
		*r = number[F]{re: F(size)}
		for j := k + 1; j < m.n; j++ {
			*m.at(k, j) = narrow[F](cmplx.Conj(phase) * m.at(k, j).wide())
		}
	}
}
