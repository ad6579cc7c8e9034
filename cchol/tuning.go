package cchol

// The choices that are made for speed alone. BenchmarkRoutes in calibrate_test.go times each
// against its absence, and only tests change them.

// mostPanelColumns is the room that a panel has.
const mostPanelColumns = 16

var (
	// mostDirectOrder is the largest order at which a downdate gives the whole triangle to each
	// kernel in one call, without the scheduler. That must fit in tile.CallBudget.
	mostDirectOrder = 64

	// leastOnePassOrder is the least order at which RankK makes its downdates in one pass.
	leastOnePassOrder = 64

	// panelColumns is how many columns Factorize solves for in one pass through the factor.
	// It is a multiple of tile.Quad.
	panelColumns = mostPanelColumns

	// widestStrip is the most rows of a lower factor's storage that a kernel walks along at
	// once. More of them hide the latency of w's chain, but the hardware prefetches only so
	// many. It is a power of two, from tile.CacheWays up.
	widestStrip = 32
)
