package factorize

// The thresholds of speed. BenchmarkRoutes in calibrate_test.go times each against its
// neighbours, and nothing else changes them.
var (
	// largestSmallOrder is the last order for factorizeSmall, which can take no more than 8. It needs
	// no pooled memory and no copy.
	largestSmallOrder = 8

	// panelRows is the most rows in a panel. Each quad below a panel makes one trip to R for a
	// product of that depth.
	panelRows = 128

	// panelStripBytes bounds one strip of a panel. A product reads two, which should fit in a
	// first-level cache of 32 KiB together.
	panelStripBytes = 16 << 10

	// pivotedPanelRows is the number of rows that a pivoted factorization finds before it
	// subtracts them from the rest. Each step's own product grows with it, and the
	// passes through the rest become fewer.
	pivotedPanelRows = 16
)
