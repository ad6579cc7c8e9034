// Eigen's rank-one change, for two packages that build it with different flags.
// Each defines ENTRY, and renames the namespace so that the linker keeps both.

#include <Eigen/Cholesky>

// This is all that LLT::rankUpdate does, but on the memory that the other
// contestants use. Column-major lower is the same bytes as row-major upper.
extern "C" int ENTRY(double *data, int n, const double *x, int k, double sigma, long repeats) {
	Eigen::Map<Eigen::MatrixXd> factor(data, n, n);
	for (long r = 0; r < repeats; r++) {
		for (int i = 0; i < k; i++) {
			Eigen::Map<const Eigen::VectorXd> vector(x + long(i) * n, n);
			if (Eigen::internal::llt_inplace<double, Eigen::Lower>::rankUpdate(factor, vector, sigma) >= 0) {
				return 1;
			}
		}
	}
	return 0;
}
