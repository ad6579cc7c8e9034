//go:build peers

package peers

/*
#cgo LDFLAGS: -lopenblas
#include <stdbool.h>
#include <string.h>

void dpstrf_(const char *uplo, const int *n, double *a, const int *lda, int *piv, int *rank,
	const double *tol, double *work, int *info, size_t);

// A row-major lower triangle is what LAPACK calls upper.
static int repeat_dpstrf(double *out, const double *a, int n, bool lower, int *piv, double *work, long repeats) {
	const double tol = -1;
	int rank = 0, info = 0;
	for (long r = 0; r < repeats; r++) {
		memcpy(out, a, sizeof(double) * n * n);
		dpstrf_(lower ? "U" : "L", &n, out, &n, piv, &rank, &tol, work, &info, 1);
	}
	return rank;
}
*/
import "C"

import (
	"fmt"

	"github.com/chol/chol/bench/internal/work"
)

// Dpstrf is Problem.FactorizeSemidefinite by OpenBLAS, with its default tolerance. It panics
// unless OpenBLAS finds the same rank.
func Dpstrf(p *problem, lower bool, rank int) work.Loop {
	a := p.Semidefinite(rank)
	out, pivots, scratch := make([]float64, len(a)), make([]C.int, p.N), make([]float64, 2*p.N)
	return func(repeats int) {
		found := C.repeat_dpstrf(first(out), first(a), C.int(p.N), C.bool(lower), &pivots[0], first(scratch), C.long(repeats))
		if int(found) != rank {
			panic(fmt.Sprintf("dpstrf found rank %d, not %d", found, rank))
		}
	}
}
