package batch

// The thresholds of speed. BenchmarkRoutes in calibrate_test.go times the variables, which
// nothing else changes. The figures are from an AMD Zen 3 with AVX2, in float64.
var (
	// mostLaneOrder is the largest order at which factors are interleaved. Above it, one factor
	// fills vectors by itself, and an assembly call on even one pack would run too long.
	mostLaneOrder = 48

	// mostTransformOrder is the largest order at which Transform runs on the lanes.
	// They are 1.9 times as fast as a loop at order 12, 1.1 times at 24, and slower at 32.
	mostTransformOrder = 24

	// leastInPlaceOrder is the least order at which Scale looks at the weights first, to see
	// if it may work in place. Below it, looking costs more than the copy that it saves.
	leastInPlaceOrder = 6

	// chunkBands is about how many bands a chunk touches, unless one pack has more. That is
	// 24 KiB, which stays in the first-level cache from one kernel to the next.
	chunkBands = 192
)

// How many bands ahead the kernels prefetch the factors. A first pass asks for the near ones
// in the first-level cache. The second pass of a rank-one change asks for the far ones, which
// are about a chunk away, in the second-level cache.
//
//nolint:unused // Used by the assembly.
const (
	nearBands = 16
	farBands  = 128
)
