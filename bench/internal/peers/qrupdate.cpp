//go:build peers

#include <algorithm>
#include <vector>

extern "C" {
void dch1up_(const int *n, double *r, const int *ldr, double *u, double *w);
void dch1dn_(const int *n, double *r, const int *ldr, double *u, double *w, int *info);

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
}
