package contract

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestLightRowsBesideHeavy(t *testing.T) { fixture.Each(t, lightRows[float32], lightRows[float64]) }

// Each row of small integers ends with its sum, so the least-squares solution is all
// ones at any weights. The heavy rows are too few to determine it.
func lightRows[T chol.Float](t *testing.T, l fixture.Layout) {
	const n = 41
	heaviest := check.Pick[T](24, 40)
	for seed, c := range []struct {
		rows, perCall, zeros int
		powers               map[int]float64
	}{
		{60, 60, 1, map[int]float64{20: heaviest, 41: heaviest}},
		{60, 60, 0, map[int]float64{0: heaviest, 59: heaviest / 2}},
		{150, 150, 34, map[int]float64{3: heaviest, 70: heaviest, 71: heaviest, 140: heaviest / 2}},
		{72, 6, 5, map[int]float64{0: heaviest, 1: heaviest, 2: heaviest, 3: heaviest, 4: heaviest, 5: heaviest}},
		{72, 8, 2, map[int]float64{64: heaviest, 65: heaviest / 2, 66: 12, 67: heaviest, 68: heaviest, 70: heaviest}},
		{72, 2, 0, map[int]float64{50: 3, 51: 5, 53: 7, 55: 9, 56: 11, 58: 13}},
		{72, 4, 36, map[int]float64{61: heaviest, 66: heaviest / 2}},
	} {
		rng := check.Rand(uint64(seed))
		x := make([]T, c.rows*n)
		for i := range c.rows {
			row, first := x[i*n:][:n], 0
			if c.powers[i] > 0 {
				first = c.zeros
			}
			for j := first; j < n-1; j++ {
				row[j] = T(float64(rng.IntN(19)-9) * math.Exp2(c.powers[i]))
				row[n-1] += row[j]
			}
		}
		for _, r := range routes[T](l) {
			f := fixture.Place[T](check.Zeros(n, n), l)
			for part := range slices.Chunk(x, c.perCall*n) {
				require.NoError(t, r.change(f, 1, part))
			}
			u := r.factor(f)
			solution := u.Column(n - 1)[:n-1]
			for i := n - 2; i >= 0; i-- {
				for j := i + 1; j < n-1; j++ {
					solution[i] -= u[i][j] * solution[j]
				}
				solution[i] /= u[i][i]
				require.InDelta(t, 1, solution[i], 4000*check.Eps[T](), "%s, case %d, coefficient %d", r.name, seed, i)
			}
		}
	}
}
