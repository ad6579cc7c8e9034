package factorize

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// LDL sets the diagonal of ldl to D and the rest of its triangle to U, where a = UᵀDU. Both
// are upper, of order n ≥ 1, and may overlap. An error changes nothing.
//
// With a = RᵀR, D(i) is R(i, i)², and row i of U is that of R divided by R(i, i).
func LDL[T num.Float](ldl, a *tile.Matrix[T], n int) error {
	e := takeElimination[T](n)
	defer e.release()
	if err := e.run(e.copyToRoom(a), 0); err != nil {
		return err
	}
	for i := range n {
		row, _ := e.Run(tile.Triangle(n), i)
		root := row[0]
		if !tile.ScaleInto(row, row, 1/root) {
			return fault.ErrNotFinite
		}
		row[0] = root * root
	}
	e.CopyTo(ldl, n)
	return nil
}
