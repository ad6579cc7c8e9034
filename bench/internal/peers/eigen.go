//go:build peers

package peers

// int eigen_native(double *data, int n, const double *x, int k, double sigma, long repeats);
// int eigen_avx2(double *data, int n, const double *x, int k, double sigma, long repeats);
// int eigen_fixed(double *data, int n, const double *x, int count, double sigma, long repeats);
import "C"

import "github.com/chol/chol/bench/internal/work"

// Eigen repeats k rank-one changes of the upper triangle.
func Eigen(p *problem, k int, sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("Eigen", C.eigen_native(first(p.Data), C.int(p.N), first(p.X), C.int(k), C.double(sigma), C.long(repeats)))
	}
}

// EigenAVX2 repeats one such change, by an Eigen built for AVX2 and nothing wider.
func EigenAVX2(p *problem, sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("Eigen", C.eigen_avx2(first(p.Data), C.int(p.N), first(p.X), 1, C.double(sigma), C.long(repeats)))
	}
}

// HasFixedEigen reports whether FixedEigen was built for order n.
func HasFixedEigen(n int) bool { return C.eigen_fixed(nil, C.int(n), nil, 0, 1, 0) == 0 }

// FixedEigen repeats an update or downdate of every factor in turn, by the sign of
// sigma, with an Eigen that knows the order at compile time.
func FixedEigen(m *work.Many[float64], sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("fixed-size Eigen", C.eigen_fixed(first(m.Data), C.int(m.N), first(m.X), C.int(m.Count), C.double(sigma), C.long(repeats)))
	}
}
