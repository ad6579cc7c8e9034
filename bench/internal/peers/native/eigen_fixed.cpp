//go:build peers

// Eigen with the order and the sign known at compile time, and all of it inlined.

#define Eigen EigenNative
#include <Eigen/Cholesky>

template <int n, int sigma> [[gnu::flatten]] static int cycle(double *data, const double *x, int count, long repeats) {
	for (long r = 0; r < repeats; r++) {
		for (long i = 0; i < count; i++) {
			Eigen::Map<Eigen::Matrix<double, n, n>> factor(data + i * n * n);
			Eigen::Map<const Eigen::Matrix<double, n, 1>> vector(x + i * n);
			if (Eigen::internal::llt_inplace<double, Eigen::Lower>::rankUpdate(factor, vector, sigma) >= 0) {
				return 1;
			}
		}
	}
	return 0;
}

template <int... orders> static int among(double *data, int n, const double *x, int count, double sigma, long repeats) {
	int status = -1;
	((status = n != orders ? status : (sigma > 0 ? cycle<orders, 1> : cycle<orders, -1>)(data, x, count, repeats)), ...);
	return status;
}

// eigen_fixed returns 1 for a refusal, and -1 for an order that it was not built for.
extern "C" int eigen_fixed(double *data, int n, const double *x, int count, double sigma, long repeats) {
	return among<2, 3, 4, 6, 8, 9, 12, 16>(data, n, x, count, sigma, repeats);
}
