//go:build peers

package peers

// int eigen_complex(double *data, int n, const double *x, double sigma, long repeats);
// int eigen_complex_llt(const double *a, int n, double *out, long repeats);
// int qrupdate_complex(double *data, int n, const double *x, double sigma, long repeats);
import "C"

import (
	"unsafe"

	"github.com/chol/chol/bench/internal/work"
)

func firstPart(x []complex128) *C.double { return (*C.double)(unsafe.Pointer(&x[0])) }

// ComplexEigen repeats a rank-one change of the upper triangle, as a column-major L.
func ComplexEigen(p *work.Complex[complex128], sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("Eigen", C.eigen_complex(firstPart(p.Data), C.int(p.N), firstPart(p.X), C.double(sigma), C.long(repeats)))
	}
}

// ComplexEigenLLT is Complex.Factorize by Eigen, which leaves an upper factor in out.
func ComplexEigenLLT(p *work.Complex[complex128], out []complex128) work.Loop {
	a := p.Definite()
	return func(repeats int) {
		mustSucceed("Eigen", C.eigen_complex_llt(firstPart(a), C.int(p.N), firstPart(out), C.long(repeats)))
	}
}

// ComplexQrupdate repeats zch1up or zch1dn, by the sign of sigma, on the lower triangle
// as a column-major R.
func ComplexQrupdate(p *work.Complex[complex128], sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("qrupdate", C.qrupdate_complex(firstPart(p.Data), C.int(p.N), firstPart(p.X), C.double(sigma), C.long(repeats)))
	}
}
