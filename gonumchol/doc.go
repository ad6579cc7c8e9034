// Package gonumchol connects package chol to gonum.
//
// [Cholesky] takes the place of [mat.Cholesky]: change the name of the type and nothing
// else. For a function that needs gonum's own type, [Cholesky.CholeskyTo] makes a copy.
// [View64] and [View32] open the whole API of [chol.Factor] to a triangle that gonum holds.
//
// # Differences from mat.Cholesky
//
// In results:
//
//   - Results agree with gonum's to rounding, not bit for bit.
//   - The condition number is estimated when Cond or a solve needs it, not on every change.
//   - SymRankOne with an alpha of 0 copies orig's condition number along with its factor.
//   - Det and LogDet are right for a factor with a negative diagonal element.
//
// In what is accepted:
//
//   - Factorize, SymRankOne and ExtendVecSym return false for NaN or Inf.
//   - SymRankOne and ExtendVecSym return false if the new factor would overflow.
//   - ExtendVecSym returns false if the old factor is singular, or if the new variable is
//     a linear combination of the old ones to within rounding.
//   - SymRankOne takes any [mat.Vector], not only one that is a [mat.RawVectorer].
//
// After a failure:
//
//   - A failed SymRankOne leaves its receiver as it was, even if the receiver is not orig.
//   - After Reset or a failed Factorize, a Cholesky acts as the zero value does.
//
// In memory:
//
//   - After b := a, the two share one factor, as in gonum. Here they also share its
//     condition number, so a change to a does not leave b.Cond out of date.
//   - If a.Clone(src) then keeps a's order, a and b go on sharing everything, and a later
//     Reset empties both. If it changes the order, b keeps the old factor unharmed.
//   - The matrix that RawU returns has padded rows, and is valid only until the next change.
package gonumchol
