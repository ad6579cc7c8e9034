package batch

// The distances in bands at which the kernels prefetch the factors.
const (
	nearBands = 16
	farBands  = 128
)
