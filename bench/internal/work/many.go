package work

import "github.com/chol/chol"

// Many is separate problems of one order, end to end, each with one vector. A call
// on one need not wait for the call before it.
type Many[T chol.Float] struct {
	N, Count int
	Data, X  []T
}

// NewMany returns count problems like those of NewProblem.
func NewMany[T chol.Float](n, count int) *Many[T] {
	m := &Many[T]{N: n, Count: count}
	for i := range count {
		p := seededProblem[T](n, 1, uint64(i))
		m.Data, m.X = append(m.Data, p.Data...), append(m.X, p.X...)
	}
	return m
}

// Factors views the upper triangles.
func (m *Many[T]) Factors() []chol.Factor[T] { return endToEnd(m.Data, m.N, false) }

func endToEnd[T chol.Float](data []T, n int, lower bool) (factors []chol.Factor[T]) {
	for ; len(data) > 0; data = data[n*n:] {
		factors = append(factors, chol.Factor[T]{N: n, Stride: n, Data: data[: n*n : n*n], Lower: lower})
	}
	return factors
}

// RankOne repeats "Update" or "Downdate" on every factor in turn. The calls are
// direct, since a function value would show in so short a time.
func (m *Many[T]) RankOne(method string) Loop {
	factors, n, x := m.Factors(), m.N, m.X
	return map[string]Loop{
		"Update": func(repeats int) {
			for range repeats {
				for i := range factors {
					must(factors[i].Update(x[i*n:][:n]))
				}
			}
		},
		"Downdate": func(repeats int) {
			for range repeats {
				for i := range factors {
					must(factors[i].Downdate(x[i*n:][:n]))
				}
			}
		},
	}[method]
}
