// Package rankk changes a factor by many vectors at once, so that each part of the factor is
// used many times while it is loaded.
//
// Let the rows of X be the vectors, each multiplied by the square root of its weight's size,
// and let S be the diagonal matrix of the weights' signs. The task is to find the triangle U
// with UᵀU = RᵀR + XᵀSX. Any transformation of the stacked rows [R; X] that preserves this sum,
// and that clears X, leaves U in place of R. The work moves down the factor: a few rows of R
// clear the same few columns of X, and the transformation that does so is then applied to the
// columns on their right. There are two ways to find it:
//
//   - reflect.go derives Householder reflections, which serve any change.
//   - few.go derives a sweep for up to three vectors, whose pivots cost less.
//
// These words are used throughout:
//
//	quad      four rows of R, which a kernel takes at once
//	block     32 rows of R, the unit that package schedule deals out
//	group     up to 64 vectors, which share each reflection
//	chunk     a range of columns of X, narrow enough for a group to stay in the first-level cache
//	journal   the old elements of the factor, from which a refused change is undone
//	tail      the columns of a trapezoid that have no pivots
package rankk
