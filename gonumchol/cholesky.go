package gonumchol

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Callers may compare what they recover, so these equal gonum's unexported values.
const (
	panicEmpty    = "mat: invalid Cholesky factorization"
	panicLength   = "mat: improper slice length"
	panicNotUpper = "cholesky: matrix must be upper triangular"
	panicOverlap  = "mat: bad region: overlap"
	panicScale    = "cholesky: scaling by a non-positive constant"
)

// Cholesky holds a positive definite matrix A as the upper triangular U with
// A = UᵀU. It has the methods of [mat.Cholesky].
//
// The zero value is empty, and a method that needs the factor panics on an empty Cholesky.
// Any number of goroutines may read one Cholesky while none changes it. Cond, the solves
// and passing it as an argument all count as reading.
//
// [Cholesky.Clone] copies a factor, and assignment shares it, as in gonum: after old := c, a
// change to either shows in both. There are two exceptions, which give their receiver a
// factor of its own and leave the other value as it was: [Cholesky.ExtendVecSym], and a Clone
// from a factor of another order.
type Cholesky struct {
	// A pointer keeps the atomic out of Cholesky, which vet then lets users assign.
	state *state
}

var _ mat.Symmetric = (*Cholesky)(nil)

// read returns the state of a Cholesky that must not be empty.
func (c *Cholesky) read() *state {
	if c.IsEmpty() {
		panic(panicEmpty)
	}
	return c.state
}

// write returns the state of a Cholesky that is about to be overwritten.
func (c *Cholesky) write() *state {
	if c.state == nil {
		c.state = new(state)
	}
	return c.state
}

// mustFit panics unless c is empty or of order n.
func (c *Cholesky) mustFit(n int) {
	if !c.IsEmpty() && c.state.factor.N != n {
		panic(mat.ErrShape)
	}
}

// IsEmpty reports whether c holds no factor, and so can receive one of any order.
func (c *Cholesky) IsEmpty() bool { return c.SymmetricDim() == 0 }

// Reset empties c, and keeps its memory for the next factor.
func (c *Cholesky) Reset() {
	if c.state != nil {
		c.state.factor.N = 0
		c.state.u.Reset()
	}
}

// Factorize sets c to the factorization of a. c may have had any order before. If a holds
// NaN or Inf, or is not positive definite, it empties c and returns false.
func (c *Cholesky) Factorize(a mat.Symmetric) (ok bool) {
	s := c.write()
	s.resize(a.SymmetricDim())
	f := &s.factor
	copyUpper(f.Data, f.Stride, a)
	norm := lapack64.Lansy(mat.CondNorm, s.symmetric(), s.work)
	if f.Factorize(f.Data, f.Stride) != nil {
		c.Reset()
		return false
	}
	s.setCondition(conditionOfNorm(norm))
	return true
}

// copyUpper writes the upper triangle of a to dst.
func copyUpper(dst []float64, stride int, a mat.Symmetric) {
	var raw blas64.Symmetric
	if a, ok := a.(mat.RawSymmetricer); ok {
		raw = a.RawSymmetric()
	}
	// Going backwards lets a be the Cholesky that owns dst.
	n := a.SymmetricDim()
	for i := n - 1; i >= 0; i-- {
		row := dst[i*stride:][:n]
		if raw.Uplo == blas.Upper {
			copy(row[i:], raw.Data[i*raw.Stride+i:])
			continue
		}
		for j := n - 1; j >= i; j-- {
			row[j] = a.At(i, j)
		}
	}
}

// SetFromU copies t into c as its factor U. It panics if t is lower triangular, or
// if c is neither empty nor of t's order.
func (c *Cholesky) SetFromU(t mat.Triangular) {
	n, kind := t.Triangle()
	if kind != mat.Upper {
		panic(panicNotUpper)
	}
	c.mustFit(n)
	s := c.write()
	s.resize(n)
	s.u.Copy(t)
	s.setCondition(conditionOfNorm(s.normFromFactor(s.work)))
}

// Clone makes c an independent copy of src. c may have had any order before.
func (c *Cholesky) Clone(src *Cholesky) {
	from := src.read()
	if c.SymmetricDim() != from.factor.N {
		c.state = c.state.successor()
	}
	c.state.copyFrom(from)
}

// SymmetricDim returns the order of A, or 0 if c is empty.
func (c *Cholesky) SymmetricDim() int {
	if c.state == nil {
		return 0
	}
	return c.state.factor.N
}

// Dims returns the order of A twice.
func (c *Cholesky) Dims() (rows, cols int) { return c.SymmetricDim(), c.SymmetricDim() }

// T returns c, because A is symmetric.
func (c *Cholesky) T() mat.Matrix { return c }

// At computes element (i, j) of A, in O(n).
func (c *Cholesky) At(i, j int) float64 {
	switch n := c.SymmetricDim(); {
	case i < 0 || i >= n:
		panic(mat.ErrRowAccess)
	case j < 0 || j >= n:
		panic(mat.ErrColAccess)
	}
	f, length := &c.state.factor, min(i, j)+1
	return blas64.Dot(
		blas64.Vector{N: length, Inc: f.Stride, Data: f.Data[i:]},
		blas64.Vector{N: length, Inc: f.Stride, Data: f.Data[j:]})
}

// Cond returns gonum's estimate of the condition number of A. The first call after
// a change costs several solves, and later calls reuse its result.
func (c *Cholesky) Cond() float64 { return c.read().estimatedCondition().number }

// LogDet returns the natural logarithm of the determinant of A.
func (c *Cholesky) LogDet() float64 { return c.read().factor.LogDet() }

// Det returns the determinant of A.
func (c *Cholesky) Det() float64 { return math.Exp(c.LogDet()) }
