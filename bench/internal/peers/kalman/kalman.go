//go:build peers

// Package kalman is the plain covariance filter in Eigen, with every size known at compile
// time. It imports nothing of the library, so that a change there does not compile it again.
package kalman

// #cgo CXXFLAGS: -O3 -march=native -DNDEBUG -I/usr/include/eigen3
// int eigen_kalman(int n, int m, int form, const double *f, const double *q, const double *h, const double *z,
//                  double variance, double *states, double *covariances, int count, long repeats);
import "C"

// Forms is the number of ways in which the filter is written. Which is fastest depends on the sizes.
const Forms = 4

// A Model has row-major matrices: the transition F, the process noise Q, and a row of H
// for each reading in Z.
type Model struct {
	F, Q, H, Z []float64
	Variance   float64
}

// Loop repeats a step of each filter. It is built for 4 states with 2 readings, 9 with 3,
// and 15 with 6, and panics for other sizes.
func (m Model) Loop(form int, states, covariances []float64) func(repeats int) {
	n := len(m.H) / len(m.Z)
	first := func(x []float64) *C.double { return (*C.double)(&x[0]) }
	return func(repeats int) {
		status := C.eigen_kalman(C.int(n), C.int(len(m.Z)), C.int(form), first(m.F), first(m.Q), first(m.H), first(m.Z),
			C.double(m.Variance), first(states), first(covariances), C.int(len(states)/n), C.long(repeats))
		if status != 0 {
			panic("Eigen's filter was not built for these sizes")
		}
	}
}
