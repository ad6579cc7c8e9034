package gonumchol

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/chol/chol"
)

// View64 returns a factor that shares t's memory: R if t is upper, and L if it is
// lower. It returns an error if t has a unit diagonal or is neither upper nor lower. It
// does not check t's sizes, since each method of the factor does.
//
// Do not change a [mat.Cholesky] through a view of its RawU. gonum stores the
// condition number, which goes stale: Cond is then wrong, and the solves miss a
// [mat.Condition] or report a false one. Calling c.SetFromU(c.RawU()) afterwards
// repairs it. The RawU of this package's [Cholesky] is likewise only for reading.
func View64(t blas64.Triangular) (*chol.Factor[float64], error) {
	return view(t.Uplo, t.Diag, t.N, t.Stride, t.Data)
}

// View32 is [View64] in single precision.
func View32(t blas32.Triangular) (*chol.Factor[float32], error) {
	return view(t.Uplo, t.Diag, t.N, t.Stride, t.Data)
}

func view[T chol.Float](uplo blas.Uplo, diag blas.Diag, n, stride int, data []T) (*chol.Factor[T], error) {
	if uplo != blas.Upper && uplo != blas.Lower {
		return nil, fmt.Errorf("gonumchol: Uplo = %q is neither blas.Upper nor blas.Lower", byte(uplo))
	}
	if diag == blas.Unit {
		return nil, errors.New("gonumchol: Diag is blas.Unit, but a Cholesky factor must store its diagonal")
	}
	return &chol.Factor[T]{N: n, Stride: stride, Data: data, Lower: uplo == blas.Lower}, nil
}
