package chol

// The thresholds of speed in this package. BenchmarkRoutes, in calibrate_test.go, times each
// route against its absence, and is the only code that changes them.
var (
	// mostUnrolled is the largest order whose rank-one change is written out in Go.
	mostUnrolled = 4

	// mostTiny is the largest order whose rank-one change is one call of the tiny kernel.
	mostTiny = tinyOrder

	// mostTinyObserve is the largest order at which Observe runs in plain Go.
	mostTinyObserve = 6

	// mostInTurn is, for each order, the most vectors that RankK gives to the rank-one code
	// one after another. It is least at multiples of four, where reflections have no short quad.
	mostInTurn = [tinyOrder + 1]int{1: inTurnLimit, 2: inTurnLimit, 3: 8, 4: 3, 5: 6, 6: 6, 7: 6, 8: 3, 9: 5, 10: 5, 11: 5, 12: 2}

	// leastOnePass is the least order at which Algorithm C beats Algorithm A.
	leastOnePass = 97

	// leastBundled is the fewest vectors that SolveK takes side by side, at the smallest orders.
	leastBundled = 3
)
