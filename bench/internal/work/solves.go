package work

import "github.com/chol/chol"

// SolveK repeats a copy of all the problem's vectors, and their solve at once by the
// method "Solve", "Forward" or "Backward".
func (p *Problem[T]) SolveK(f *chol.Factor[T], method string) Loop {
	b, k := make([]T, len(p.X)), len(p.X)/p.N
	solve := map[string]func(int, []T, int) error{"Solve": f.SolveK, "Forward": f.ForwardK, "Backward": f.BackwardK}[method]
	return repeat(func() error {
		copy(b, p.X)
		return solve(k, b, p.N)
	})
}

// EachSolve is SolveK, a vector at a time.
func (p *Problem[T]) EachSolve(f *chol.Factor[T], method string) Loop {
	b := make([]T, len(p.X))
	solve := map[string]func([]T) error{"Solve": f.Solve, "Forward": f.Forward, "Backward": f.Backward}[method]
	return repeat(func() (err error) {
		copy(b, p.X)
		for at := 0; at < len(b) && err == nil; at += p.N {
			err = solve(b[at:][:p.N])
		}
		return err
	})
}

// Query repeats the method of that name, which only reads the factor.
func (p *Problem[T]) Query(f *chol.Factor[T], method string) Loop {
	x, a := make([]T, p.N), make([]T, p.N*p.N)
	return repeat(map[string]func() error{
		"MulL":        func() error { copy(x, p.X); return f.MulL(x) },
		"MulR":        func() error { copy(x, p.X); return f.MulR(x) },
		"Gram":        func() error { return f.Gram(a, p.N) },
		"Inverse":     func() error { return f.Inverse(a, p.N) },
		"Mahalanobis": func() error { _, err := f.Mahalanobis(p.X[:p.N]); return err },
		"Cond":        func() error { _, err := f.Cond(); return err },
	}[method])
}
