package work

import (
	"cmp"
	"slices"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
)

// Repeated returns the problems the given number of times over.
func (m *Many[T]) Repeated(times int) *Many[T] {
	return &Many[T]{N: m.N, Count: m.Count * times, Data: slices.Repeat(m.Data, times), X: slices.Repeat(m.X, times)}
}

// Definite returns a symmetric and diagonally dominant matrix for each problem.
func (m *Many[T]) Definite() (a []T) {
	for data := range slices.Chunk(m.Data, m.N*m.N) {
		a = append(a, (&Problem[T]{N: m.N, Stride: m.N, Data: data}).Definite()...)
	}
	return a
}

// reflection returns a dense orthogonal matrix, by which a factor can be transformed for ever.
func reflection[T chol.Float](n int) []T {
	m := make([]T, n*n)
	squares := T(n * (n + 1) * (2*n + 1) / 6) // Those of the normal, which is (1, 2, …, n).
	for i := range n {
		for j := range n {
			m[i*n+j] = -2 * T((i+1)*(j+1)) / squares
		}
		m[i*n+i]++
	}
	return m
}

// Batch repeats the method of that name on a batch with copies of the factors. One
// that overwrites its vectors gets a new copy of them each time. "UpdateOfZero" is
// Scale by 0 and then Update.
func (m *Many[T]) Batch(method string) Loop {
	b, ok := batch.New[T](m.Count, m.N), make([]bool, m.Count)
	for i := range m.Count {
		must(b.Set(i, &chol.Factor[T]{N: m.N, Stride: m.N, Data: m.Data[i*m.N*m.N:]}))
	}
	switch method {
	case "Update":
		return repeat(func() error { return b.Update(m.X, ok) })
	case "Downdate":
		return repeat(func() error { return b.Downdate(m.X, ok) })
	case "RankOne":
		alpha := Weights[T](m.Count, 0.5, -0.5, 0)
		return repeat(func() error { return b.RankOne(alpha, m.X, ok) })
	case "Scale":
		alpha := Weights[T](m.Count, 1)
		return repeat(func() error { return b.Scale(alpha, ok) })
	case "Factorize":
		a := m.Definite()
		return repeat(func() error { return b.Factorize(a, ok) })
	case "UpdateOfZero":
		zeros := make([]T, m.Count)
		return repeat(func() error { return cmp.Or(b.Scale(zeros, ok), b.Update(m.X, ok)) })
	case "Observe":
		variance, gain, s := Weights[T](m.Count, 1), make([]T, len(m.X)), make([]T, m.Count)
		return repeat(func() error { return b.Observe(m.X, variance, gain, s, ok) })
	case "Transform":
		mirror := reflection[T](m.N)
		return repeat(func() error { return b.Transform(mirror, ok) })
	case "Mahalanobis":
		dst := make([]T, m.Count)
		return repeat(func() error { return b.Mahalanobis(m.X, dst, ok) })
	case "Gram":
		a := make([]T, len(m.Data))
		return repeat(func() error { return b.Gram(a, ok) })
	case "LogDet":
		dst := make([]float64, m.Count)
		return repeat(func() error { return b.LogDet(dst) })
	}
	x := make([]T, len(m.X))
	apply := map[string]func([]T, []bool) error{
		"Solve": b.Solve, "Forward": b.Forward, "Backward": b.Backward, "MulL": b.MulL, "MulR": b.MulR,
	}[method]
	return repeat(func() error {
		copy(x, m.X)
		return apply(x, ok)
	})
}

// InTurn is Batch as a loop over chol.Factor, for "Update", "Downdate", "Solve", "Factorize"
// and "Transform".
func (m *Many[T]) InTurn(method string) Loop {
	n, own := m.N, m.Repeated(1)
	factors := own.Factors()
	switch method {
	case "Solve":
		return repeat(func() error {
			copy(own.X, m.X)
			for i := range factors {
				must(factors[i].Solve(own.X[i*n:][:n]))
			}
			return nil
		})
	case "Factorize":
		a := m.Definite()
		return repeat(func() error {
			for i := range factors {
				must(factors[i].Factorize(a[i*n*n:], n))
			}
			return nil
		})
	case "Transform":
		mirror := reflection[T](n)
		return repeat(func() error {
			for i := range factors {
				must(factors[i].Transform(mirror, n))
			}
			return nil
		})
	}
	return own.RankOne(method)
}
