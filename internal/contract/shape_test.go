package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fixture"
)

func requireShapeError(t *testing.T, err error, message string) {
	t.Helper()
	require.ErrorIs(t, err, chol.ErrShape)
	require.ErrorContains(t, err, message)
}

func TestShapeMessages(t *testing.T) {
	r, _ := randomProblem(3, 0)
	f := fixture.Place[float64](r, fixture.Layout{})
	unchanged, x := f.Snapshot(), make([]float64, 6)
	requireShapeError(t, f.Update(x), "len(x) = 6, but N = 3")
	requireShapeError(t, f.Factor.RankK(x[:2], x, 4), "len(x) = 6 is too short for 2 rows")
	requireShapeError(t, f.Factor.RankK(x[:3], x, math.MaxInt), "len(x) = 6")
	requireShapeError(t, f.Factorize(x, 3), "len(a) = 6")
	requireShapeError(t, f.Insert(4, x[:4]), "i = 4 is outside [0, 4)")
	requireShapeError(t, f.Insert(0, x[:3]), "len(col) = 3, but N+1 = 4")
	requireShapeError(t, f.Delete(-1), "i = -1")
	requireShapeError(t, f.Move(3, 0), "from = 3")
	requireShapeError(t, f.Move(0, 3), "to = 3")
	requireShapeError(t, f.SolveK(-1, x, 3), "k = -1 is negative")
	requireShapeError(t, f.ForwardK(2, x, 2), "ldb = 2 is less than N = 3")
	requireShapeError(t, chol.New[float64](-3).Clone().Scale(1), "N = -3 is negative")
	require.True(t, math.IsNaN(chol.New[float64](-3).LogDet()))
	require.True(t, unchanged())
}

func TestNothingToDo(t *testing.T) {
	require.NoError(t, chol.New[float64](0).SolveK(math.MaxInt, nil, 0))
	require.Zero(t, chol.New[float64](0).LogDet())

	r, x := randomProblem(3, 5)
	f := fixture.Place[float64](r.Scaled(-1), fixture.Layout{})
	unchanged := f.Snapshot()
	require.NoError(t, f.RankOne(0, x))
	require.NoError(t, f.Factor.RankK(nil, nil, 0))
	require.NoError(t, f.Factor.RankK([]float64{0, 0}, append(x, x...), 3))
	require.NoError(t, f.Move(1, 1))
	require.True(t, unchanged())
}
