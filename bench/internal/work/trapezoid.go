package work

import "github.com/chol/chol"

// FirstRows repeats RankK on that many rows of the factor, and keeps what is left of the vectors.
func (p *Problem[T]) FirstRows(f *chol.Factor[T], rows int, alpha []T) Loop {
	t := chol.Trapezoid[T]{N: rows, Cols: f.N, Stride: f.Stride, Data: f.Data, Lower: f.Lower}
	rest := make([]T, len(alpha)*f.N)
	return repeat(func() error { return t.RankK(alpha, p.X, p.N, rest, f.N) })
}
