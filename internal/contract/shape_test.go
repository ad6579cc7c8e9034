package contract

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fixture"
)

func everyCall(f chol.Factor[float64], x []float64) []error {
	ldl := chol.LDL[float64]{N: f.N, Stride: f.Stride, Data: f.Data}
	return []error{
		f.Update(x), f.Downdate(x), f.RankOne(0, x), f.DowndateA(x), f.DowndateB(x), f.DowndateC(x),
		f.Solve(x), f.Forward(x), f.Backward(x), ldl.RankOne(1, x), ldl.Solve(x),
		f.RankK([]float64{1}, x, len(x)), f.RankK([]float64{1, -1}, x, len(x)), f.Factorize(x, len(x)),
	}
}

func requireShapeError(t *testing.T, err error, message string) {
	t.Helper()
	require.ErrorIs(t, err, chol.ErrShape)
	require.ErrorContains(t, err, message)
}

func TestBadFactor(t *testing.T) {
	data, x := make([]float64, 8), make([]float64, 3)
	for message, f := range map[string]chol.Factor[float64]{
		"N = -3 is negative":            *chol.New[float64](-3),
		"Stride = 2 is less than N = 3": {N: 3, Stride: 2, Data: data},
		"len(Data) = 8 is too short":    {N: 3, Stride: 3, Data: data},
		"len(Data) = 0 is too short":    {N: 3, Stride: 3},
		"too short for 3 rows":          {N: 3, Stride: math.MaxInt, Data: data},
	} {
		others := []error{f.Scale(1), f.Insert(0, x), f.Delete(0), f.Move(0, 1), f.RankK(nil, nil, 0)}
		for _, err := range append(everyCall(f, x), others...) {
			requireShapeError(t, err, message)
		}
		require.True(t, math.IsNaN(f.LogDet()))
	}
}

func TestBadArguments(t *testing.T) {
	r, _ := randomProblem(3, 0)
	f := fixture.Place[float64](r, fixture.Layout{})
	unchanged, x := f.Snapshot(), make([]float64, 6)
	for _, err := range everyCall(f.Factor, x[:2]) {
		requireShapeError(t, err, "= 2")
	}
	requireShapeError(t, f.Update(x), "len(x) = 6, but N = 3")
	requireShapeError(t, f.Factor.RankK(x[:2], x, 4), "len(x) = 6 is too short for 2 rows")
	requireShapeError(t, f.Factor.RankK(x[:3], x, math.MaxInt), "len(x) = 6")
	requireShapeError(t, f.Factorize(x, 3), "len(a) = 6")
	requireShapeError(t, f.Insert(4, x[:4]), "i = 4 is outside [0, 4)")
	requireShapeError(t, f.Insert(0, x[:3]), "len(col) = 3, but N+1 = 4")
	requireShapeError(t, f.Delete(-1), "i = -1")
	requireShapeError(t, f.Move(3, 0), "from = 3")
	requireShapeError(t, f.Move(0, 3), "to = 3")
	require.True(t, unchanged())
}

func TestNothingToDo(t *testing.T) {
	for _, err := range everyCall(*chol.New[float64](0), nil) {
		require.NoError(t, err)
	}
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
