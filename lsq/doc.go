// Package lsq fits linear least squares one observation at a time. For p coefficients,
// adding or removing an observation costs O(p²), and does not allocate once the fit has
// been in use for a while. An observation is also called a row.
//
// There are two types, which answer the same queries:
//
//   - A [Regression] fits all the rows that were added and not removed. It does not store
//     them, so its memory does not grow.
//   - A [Window] fits a fixed number of the latest rows, which it stores.
//
// [Options] add an intercept, a ridge penalty and exponential forgetting, in any
// combination, to either type.
//
// A query that returns no error has at least three correct digits in the coefficients, taken
// as a whole, and usually more than eight. If the rows do not determine them that well, it
// returns [ErrRankDeficient]. A method that returns an error changes nothing.
//
// Both types can be saved, directly or by encoding/json and encoding/gob, and every later
// release opens what was saved. Neither is safe for concurrent use, even if all the callers
// only make queries.
package lsq
