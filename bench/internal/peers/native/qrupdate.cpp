//go:build peers

#include <algorithm>
#include <chrono>
#include <vector>

extern "C" {
void dch1up_(const int *n, double *r, const int *ldr, double *u, double *w);
void dch1dn_(const int *n, double *r, const int *ldr, double *u, double *w, int *info);
void dchshx_(const int *n, double *r, const int *ldr, const int *from, const int *to, double *w);
void dchdex_(const int *n, double *r, const int *ldr, const int *j, double *w);
void dchinx_(const int *n, double *r, const int *ldr, const int *j, double *u, double *w, int *info);

// Both routines destroy their vector, so each call needs a copy of it.
int qrupdate(double *data, int n, const double *x, double sigma, long repeats) {
	std::vector<double> u(n), w(n);
	int info = 0;
	for (long r = 0; r < repeats && info == 0; r++) {
		std::copy(x, x + n, u.begin());
		if (sigma > 0) {
			dch1up_(&n, data, &n, u.data(), w.data());
		} else {
			dch1dn_(&n, data, &n, u.data(), w.data(), &info);
		}
	}
	return info;
}

// Indices start at 1 from here on.
void repeat_dchshx(double *data, int n, int from, int to, long repeats) {
	std::vector<double> w(2 * n);
	for (long r = 0; r < repeats; r++) {
		dchshx_(&n, data, &n, &from, &to, w.data());
	}
}

// Deletes variable j from each of count factors, and then inserts it again. The
// nanoseconds of each half are added to spent.
int repeat_dchdex_dchinx(double *data, int n, int count, int j, const double *column, long repeats, long spent[2]) {
	using clock = std::chrono::steady_clock;
	std::vector<double> u(n), w(n);
	int info = 0, smaller = n - 1;
	for (long r = 0; r < repeats && info == 0; r++) {
		auto start = clock::now();
		for (long i = 0; i < count; i++) {
			dchdex_(&n, data + i * n * n, &n, &j, w.data());
		}
		auto middle = clock::now();
		for (long i = 0; i < count && info == 0; i++) {
			std::copy_n(column, n, u.begin());
			dchinx_(&smaller, data + i * n * n, &n, &j, u.data(), w.data(), &info);
		}
		spent[1] += std::chrono::nanoseconds(clock::now() - middle).count();
		spent[0] += std::chrono::nanoseconds(middle - start).count();
	}
	return info;
}
}
