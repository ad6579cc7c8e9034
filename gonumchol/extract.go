package gonumchol

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

// RawU returns U with no copy, as a [*mat.TriDense], or nil if c is empty. The result must
// only be read, and is valid until c next changes. Its stride may be larger than its order.
func (c *Cholesky) RawU() mat.Triangular {
	if c.IsEmpty() {
		return nil
	}
	return &c.state.u
}

// CholeskyTo makes dst an independent copy of c, for the functions that take a
// [*mat.Cholesky]. dst may have had any order before.
//
// Pass such a copy to distmv.NormalRandCov too. That function accepts c itself, as a
// [mat.Symmetric], but then factorizes it again with pivoting, in O(n³) for each sample.
// The samples have the right distribution, but for the same seed they differ from those
// that a [*mat.Cholesky] gives.
//
// CholeskyTo costs O(n²), most of it for gonum's estimate of the condition number. Gonum
// makes that estimate from U alone, so dst.Cond can be larger than after dst.Factorize.
func (c *Cholesky) CholeskyTo(dst *mat.Cholesky) {
	u := &c.read().u
	dst.Reset()
	dst.SetFromU(u)
}

// UTo copies U to dst. It panics unless dst is empty, or is upper triangular of A's order.
func (c *Cholesky) UTo(dst *mat.TriDense) { copyTriangle(dst, &c.read().u) }

// LTo copies Uᵀ to dst. It panics unless dst is empty, or is lower triangular of A's order.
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

// ToSym sets dst to A = UᵀU. It panics unless dst is empty or of A's order.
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

// fillUpper calls a method that writes both triangles of a square, and copies the upper
// one to a. Gonum leaves the lower triangle of a's storage alone.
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
