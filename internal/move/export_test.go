package move

// The thresholds, for BenchmarkRoutes, which calls package chol and so lies outside this one.
var (
	MostSmallOrder   = &mostSmallOrder
	MostSmallDescent = &mostSmallDescent
	MostSmallAscent  = &mostSmallAscent
)
