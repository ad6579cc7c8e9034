//go:build peers

// Package avx2 is Eigen built for AVX2 and nothing wider.
package avx2

// #cgo CXXFLAGS: -O3 -DNDEBUG -I/usr/include/eigen3
// #cgo amd64 CXXFLAGS: -march=haswell -mtune=native
// int eigen_avx2(double *data, int n, const double *x, int k, double sigma, long repeats);
import "C"

import "github.com/chol/chol/bench/internal/work"

// Eigen repeats a rank-one change of the upper triangle.
func Eigen(p *work.Problem[float64], sigma float64) work.Loop {
	return func(repeats int) {
		if C.eigen_avx2((*C.double)(&p.Data[0]), C.int(p.N), (*C.double)(&p.X[0]), 1, C.double(sigma), C.long(repeats)) != 0 {
			panic("Eigen refused a downdate")
		}
	}
}
