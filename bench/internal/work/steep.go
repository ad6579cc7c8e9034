package work

import (
	"slices"
	"time"

	"github.com/chol/chol"
)

// UpdateOfCopies repeats an update of count copies of the upper factor, and then restores them.
// The vector is the problem's first, scaled so that ‖R⁻ᵀx‖ is reach. Only the first rank rows
// of the factor are kept, and the rest are zero.
func (p *Problem[T]) UpdateOfCopies(count int, reach float64, rank int) RoundTrip {
	x := slices.Clone(p.X[:p.N])
	length, err := p.Upper().Mahalanobis(x)
	must(err)
	for i := range x {
		x[i] *= T(reach) / length
	}
	start := slices.Clone(p.Data)
	clear(start[rank*p.Stride:])
	factors := make([]chol.Factor[T], count)
	for i := range factors {
		factors[i] = chol.Factor[T]{N: p.N, Stride: p.Stride, Data: slices.Clone(start)}
	}
	return func(repeats int) (there, back time.Duration) {
		origin := time.Now()
		for range repeats {
			before := time.Since(origin)
			for i := range factors {
				must(factors[i].Update(x))
			}
			middle := time.Since(origin)
			for i := range factors {
				copy(factors[i].Data, start)
			}
			there, back = there+middle-before, back+time.Since(origin)-middle
		}
		return there, back
	}
}
