//go:build peers

// Eigen's factorization and solve with the order known at compile time, all inlined.

#define Eigen EigenNative
#include <Eigen/Cholesky>

// With solve, out is set to the solutions for the factors in data and the vectors in x.
// Otherwise it is set to the factors of the matrices in data.
template <int n, bool solve>
[[gnu::flatten]] static int cycle(const double *data, const double *x, double *out, int count, long repeats) {
	using Square = Eigen::Matrix<double, n, n>;
	using Vector = Eigen::Matrix<double, n, 1>;
	for (long r = 0; r < repeats; r++) {
		for (long i = 0; i < count; i++) {
			Eigen::Map<const Square> given(data + i * n * n);
			if constexpr (solve) {
				Vector b = Eigen::Map<const Vector>(x + i * n);
				given.template triangularView<Eigen::Lower>().solveInPlace(b);
				given.transpose().template triangularView<Eigen::Upper>().solveInPlace(b);
				Eigen::Map<Vector>(out + i * n) = b;
			} else {
				Eigen::Map<Square> factor(out + i * n * n);
				factor = given;
				if (Eigen::internal::llt_inplace<double, Eigen::Lower>::unblocked(factor) >= 0) {
					return 1;
				}
			}
		}
		asm volatile("" ::: "memory"); // Each repeat writes the same, so all but one could be dropped.
	}
	return 0;
}

template <int... orders> static int among(const double *data, int n, const double *x, double *out, int count, long repeats) {
	int status = -1;
	((status = n != orders ? status : (x ? cycle<orders, true> : cycle<orders, false>)(data, x, out, count, repeats)), ...);
	return status;
}

// eigen_fixed_other solves if it has an x. It returns what eigen_fixed does, and has the same orders.
extern "C" int eigen_fixed_other(const double *data, int n, const double *x, double *out, int count, long repeats) {
	return among<2, 3, 4, 6, 8, 9, 12, 16>(data, n, x, out, count, repeats);
}
