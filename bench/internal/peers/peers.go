//go:build peers

// Package peers times other libraries and the machine's limits. Each loop runs on
// the C side, so that none is charged for cgo.
package peers

// #cgo CXXFLAGS: -O3 -march=native -DNDEBUG -I/usr/include/eigen3
// #cgo LDFLAGS: -lqrupdate
// int eigen_native(double *data, int n, const double *x, int k, double sigma, long repeats);
// int qrupdate(double *data, int n, const double *x, double sigma, long repeats);
// double read_pass(double *data, long n, int rows, long repeats);
// void in_place_pass(double *data, long n, int rows, double one, long repeats);
// double fused_flops(double half, long flops);
import "C"

import "github.com/chol/chol/bench/internal/work"

type problem = work.Problem[float64]

func first(x []float64) *C.double { return (*C.double)(&x[0]) }

// Eigen repeats k rank-one changes of the upper triangle.
func Eigen(p *problem, k int, sigma float64) work.Loop {
	return func(repeats int) {
		if C.eigen_native(first(p.Data), C.int(p.N), first(p.X), C.int(k), C.double(sigma), C.long(repeats)) != 0 {
			panic("Eigen refused a downdate")
		}
	}
}

// Qrupdate repeats dch1up or dch1dn, by the sign of sigma, on the lower triangle.
func Qrupdate(p *problem, sigma float64) work.Loop {
	return func(repeats int) {
		if C.qrupdate(first(p.Data), C.int(p.N), first(p.X), C.double(sigma), C.long(repeats)) != 0 {
			panic("qrupdate refused a downdate")
		}
	}
}

// PassRows lists how many rows a pass can take at once. The limit is the fastest.
var PassRows = []int{1, 4, 8}

// ReadPass repeats a sum of the upper triangle.
func ReadPass(p *problem, rows int) work.Loop {
	return func(repeats int) { C.read_pass(first(p.Data), C.long(p.N), C.int(rows), C.long(repeats)) }
}

// InPlacePass repeats a multiplication of the upper triangle by 1.
func InPlacePass(p *problem, rows int) work.Loop {
	return func(repeats int) { C.in_place_pass(first(p.Data), C.long(p.N), C.int(rows), 1, C.long(repeats)) }
}

// Flops repeats that many flops of independent FMAs on the widest vectors.
func Flops(count int) work.Loop {
	return func(repeats int) { C.fused_flops(0.5, C.long(count*repeats)) }
}
