// Package lsq fits linear least squares one observation at a time, in O(p²) a
// step for p coefficients, and with no allocation once warm.
//
// A [Regression] keeps no rows, and refuses to remove one if that would leave
// only rounding error. A [Window] keeps its rows, and rebuilds itself from them
// before rounding error can build up. [Options] give either an intercept, a ridge
// or exponential forgetting. Both can be saved, directly or by encoding/json and
// encoding/gob, and every later release opens what was saved.
//
// An error changes nothing. Neither type is safe for concurrent use, even by readers.
package lsq
