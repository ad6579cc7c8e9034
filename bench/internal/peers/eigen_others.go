//go:build peers

package peers

// int eigen_fixed_other(const double *data, int n, const double *x, double *out, int count, long repeats);
import "C"

import "github.com/chol/chol/bench/internal/work"

// FixedEigenSolve is FixedEigen for a solve with each factor, which goes to out.
func FixedEigenSolve(m *work.Many[float64], out []float64) work.Loop {
	return fixedEigenOther(m, m.Data, first(m.X), out[:len(m.X)])
}

// FixedEigenFactorize is FixedEigen for the factors of m.Definite, which go to out.
func FixedEigenFactorize(m *work.Many[float64], out []float64) work.Loop {
	return fixedEigenOther(m, m.Definite(), nil, out[:len(m.Data)])
}

func fixedEigenOther(m *work.Many[float64], data []float64, x *C.double, out []float64) work.Loop {
	return func(repeats int) {
		mustSucceed("fixed-size Eigen", C.eigen_fixed_other(first(data), C.int(m.N), x, first(out), C.int(m.Count), C.long(repeats)))
	}
}
