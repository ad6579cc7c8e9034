package chol

// The thresholds of speed in this package. BenchmarkRoutes, in calibrate_test.go, times each
// route against its absence, and is the only code that changes them.
var (
	// mostUnrolled is the largest order whose rank-one change is written out in Go.
	mostUnrolled = 4

	// mostTiny is the largest order whose rank-one change is one call of the tiny kernel.
	mostTiny = tinyOrder

	// leastOnePass is the least order at which Algorithm C beats Algorithm A.
	leastOnePass = 97
)
