package cchol

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
)

// While RankK holds a copy of the factor, a downdate need not know that it exists before it
// writes, and can save the first of its two passes. With t′ = t − |p|² and the sign of g
// changed, the update's formulas in rotate.go are a hyperbolic rotation, whose "cosine"
// √(t/t′) exceeds 1.
//
// Such rotations magnify the rounding errors of the rows above by up to 1/√t. So they are used
// only while t is at least leastHyperbolicT. What is left then is a downdate of the remaining
// rows by the running row, which takes the usual two passes.
const leastHyperbolicT = 0.5

// downdateOrSpoil is downdate for a caller that can restore the factor after an error.
func (ws *workspace[F]) downdateOrSpoil(weight float64, x []number[F]) error {
	if ws.n < leastOnePassOrder || ws.hasPhases() || !weigh(ws.w, x, weight, ws.conjugation) {
		return ws.downdate(weight, x)
	}
	ws.setMode(downdating, num.Negligible[F]())
	ws.t[0], ws.leastT = 1, leastHyperbolicT
	reached, sum := schedule.RunWave((*downwardWave[F])(ws), ws.plan())
	if reached < ws.n {
		if err := ws.downdateBelow(reached); err != nil {
			return err
		}
	}
	return ws.checkResult(sum)
}

// downdateBelow takes the running row from the triangle that starts at R(top, top).
func (ws *workspace[F]) downdateBelow(top int) error {
	ws.unscale(top)
	row, whole, conjugation := ws.w[top:ws.n], ws.matrix, ws.conjugation
	ws.dropLeading(top)
	ws.conjugation = 1 // The row has been conjugated already.
	err := ws.downdate(1, row)
	ws.matrix, ws.conjugation = whole, conjugation
	return err
}
