package methods

import (
	"hash/crc32"

	"github.com/chol/chol"
	"github.com/chol/chol/cchol"
)

// A call hands a row its arguments by name, and takes the method's results.
type call[T number] struct{ t *trial }

func (c call[T]) slice(name string) []T { return view[T](c.t.arg(name)) }
func (c call[T]) scalar(name string) T  { return c.slice(name)[0] }

// reals and real are for what is float64 whatever T is, such as a complex factor's weights.
func (c call[T]) reals(name string) []float64 { return view[float64](c.t.arg(name)) }
func (c call[T]) real(name string) float64    { return c.reals(name)[0] }

func (c call[T]) ints(name string) []int { return view[int](c.t.arg(name)) }
func (c call[T]) ok() []bool             { return view[bool](c.t.arg("ok")) }
func (c call[T]) index(name string) int  { return c.t.arg(name).index }

// stride returns the distance between the rows of a matrix or a set of vectors.
func (c call[T]) stride(name string) int {
	b := c.t.arg(name)
	b.strideUsed = true
	return b.stride
}

// count returns the number of vectors in a set.
func (c call[T]) count(name string) int {
	b := c.t.arg(name)
	b.countUsed = true
	return b.count
}

// result records a number that the method returned, and passes on the error:
//
//	return a.result(f.Mahalanobis(a.slice("x")))
func (c call[T]) result(value T, err error) error {
	c.t.results = append(c.t.results, widen(value))
	return err
}

func (c call[T]) realResult(value float64, err error) error {
	return call[float64](c).result(value, err)
}

func (c call[T]) intResult(value int, err error) error { return c.realResult(float64(value), err) }

// textResult records a string, by its checksum.
func (c call[T]) textResult(text string) error {
	return c.realResult(float64(crc32.ChecksumIEEE([]byte(text))), nil)
}

// factorArg returns an argument of the form factor or transposedFactor as a chol.Factor.
func factorArg[T chol.Float](c call[T], name string) chol.Factor[T] {
	b := c.t.arg(name)
	b.isFactor = true
	return chol.Factor[T]{N: c.t.n, Stride: c.stride(name), Data: c.slice(name), Lower: b.transposed}
}

// complexArg is factorArg for a cchol.Factor.
func complexArg[T cchol.Complex](c call[T], name string) cchol.Factor[T] {
	b := c.t.arg(name)
	b.isFactor = true
	return cchol.Factor[T]{N: c.t.n, Stride: c.stride(name), Data: c.slice(name), Lower: b.transposed}
}
