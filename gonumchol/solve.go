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
	x := dst.RawVector()
	s.solve(blas64.General{Rows: x.N, Cols: 1, Stride: x.Inc, Data: x.Data})
	return s.conditionError()
}

// SolveTo sets dst to A⁻¹b. dst must be empty or of b's shape, and may be b. It reports an
// ill-conditioned A as [Cholesky.SolveVecTo] does.
func (c *Cholesky) SolveTo(dst *mat.Dense, b mat.Matrix) error {
	s := c.read()
	s.solveMatrix(dst, b)
	return s.conditionError()
}

// SolveCholTo sets dst to A⁻¹B, where b holds B. dst must be empty or of A's shape.
// It reports an ill-conditioned A as [Cholesky.SolveVecTo] does.
func (c *Cholesky) SolveCholTo(dst *mat.Dense, b *Cholesky) error {
	s, right := c.read(), &b.read().u
	s.solveMatrix(dst, right.T())
	blas64.Trmm(blas.Right, blas.NoTrans, 1, right.RawTriangular(), dst.RawMatrix())
	return s.conditionError()
}

// InverseTo sets dst to A⁻¹. dst must be empty or of A's order. It reports an
// ill-conditioned A as [Cholesky.SolveVecTo] does.
func (c *Cholesky) InverseTo(dst *mat.SymDense) error {
	s := c.read()
	raw := sizedSymmetric(dst, s.factor.N)
	if raw.N >= leastInverseOrder && fillUpper(raw, s.factor.Inverse) == nil {
		return s.conditionError()
	}
	// Unlike Inverse, this delivers NaN and Inf.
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
	s.solve(x)
}

// solve overwrites x with A⁻¹x.
func (s *state) solve(x blas64.General) {
	var solved bool
	switch {
	case x.Stride == 1:
		solved = s.factor.Solve(x.Data[:x.Rows]) == nil
	case x.Cols == 1 || x.Rows >= leastTransposedOrder(x.Cols):
		solved = s.solveColumns(x) == nil
	}
	if !solved {
		// Unlike chol, this delivers the NaN and Inf that gonum's callers expect.
		lapack64.Potrs(s.u.RawTriangular(), x)
	}
}

// solveColumns works in a transposed copy, since SolveK takes rows. An error leaves x alone.
func (s *state) solveColumns(x blas64.General) error {
	buffer := takeScratch(x.Rows, x.Cols)
	defer buffer.release()
	rows := blas64.General{Rows: x.Cols, Cols: x.Rows, Stride: x.Rows, Data: buffer.vector(x.Rows * x.Cols)}
	transpose(rows, x)
	if err := s.factor.SolveK(rows.Rows, rows.Data, rows.Stride); err != nil {
		return err
	}
	transpose(x, rows)
	return nil
}

// transpose takes so few rows of src at a time that they stay in the cache.
func transpose(dst, src blas64.General) {
	const run = 128
	for start := 0; start < dst.Cols; start += run {
		for i := range dst.Rows {
			row, column := dst.Data[i*dst.Stride:][start:min(dst.Cols, start+run)], src.Data[start*src.Stride+i:]
			for j := range row {
				row[j] = column[j*src.Stride]
			}
		}
	}
}
