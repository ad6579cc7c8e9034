package tile

// How work is cut to suit the Go runtime and the caches.

// Only tests and benchmarks change these.
var (
	// CallBudget bounds the elements in one assembly call, which cannot be preempted,
	// to some 30 µs of work from main memory. It must hold a diagonal block with the
	// columns beside it, 96×32 elements, since a solve cannot resume within one.
	CallBudget = 1 << 15

	// UncachedOrder is the least order at which a trip through the factor costs more
	// than the extra arithmetic that would save it.
	UncachedOrder = 1000
)

// PerCall returns how many of count rows, or columns, one assembly call may take, if each
// costs as much as the given number of real elements. That is all of them if they fit in
// CallBudget. Otherwise it is a multiple of Quad, or all of fewer than Quad.
func PerCall(count, elements int) int {
	if int64(count)*int64(elements) <= int64(CallBudget) {
		return count
	}
	return min(count, max(Quad, CallBudget/elements&^(Quad-1)))
}

const (
	// CacheWays is the number of lines that one set of the first-level cache holds.
	CacheWays = 8

	// cachePeriod is the distance in bytes at which addresses fall in the same set again.
	cachePeriod = 4096
)

// Crowded reports whether a kernel that walks along the given number of rows at once, each
// strideBytes after the last, would fill a set of the first-level cache, so that the rows
// evict each other. rows is a power of two, from CacheWays up.
//
// At a multiple of 4 KiB all the rows fall in one set, at a multiple of 2 KiB in two, and so
// on. A stride that misses such a multiple by a few elements is nearly as bad.
func Crowded(strideBytes, rows int) bool {
	const slack = 24
	period := cachePeriod * CacheWays / rows
	return strideBytes > slack && (strideBytes+slack)&(period-1) <= 2*slack
}
