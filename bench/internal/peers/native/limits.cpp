//go:build peers

// What the machine can do at best: trips over a triangle, and FMAs.

#if defined(__AVX512F__)
constexpr int lanes = 8;
#elif defined(__AVX__)
constexpr int lanes = 4;
#else
constexpr int lanes = 2;
#endif

typedef double Vector __attribute__((vector_size(8 * lanes), aligned(8), may_alias));

// pass visits the upper triangle a few rows at a time. Each group of rows starts
// on a whole vector, so it may take in some elements left of the diagonal.
template <int rows, typename Visit> static void pass(double *data, long n, Visit visit) {
	for (long top = 0; top + rows <= n; top += rows) {
		long j = n - (n - top + lanes - 1) / lanes * lanes;
		for (j += j < 0 ? lanes : 0; j < n; j += lanes) {
			for (int i = 0; i < rows; i++) {
				visit(i, *reinterpret_cast<Vector *>(data + (top + i) * n + j));
			}
		}
		asm volatile("" ::: "memory");
	}
}

template <int rows> static double read(double *data, long n, long repeats) {
	Vector sums[rows] = {};
	for (long r = 0; r < repeats; r++) {
		pass<rows>(data, n, [&](int i, Vector &v) { sums[i] += v; });
	}
	for (int i = 1; i < rows; i++) {
		sums[0] += sums[i];
	}
	double sum = 0;
	for (int lane = 0; lane < lanes; lane++) {
		sum += sums[0][lane];
	}
	return sum;
}

template <int rows> static void scale(double *data, long n, double one, long repeats) {
	for (long r = 0; r < repeats; r++) {
		pass<rows>(data, n, [=](int, Vector &v) { v *= one; });
	}
}

extern "C" {
double read_pass(double *data, long n, int rows, long repeats) {
	return (rows == 1 ? read<1> : rows == 4 ? read<4> : read<8>)(data, n, repeats);
}

void in_place_pass(double *data, long n, int rows, double one, long repeats) {
	(rows == 1 ? scale<1> : rows == 4 ? scale<4> : scale<8>)(data, n, one, repeats);
}

// fused_flops does at least the given flops in twelve independent chains.
double fused_flops(double half, long flops) {
	constexpr int chains = 12;
	Vector sums[chains], factor = Vector{} + half;
	for (int i = 0; i < chains; i++) {
		sums[i] = factor * double(i);
	}
	for (; flops > 0; flops -= 2 * lanes * chains) {
		for (Vector &sum : sums) {
			sum = sum * factor + factor;
		}
	}
	double total = 0;
	for (Vector &sum : sums) {
		for (int lane = 0; lane < lanes; lane++) {
			total += sum[lane];
		}
	}
	return total;
}
}
