package gonumchol

// The orders from which package chol does a job. Its methods need a copy of the operands in
// another layout, and for a small factor, plain loops finish before that copy has paid off.
// BenchmarkRoutes times both routes. Only it changes these.
var (
	leastGramOrder    = 12 // for ToSym
	leastInverseOrder = 5  // for InverseTo

	// For SolveTo. LAPACK's loops run along the rows of the right-hand side, so they stay
	// ahead for longer when it has many columns.
	leastSolveOrder = 8 // for a few columns
	wideSolveExtra  = 6 // the most by which many columns raise that, at one for every sixteen
)

// leastTransposedOrder is the order from which a right-hand side of the given number of
// columns is transposed for SolveK.
func leastTransposedOrder(cols int) int { return leastSolveOrder + min(cols/16, wideSolveExtra) }
