package gonumchol

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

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
	dst.Zero()
	// Each row of U adds its outer product to the block that it reaches.
	for k := range f.N {
		row := blas64.Vector{N: f.N - k, Inc: 1, Data: f.Data[k*f.Stride+k:]}
		block := blas64.Symmetric{Uplo: blas.Upper, N: row.N, Stride: a.Stride, Data: a.Data[k*a.Stride+k:]}
		blas64.Syr(1, row, block)
	}
}
