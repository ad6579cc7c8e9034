// Package bundle solves with many vectors at once, and forms A and its inverse.
//
// Forward substitution with a lower triangle M finds each unknown from those before it:
//
//	x[i] = (b[i] − Σ M(i, j)·x[j]) / M(i, i),  over j < i.
//
// Every right-hand side goes through the same steps. So some are copied side by side, as the
// columns of a narrow matrix called a bundle, and each gets one lane of a register. x[i] is then
// a row of the bundle, and the sum for four rows at once is the product of four rows of M with
// the rows of the bundle that are finished. That product is the one kernel, combine.
//
// The kernel reads M one element at a time, from wherever it lies. So only its steps through
// memory differ between the two layouts, and between the two solves: Rᵀ is a lower triangle, and
// so is R when its rows and columns are both counted from the last.
//
// The finished rows are taken bundleDepth at a time, so that they stay in the first-level cache
// while all the later rows lose their part of the sum. The caller's vectors are overwritten only
// when all the bundles are known to be finite.
//
// square.go runs the same product for A and its inverse, and rows.go for a pivoted factorization.
package bundle
