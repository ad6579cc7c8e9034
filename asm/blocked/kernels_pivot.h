// The kernels of factorization, and of moving variables.
