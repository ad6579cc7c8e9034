// Package quad is the arithmetic on four rows of a factor that the blocked algorithms
// share: the 4×4 triangle on the diagonal, and the product of four multipliers with
// many rows.
package quad

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// ProductWidth is the number of columns whose products the Go kernels hold at once.
const ProductWidth = 32

// Product sets d to VᵀX, by columns. X has len(d) columns and V has four. Each has count
// rows, which lie step elements apart.
func Product[T num.Float](d [][tile.Quad]T, x, v []T, step, count int) {
	clear(d)
	for i := range count {
		row, multipliers := x[i*step:][:len(d)], v[i*step:][:tile.Quad]
		v0, v1, v2, v3 := multipliers[0], multipliers[1], multipliers[2], multipliers[3]
		for j, xj := range row {
			dj := &d[j]
			dj[0], dj[1], dj[2], dj[3] = dj[0]+v0*xj, dj[1]+v1*xj, dj[2]+v2*xj, dj[3]+v3*xj
		}
	}
}

// Column points to the first four elements of column j.
func Column[T num.Float](m *tile.Matrix[T], j int) (r0, r1, r2, r3 *T) {
	return m.At(0, j), m.At(1, j), m.At(2, j), m.At(3, j)
}
