package factorize

// The thresholds of speed. BenchmarkRoutes in calibrate_test.go times each against its
// neighbours, and nothing else changes them.
var (
	// pivotedPanelRows is the number of rows that a pivoted factorization finds before it
	// subtracts them from the rest. Each step's own product grows with it, and the
	// passes through the rest become fewer.
	pivotedPanelRows = 16
)
