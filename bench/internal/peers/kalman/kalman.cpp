//go:build peers

#define Eigen EigenKalman
#include <Eigen/LU>

template <int rows, int columns> using Matrix = Eigen::Matrix<double, rows, columns>;

// times is a·b, by Eigen's unrolled loops or else by the route that Eigen picks for the sizes.
template <bool unrolled, typename A, typename B> static auto times(const A &a, const B &b) {
	if constexpr (unrolled) {
		return a.lazyProduct(b);
	} else {
		return a * b;
	}
}

struct Job {
	const double *f, *q, *h, *z;
	double variance, *states, *covariances;
	int count;
	long repeats;
};

// The filter is at its cheapest: it has no Joseph form, and does not restore P's symmetry.
template <int n, int m, bool unrolled, bool atOnce> static void steps(const Job &job) {
	// Eigen is column-major, so it sees the transposes of the caller's matrices.
	const Matrix<n, n> F = Eigen::Map<const Matrix<n, n>>(job.f).transpose(), Q(job.q);
	const Matrix<n, m> Ht(job.h);
	const Matrix<m, 1> z(job.z);
	for (long r = 0; r < job.repeats; r++) {
		for (long i = 0; i < job.count; i++) {
			Eigen::Map<Matrix<n, 1>> stored(job.states + i * n);
			Eigen::Map<Matrix<n, n>> P(job.covariances + i * n * n);
			Matrix<n, 1> x = times<unrolled>(F, stored);
			const Matrix<n, n> FP = times<unrolled>(F, P);
			P.noalias() = Q + times<unrolled>(FP, F.transpose());
			if constexpr (atOnce) {
				const Matrix<n, m> PHt = times<unrolled>(P, Ht);
				Matrix<m, m> S = times<unrolled>(Ht.transpose(), PHt);
				S.diagonal().array() += job.variance;
				// Were S not made symmetric, P's rounding errors would grow at every step.
				const Matrix<m, m> inverse = (0.5 * (S + S.transpose())).inverse();
				const Matrix<n, m> K = times<unrolled>(PHt, inverse);
				const Matrix<m, 1> innovations = z - times<unrolled>(Ht.transpose(), x);
				x.noalias() += times<unrolled>(K, innovations);
				P.noalias() -= times<unrolled>(K, PHt.transpose());
			} else {
				for (int j = 0; j < m; j++) {
					const Matrix<n, 1> Ph = times<unrolled>(P, Ht.col(j));
					const Matrix<n, 1> gain = Ph * (1 / (Ht.col(j).dot(Ph) + job.variance));
					x += gain * (z[j] - Ht.col(j).dot(x));
					P.noalias() -= times<unrolled>(gain, Ph.transpose());
				}
			}
			stored = x;
		}
	}
}

template <int n, int m> static bool stepsIf(int states, int readings, int form, const Job &job) {
	void (*forms[])(const Job &) = {
		steps<n, m, false, false>, steps<n, m, false, true>, steps<n, m, true, false>, steps<n, m, true, true>};
	if (states != n || readings != m) {
		return false;
	}
	forms[form](job);
	return true;
}

// eigen_kalman returns -1 for sizes that it was not built for.
extern "C" int eigen_kalman(int n, int m, int form, const double *f, const double *q, const double *h, const double *z,
                            double variance, double *states, double *covariances, int count, long repeats) {
	const Job job = {f, q, h, z, variance, states, covariances, count, repeats};
	return stepsIf<4, 2>(n, m, form, job) || stepsIf<9, 3>(n, m, form, job) || stepsIf<15, 6>(n, m, form, job) ? 0 : -1;
}
