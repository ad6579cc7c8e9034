package gonumchol

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// SolveVecTo sets dst to A⁻¹b. dst must be empty or of b's length, and may be b.
// If [Cholesky.Cond] is above [mat.ConditionTolerance], it still solves, and
// returns that number as a [mat.Condition].
func (c *Cholesky) SolveVecTo(dst *mat.VecDense, b mat.Vector) error {
	s := c.read()
	mustBeColumn(b, s.factor.N)
	if dst.IsEmpty() {
		fillVector(dst, b)
	} else {
		// Unlike CopyVec, this checks the length and the overlap, as gonum's solve does.
		dst.ScaleVec(1, b)
	}
	s.solveVector(dst.RawVector())
	return s.conditionError()
}

// SolveTo sets dst to A⁻¹b. dst must be empty or of b's shape, and may be b. Its
// error is that of [Cholesky.SolveVecTo].
func (c *Cholesky) SolveTo(dst *mat.Dense, b mat.Matrix) error {
	s := c.read()
	s.solveMatrix(dst, b)
	return s.conditionError()
}

// SolveCholTo sets dst to A⁻¹B, where b holds B. dst must be empty or of A's shape.
// Its error is that of [Cholesky.SolveVecTo].
func (c *Cholesky) SolveCholTo(dst *mat.Dense, b *Cholesky) error {
	s, right := c.read(), &b.read().u
	s.solveMatrix(dst, right.T())
	blas64.Trmm(blas.Right, blas.NoTrans, 1, right.RawTriangular(), dst.RawMatrix())
	return s.conditionError()
}

// InverseTo sets dst to A⁻¹. dst must be empty or of A's order. Its error is that
// of [Cholesky.SolveVecTo].
func (c *Cholesky) InverseTo(dst *mat.SymDense) error {
	s := c.read()
	raw := sizedSymmetric(dst, s.factor.N)
	inverse := blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: raw.N, Stride: raw.Stride, Data: raw.Data}
	var triangle mat.TriDense
	triangle.SetRawTriangular(inverse)
	triangle.Copy(&s.u)
	if _, ok := lapack64.Potri(inverse); !ok {
		return mat.Condition(math.Inf(1))
	}
	return s.conditionError()
}

func (s *state) solveMatrix(dst *mat.Dense, b mat.Matrix) {
	n, cols := b.Dims()
	if n != s.factor.N {
		panic(mat.ErrShape)
	}
	if dst.IsEmpty() || cols == 0 {
		sizeDense(dst, n, cols)
	}
	x := dst.RawMatrix()
	if x.Rows != n || x.Cols != cols {
		panic(mat.ErrShape)
	}
	dst.Copy(b)
	if cols > n {
		// LAPACK's loops run along the rows of x, which are now the longer way.
		lapack64.Potrs(s.u.RawTriangular(), x)
		return
	}
	for j := range cols {
		s.solveVector(blas64.Vector{N: n, Inc: x.Stride, Data: x.Data[j:]})
	}
}

func (s *state) solveVector(x blas64.Vector) {
	if x.Inc == 1 {
		s.solve(x.Data[:x.N])
		return
	}
	buffer := takeScratch()
	defer buffer.release()
	elements := buffer.vector(x.N)
	blas64.Copy(x, contiguous(elements))
	s.solve(elements)
	blas64.Copy(contiguous(elements), x)
}

func (s *state) solve(x []float64) {
	if s.factor.Solve(x) != nil {
		// chol refuses to deliver NaN or Inf, and gonum's callers expect them.
		lapack64.Potrs(s.u.RawTriangular(), blas64.General{Rows: len(x), Cols: 1, Stride: 1, Data: x})
	}
}
