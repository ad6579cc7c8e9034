package gonumchol

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

// Below these orders, plain loops finish before chol's methods have made up for their copies.
const leastGramOrder, leastInverseOrder = 9, 4

// RawU returns U with no copy, as a [*mat.TriDense], or nil if c is empty. It is
// for reading, until c next changes. Its stride may be larger than its order.
func (c *Cholesky) RawU() mat.Triangular {
	if c.IsEmpty() {
		return nil
	}
	return &c.state.u
}

// CholeskyTo makes dst an independent copy of c, whatever dst's order was, for the
// functions that take a [*mat.Cholesky]. It costs O(n²), most of it gonum's estimate
// of the condition number. That is made from U alone, as after a change, so it can
// be larger than the one that follows Factorize.
func (c *Cholesky) CholeskyTo(dst *mat.Cholesky) {
	u := &c.read().u
	dst.Reset()
	dst.SetFromU(u)
}

// UTo copies U to dst, which must be empty, or upper triangular of A's order.
func (c *Cholesky) UTo(dst *mat.TriDense) { copyTriangle(dst, &c.read().u) }

// LTo copies Uᵀ to dst, which must be empty, or lower triangular of A's order.
func (c *Cholesky) LTo(dst *mat.TriDense) { copyTriangle(dst, c.read().u.TTri()) }

func copyTriangle(dst *mat.TriDense, src mat.Triangular) {
	n, kind := src.Triangle()
	if dst.IsEmpty() {
		dst.ReuseAsTri(n, kind)
	}
	switch dstN, dstKind := dst.Triangle(); {
	case dstN != n:
		panic(mat.ErrShape)
	case dstKind != kind:
		panic(mat.ErrTriangle)
	}
	dst.Copy(src)
}

// ToSym multiplies A out into dst, which must be empty or of A's order.
func (c *Cholesky) ToSym(dst *mat.SymDense) {
	f := &c.read().factor
	a := sizedSymmetric(dst, f.N)
	if f.N >= leastGramOrder && fillUpper(a, f.Gram) == nil {
		return
	}
	// Unlike Gram, this delivers NaN and Inf.
	for i := range f.N {
		for j := i; j < f.N; j++ {
			var sum float64
			for at := 0; at <= i*f.Stride; at += f.Stride {
				sum += f.Data[at+i] * f.Data[at+j]
			}
			a.Data[i*a.Stride+j] = sum
		}
	}
}

// fillUpper writes only a's upper triangle, as gonum does, by a method that writes both.
func fillUpper(a blas64.Symmetric, method func([]float64, int) error) error {
	n := a.N
	buffer := takeScratch(n, n)
	defer buffer.release()
	square := buffer.vector(n * n)
	if err := method(square, n); err != nil {
		return err
	}
	for i := range n {
		copy(a.Data[i*a.Stride+i:], square[i*n+i:(i+1)*n])
	}
	return nil
}
