//go:build peers

package peers

// #include <stdbool.h>
// void openblas_set_num_threads(int);
// char *openblas_get_corename(void);
// char *openblas_get_config(void);
// int repeat_dpotrf(double *out, const double *a, int n, bool lower, long repeats);
// int repeat_dpotri(double *out, const double *factor, int n, bool lower, long repeats);
// void repeat_dtrsm(double *out, const double *factor, int n, bool lower, bool backward, const double *b, int k, long repeats);
import "C"

import (
	"strings"

	"github.com/chol/chol/bench/internal/work"
)

func init() { C.openblas_set_num_threads(1) }

// OpenBLAS returns that library's version, and its name for the kernels that it runs.
func OpenBLAS() (version, core string) {
	return strings.Fields(C.GoString(C.openblas_get_config()))[1], C.GoString(C.openblas_get_corename())
}

// Dpotrf is Problem.Factorize by OpenBLAS. out is n × n.
func Dpotrf(p *problem, lower bool, out []float64) work.Loop {
	a := p.Definite()
	out = out[:len(a)]
	return func(repeats int) {
		mustSucceed("dpotrf", C.repeat_dpotrf(first(out), first(a), C.int(p.N), C.bool(lower), C.long(repeats)))
	}
}

// Dpotri repeats a copy of one triangle to the n × n out, which then becomes that
// triangle of A⁻¹.
func Dpotri(p *problem, lower bool, out []float64) work.Loop {
	out = out[:p.N*p.N]
	return func(repeats int) {
		mustSucceed("dpotri", C.repeat_dpotri(first(out), first(p.Data), C.int(p.N), C.bool(lower), C.long(repeats)))
	}
}

// Dtrsm repeats a copy of all the problem's vectors to out, and the solve there that
// is named by method, "Forward" or "Backward".
func Dtrsm(p *problem, lower bool, method string, out []float64) work.Loop {
	out = out[:len(p.X)]
	return func(repeats int) {
		C.repeat_dtrsm(first(out), first(p.Data), C.int(p.N), C.bool(lower), method == "Backward", first(p.X), C.int(len(p.X)/p.N), C.long(repeats))
	}
}
