package batch

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/tile"
)

// No argument can lie in the factors, whose storage is private. But an input may share memory
// with an output, which is written a chunk at a time while later inputs are still to be read.

func overlap[T chol.Float](a, b []T) bool { return len(a) > 0 && len(b) > 0 && tile.Overlap(a, b) }

// clashes reports whether writing one factor's output could spoil another's input. That
// cannot happen if they are the same slice, as in a call that works in place.
func clashes[T chol.Float](input, output []T) bool {
	return overlap(input, output) && (len(input) != len(output) || &input[0] != &output[0])
}

// inputCopies holds pooled copies of inputs that clash with an output. Its zero value holds none.
type inputCopies[T chol.Float] struct{ memory *[]T }

var copyPools tile.Pools

// take returns copies of two inputs, which last until release.
func (c *inputCopies[T]) take(first, second []T) (firstCopy, secondCopy []T) {
	length := len(first) + len(second)
	c.memory = tile.TakeFor[T, []T](&copyPools, 1, length)
	*c.memory = tile.Resize(*c.memory, length)
	firstCopy, secondCopy = (*c.memory)[:len(first)], (*c.memory)[len(first):]
	copy(firstCopy, first)
	copy(secondCopy, second)
	return firstCopy, secondCopy
}

func (c *inputCopies[T]) release() {
	if c.memory != nil {
		tile.Give[T](&copyPools, c.memory)
	}
}
