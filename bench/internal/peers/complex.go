//go:build peers

package peers

// int eigen_complex(double *data, int n, const double *x, double sigma, long repeats);
// int eigen_complex_llt(const double *a, int n, double *out, long repeats);
// int qrupdate_complex(double *data, int n, const double *x, double sigma, long repeats);
// void repeat_zchshx(double *data, int n, int from, int to, long repeats);
// int repeat_zchdex_zchinx(double *data, int n, int j, const double *column, long repeats, long spent[2]);
import "C"

import (
	"time"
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

// Zchshx is ComplexVariables.Move by qrupdate, for a lower factor.
func Zchshx(v *work.ComplexVariables, from, to int) work.Loop {
	return func(repeats int) {
		C.repeat_zchshx(firstPart(v.Factor.Data), C.int(v.Factor.N), C.int(from+1), C.int(to+1), C.long(repeats))
	}
}

// ZchdexAndZchinx is ComplexVariables.DeleteAndInsert by qrupdate, for a lower factor. Read by
// columns, that is the factor of conj(A), whose column i is row i of A.
func ZchdexAndZchinx(v *work.ComplexVariables, i int) work.RoundTrip {
	return func(repeats int) (there, back time.Duration) {
		var spent [2]C.long
		mustSucceed("zchinx", C.repeat_zchdex_zchinx(firstPart(v.Factor.Data), C.int(v.Factor.N), C.int(i+1), firstPart(v.Row(i)), C.long(repeats), &spent[0]))
		return time.Duration(spent[0]), time.Duration(spent[1])
	}
}
