package work

import (
	"slices"
	"time"

	"github.com/chol/chol"
)

// Copies is equal factors of one matrix, end to end. Their other triangles are zero,
// as qrupdate needs.
type Copies[T chol.Float] struct {
	N, Count int
	Data     []T
	matrix   []T
	factors  []chol.Factor[T]
}

// Copies returns count factors of p.Definite().
func (p *Problem[T]) Copies(lower bool, count int) *Copies[T] {
	a := p.Definite()
	f := chol.Factor[T]{N: p.N, Stride: p.N, Data: make([]T, p.N*p.N), Lower: lower}
	must(f.Factorize(a, p.Stride))
	data := slices.Repeat(f.Data, count)
	return &Copies[T]{N: p.N, Count: count, Data: data, matrix: a, factors: endToEnd(data, p.N, lower)}
}

// Column returns column i of the matrix, as it was before any move.
func (c *Copies[T]) Column(i int) []T { return c.matrix[i*c.N:][:c.N] }

// Move repeats that method on the first factor.
func (c *Copies[T]) Move(from, to int) Loop {
	return repeat(func() error { return c.factors[0].Move(from, to) })
}

// A RoundTrip repeats two calls that undo each other, and times each by itself.
type RoundTrip func(repeats int) (there, back time.Duration)

// DeleteAndInsert repeats the removal of variable i from every factor, and then its
// return. With enough factors, the clock does not show in the times.
func (c *Copies[T]) DeleteAndInsert(i int) RoundTrip {
	column := c.Column(i)
	return func(repeats int) (there, back time.Duration) {
		origin := time.Now()
		for range repeats {
			start := time.Since(origin)
			for j := range c.factors {
				must(c.factors[j].Delete(i))
			}
			middle := time.Since(origin)
			for j := range c.factors {
				must(c.factors[j].Insert(i, column))
			}
			there, back = there+middle-start, back+time.Since(origin)-middle
		}
		return there, back
	}
}
