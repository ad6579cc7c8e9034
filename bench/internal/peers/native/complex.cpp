//go:build peers

// By default g++ checks each complex product for NaN, which makes Eigen several times
// slower. cchol makes no such check. cgo refuses -fcx-limited-range, so a pragma sets it.
// The pragma also keeps g++ from inlining some of Eigen's small functions, and flatten
// makes it inline them all. Together they are at least as fast as the flag.
#pragma GCC optimize("cx-limited-range")
#define FLATTEN __attribute__((flatten))

#define Eigen EigenNative
#include <Eigen/Cholesky>

#include <algorithm>
#include <chrono>
#include <vector>

using number = std::complex<double>;

extern "C" {
void zch1up_(const int *n, number *r, const int *ldr, number *u, double *w);
void zch1dn_(const int *n, number *r, const int *ldr, number *u, double *w, int *info);
void zchshx_(const int *n, number *r, const int *ldr, const int *from, const int *to, number *w, double *cosines);
void zchdex_(const int *n, number *r, const int *ldr, const int *j, double *cosines);
void zchinx_(const int *n, number *r, const int *ldr, const int *j, number *u, double *cosines, int *info);

// This is all that LLT::rankUpdate does, but on the memory that the other contestants use.
FLATTEN int eigen_complex(number *data, int n, const number *x, double sigma, long repeats) {
	Eigen::Map<Eigen::MatrixXcd> factor(data, n, n);
	Eigen::Map<const Eigen::VectorXcd> vector(x, n);
	for (long r = 0; r < repeats; r++) {
		if (Eigen::internal::llt_inplace<number, Eigen::Lower>::rankUpdate(factor, vector, sigma) >= 0) {
			return 1;
		}
	}
	return 0;
}

// Copies a to out, and factorizes it there as LLT::compute does.
FLATTEN int eigen_complex_llt(const number *a, int n, number *out, long repeats) {
	Eigen::Map<Eigen::MatrixXcd> factor(out, n, n);
	for (long r = 0; r < repeats; r++) {
		std::copy_n(a, long(n) * n, out);
		if (Eigen::internal::llt_inplace<number, Eigen::Lower>::blocked(factor) >= 0) {
			return 1;
		}
	}
	return 0;
}

// Both routines destroy their vector, so each call needs a copy of it.
int qrupdate_complex(number *data, int n, const number *x, double sigma, long repeats) {
	std::vector<number> u(n);
	std::vector<double> w(n);
	int info = 0;
	for (long r = 0; r < repeats && info == 0; r++) {
		std::copy_n(x, n, u.begin());
		if (sigma > 0) {
			zch1up_(&n, data, &n, u.data(), w.data());
		} else {
			zch1dn_(&n, data, &n, u.data(), w.data(), &info);
		}
	}
	return info;
}

// Indices start at 1 from here on.
void repeat_zchshx(number *data, int n, int from, int to, long repeats) {
	std::vector<number> w(n);
	std::vector<double> cosines(n);
	for (long r = 0; r < repeats; r++) {
		zchshx_(&n, data, &n, &from, &to, w.data(), cosines.data());
	}
}

// Deletes variable j and then inserts it again. The nanoseconds of each half are added to spent.
int repeat_zchdex_zchinx(number *data, int n, int j, const number *column, long repeats, long spent[2]) {
	using clock = std::chrono::steady_clock;
	std::vector<number> u(n);
	std::vector<double> cosines(n);
	int info = 0, smaller = n - 1;
	for (long r = 0; r < repeats && info == 0; r++) {
		auto start = clock::now();
		zchdex_(&n, data, &n, &j, cosines.data());
		auto middle = clock::now();
		std::copy_n(column, n, u.begin());
		zchinx_(&smaller, data, &n, &j, u.data(), cosines.data(), &info);
		spent[1] += std::chrono::nanoseconds(clock::now() - middle).count();
		spent[0] += std::chrono::nanoseconds(middle - start).count();
	}
	return info;
}
}
