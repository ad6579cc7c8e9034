// The kernels of the solves and products with many vectors.
