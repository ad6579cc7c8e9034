package qr

import "github.com/chol/chol/internal/num"

// mostBytes bounds the rows that are reduced here and not by package rankk. Each step passes
// over all of them, so they must stay in the second-level cache. BenchmarkRoutes measures the
// gain on both sides of it, and is the only code that changes it.
var mostBytes = 512 << 10

// mostRows keeps the search for a lead row sure of success: see leastShare.
const mostRows = 512

// suits reports whether the given rows of n elements are reduced here.
func suits[T num.Float](rows, n int) bool {
	return rows <= mostRows && rows*n*num.SizeOf[T]() <= mostBytes
}
