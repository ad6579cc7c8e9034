package chol_test

import (
	"math"
	"slices"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
)

// A model is the matrix A itself, changed by the definition of each call.
type model struct {
	a check.Dense

	// Rounding errors in A(i, j) are relative to sizes[i]·sizes[j]. A size is at least the
	// root of the largest that a diagonal element has been, since an error stays when A shrinks.
	sizes []float64
	steps int
}

func newModel(a check.Dense) model {
	m := model{a: a, sizes: make([]float64, len(a))}
	for j := range a {
		m.sizes[j] = math.Sqrt(a[j][j])
	}
	return m
}

// add makes A + alpha·xxᵀ.
func (m *model) add(alpha float64, x []float64) {
	m.steps++
	for i, row := range m.a {
		for j := range row {
			row[j] += alpha * x[i] * x[j]
		}
		m.sizes[i] = math.Sqrt(m.sizes[i]*m.sizes[i] + math.Abs(alpha)*x[i]*x[i])
	}
}

// transform makes M·A·Mᵀ, for an M of any number of rows.
func (m *model) transform(by check.Dense) {
	half, sizes := check.Zeros(len(by), len(m.a)), make([]float64, len(by))
	for i, row := range by {
		for j, v := range row {
			for k := 0; k < len(row) && v != 0; k++ {
				half[i][k] += v * m.a[j][k]
			}
			sizes[i] += math.Abs(v) * m.sizes[j]
		}
	}
	m.a = check.Zeros(len(by), len(by)).Map(func(i, j int, _ float64) float64 { return plainDot(half[i], by[j]) })
	m.sizes = sizes
	m.steps++
}

// choose keeps the given variables, in the given order.
func (m *model) choose(variables []int) {
	a, sizes := m.a, m.sizes
	m.a = check.Zeros(len(variables), len(variables)).Map(func(i, j int, _ float64) float64 { return a[variables[i]][variables[j]] })
	m.sizes = make([]float64, len(variables))
	for i, variable := range variables {
		m.sizes[i] = sizes[variable]
	}
	m.steps++
}

// extend adds a last variable.
func (m *model) extend(column []float64) {
	for i := range m.a {
		m.a[i] = append(m.a[i], column[i])
	}
	m.a = append(m.a, slices.Clone(column))
	m.sizes = append(m.sizes, math.Sqrt(column[len(column)-1]))
}

func plainDot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// slack bounds the relative error of one element, in the factor and the model together.
func (m *model) slack(eps float64) float64 {
	return (8 + 2*math.Sqrt(float64(len(m.a)))) * float64(1+m.steps) * eps
}

// requireHeldBy fails unless RᵀR is A.
func (m *model) requireHeldBy(t *testing.T, r check.Dense, eps float64, after string) {
	if len(r) != len(m.a) {
		t.Fatalf("after %s on %s, the order is %d, want %d", after, chol.Kernel(), len(r), len(m.a))
	}
	columns, slack := r.Transposed(), m.slack(eps)
	for i, row := range m.a {
		for j := i; j < len(row); j++ {
			got := plainDot(columns[i][:i+1], columns[j])
			if !(math.Abs(got-row[j]) <= slack*m.sizes[i]*m.sizes[j]) {
				t.Fatalf("after %s on %s, A(%d, %d) of %d is %g, want %g", after, chol.Kernel(), i, j, len(r), got, row[j])
			}
		}
	}
}
