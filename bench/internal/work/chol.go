package work

import (
	"slices"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/paths"
)

// RankOne repeats the method of that name with the problem's first vector.
func (p *Problem[T]) RankOne(f *chol.Factor[T], method string) Loop {
	x, gain := p.X[:p.N], make([]T, p.N)
	return repeat(map[string]func() error{
		"RankOneWhitened": func() error { return f.RankOneWhitened(-1, x) },
		"Observe": func() error {
			_, err := f.Observe(x, 1, gain)
			return err
		},
		"Update":    func() error { return f.Update(x) },
		"Downdate":  func() error { return f.Downdate(x) },
		"DowndateA": func() error { return f.DowndateA(x) },
		"DowndateB": func() error { return f.DowndateB(x) },
		"DowndateC": func() error { return f.DowndateC(x) },
	}[method])
}

// Weights repeats a pattern of weights until there are k.
func Weights[T chol.Float](k int, pattern ...T) []T { return slices.Repeat(pattern, k)[:k] }

// RankK repeats one call with a vector for each weight.
func (p *Problem[T]) RankK(f *chol.Factor[T], alpha []T) Loop {
	return repeat(func() error { return f.RankK(alpha, p.X, p.N) })
}

// EachRankOne makes the same change as RankK, a vector at a time.
func (p *Problem[T]) EachRankOne(f *chol.Factor[T], alpha []T) Loop {
	return repeat(func() (err error) {
		for i := 0; i < len(alpha) && err == nil; i++ {
			err = f.RankOne(alpha[i], p.X[i*p.N:][:p.N])
		}
		return err
	})
}

// Solve repeats the method of that name, each time on a new copy of the first vector.
func (p *Problem[T]) Solve(f *chol.Factor[T], method string) Loop {
	b := make([]T, p.N)
	solve := map[string]func([]T) error{"Solve": f.Solve, "Forward": f.Forward, "Backward": f.Backward}[method]
	return repeat(func() error {
		copy(b, p.X)
		return solve(b)
	})
}

// Factorize repeats a copy of a matrix and its factorization in place.
func (p *Problem[T]) Factorize(lower bool) Loop {
	a := p.Definite()
	f := chol.Factor[T]{N: p.N, Stride: p.Stride, Data: make([]T, len(a)), Lower: lower}
	return repeat(func() error {
		copy(f.Data, a)
		return f.Factorize(f.Data, f.Stride)
	})
}

// LDL repeats a rank-one change of the problem's upper triangle, seen as an LDL.
func (p *Problem[T]) LDL(alpha T) Loop {
	f := chol.LDL[T]{N: p.N, Stride: p.Stride, Data: p.Data}
	return repeat(func() error { return f.RankOne(alpha, p.X[:p.N]) })
}

// On runs the loop on the named kernel path.
func (loop Loop) On(path string) Loop {
	return func(repeats int) {
		defer paths.Use(path)()
		loop(repeats)
	}
}
