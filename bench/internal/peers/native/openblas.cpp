//go:build peers

// These routines work in place, so each call starts with a copy of its input. A
// row-major lower triangle is what they call upper.

#include <algorithm>
#include <cstddef>

extern "C" {
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t);
void dpotri_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t);
void dtrsm_(const char *side, const char *uplo, const char *trans, const char *diag, const int *m, const int *n,
	const double *alpha, const double *a, const int *lda, double *b, const int *ldb, size_t, size_t, size_t, size_t);

int repeat_dpotrf(double *out, const double *a, int n, bool lower, long repeats) {
	int info = 0;
	for (long r = 0; r < repeats && info == 0; r++) {
		std::copy_n(a, long(n) * n, out);
		dpotrf_(lower ? "U" : "L", &n, out, &n, &info, 1);
	}
	return info;
}

int repeat_dpotri(double *out, const double *factor, int n, bool lower, long repeats) {
	int info = 0;
	for (long r = 0; r < repeats && info == 0; r++) {
		for (long i = 0; i < n; i++) {
			long start = i * n + (lower ? 0 : i);
			std::copy_n(factor + start, lower ? i + 1 : n - i, out + start);
		}
		dpotri_(lower ? "U" : "L", &n, out, &n, &info, 1);
	}
	return info;
}

void repeat_dtrsm(double *out, const double *factor, int n, bool lower, bool backward, const double *b, int k, long repeats) {
	const double one = 1;
	for (long r = 0; r < repeats; r++) {
		std::copy_n(b, long(n) * k, out);
		dtrsm_("L", lower ? "U" : "L", lower == backward ? "N" : "T", "N", &n, &k, &one, factor, &n, out, &n, 1, 1, 1, 1);
	}
}
}
