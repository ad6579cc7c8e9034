// Package gonumchol connects package chol to gonum.
//
// [Cholesky] takes the place of [mat.Cholesky]: change the name of the type and
// nothing else. [Cholesky.CholeskyTo] is the way back, for functions that take
// gonum's type. [View64] and [View32] open the whole API of [chol.Factor] to a
// triangle that gonum holds.
//
// # Differences from mat.Cholesky
//
//   - The condition number is estimated when Cond or a solve needs it, not on
//     every change. Results agree with gonum's to rounding, not bit for bit.
//   - Factorize, SymRankOne and ExtendVecSym return false for NaN or Inf.
//     SymRankOne and ExtendVecSym also do so if the new factor would overflow,
//     and ExtendVecSym if the old one is singular.
//   - A failed SymRankOne leaves its receiver alone, also one that is not orig.
//   - SymRankOne takes a vector that has no raw storage.
//   - SymRankOne with a zero alpha gives the receiver orig's condition number.
//   - After Reset or a failed Factorize, a Cholesky acts as the zero value does.
//   - Values that share a factor by assignment share its condition number too, where
//     gonum's goes stale. A Clone into one of them never garbles the other, and if
//     it keeps the order, they still share everything, a later Reset included.
//   - ExtendVecSym returns false for a variable that the others explain to within
//     rounding.
//   - Det and LogDet are right for a factor with a negative diagonal element.
//   - The rows of RawU are padded, and it is good only until the next change.
package gonumchol
